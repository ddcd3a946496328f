using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Meshes.Joints;
using Morozov.Numerics.Meshes.Reading;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Domains;

/// <summary>What a mesh file says, read once for all the scenarios that name it.</summary>
public static class MeshFile
{
    /// <summary>A mesh on disk, outside any study, and the notice of how its cells were split, if they were.</summary>
    public static (SimplexMesh Mesh, string? Notice) Load(string path)
    {
        try
        {
            var content = MeshReader.SelfContained(
                DiskFile.Read(path, MeshReader.MaxBytes), path, name => DiskFile.Read(StudyFiles.Beside(path, name), MeshReader.MaxBytes));
            var reading = MeshReader.ReadAll(content, path);
            return (reading.Mesh, SplitNotice(reading, path));
        }
        catch (InputException error) when (error.File is null)
        {
            throw new InputException(error.Problem, path);
        }
    }

    internal static MeshReading Read(InputFile file) =>
        SettingException.Blame(() => file.Remember(file.Name, () => MeshReader.ReadAll(file.Content, file.Name)), DomainKeys.Mesh);

    /// <summary>Refuses bodies that touch or overlap without sharing their nodes.</summary>
    /// <param name="contacts">The numbers of the regions between which the study says how heat passes.</param>
    internal static void CheckJoints(InputFile file, IReadOnlyCollection<(int, int)> contacts)
    {
        var mesh = Read(file).Mesh;
        if (OpenJoints.Find(mesh, contacts).Take(1).ToList() is [var joint])
            throw new SettingException(joint.Describe(mesh.Dimension), file.Name, [DomainKeys.Mesh]);
    }

    /// <summary>The unit that the file states, which the study may repeat; or else the study's.</summary>
    internal static string? UnitOf(InputFile file, string? given)
    {
        if (Read(file).Unit is not { } metres)
            return given;
        SettingException Fault(string problem) => new(problem, file.Name, [DomainKeys.Unit, DomainKeys.Mesh]);
        var stated = LengthUnits.NameOf(metres)
            ?? throw Fault($"the file's unit is {metres:G6} m. Export it in {Wording.OneOf(LengthUnits.Names)}.");
        return given is null || given == stated ? stated : throw Fault(
            $"the file says that its coordinates are in {stated}, but domain.unit is {given}. Remove domain.unit, "
            + "or delete the file's data set 164 if that is wrong.");
    }

    /// <summary>Null for the formats whose scenarios have always gone without it, and so keep their identity.</summary>
    internal static MeshFileFormat? FormatOf(InputFile file, MeshFileFormat? given)
    {
        var format = Read(file).Format;
        if (given is { } other && other != format)
        {
            throw new SettingException(
                $"the file's format is {format.ToName()}, but domain.format is {other.ToName()}. Remove domain.format.",
                file.Name, [DomainKeys.Format]);
        }

        return format is MeshFileFormat.Gmsh or MeshFileFormat.Freefem or MeshFileFormat.Medit ? null : format;
    }

    /// <summary>What was made of the file, which a user should know.</summary>
    internal static IEnumerable<string> Notices(InputFile file, bool isUnitGiven)
    {
        if (SplitNotice(Read(file), file.Name) is { } notice)
            yield return notice;
        if (!isUnitGiven && UnitOf(file, null) is { } unit)
            yield return $"{file.Name} says that its coordinates are in {unit}, so that is domain.unit, and all else is in SI units.";
    }

    private static string? SplitNotice(MeshReading reading, string name) =>
        reading.Splitting is null ? null : $"In {name}, {reading.Splitting}. The groups are kept.";
}
