using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Studies;
using static System.FormattableString;

namespace Morozov.Reports.Maps.Sections;

/// <summary>A plane across one axis, in the mesh's own unit.</summary>
/// <param name="Axis">0, 1 or 2; null for that of the part's shortest side, which gives the largest picture.</param>
/// <param name="At">Null for the middle.</param>
public sealed record SlicePlane(int? Axis = null, double? At = null)
{
    /// <summary>Reads "z=30", or "z" for the middle.</summary>
    /// <param name="name">The flag or parameter, for the message.</param>
    public static SlicePlane Parse(string text, string name) => text.ToLowerInvariant().Split('=', StringSplitOptions.TrimEntries) switch
    {
        [[>= 'x' and <= 'z' and var axis]] => new(axis - 'x'),
        [[>= 'x' and <= 'z' and var axis], var place] when Numbers.TryParse(place, out var at) => new(axis - 'x', at),
        _ => throw new InputException($"{name} is '{text}'. Give an axis and a place in the mesh's unit, such as z=30, or an axis alone."),
    };

    /// <summary>Where no place is given, through the middle of some cells.</summary>
    public SlicePlane Through(SimplexMesh mesh, IEnumerable<int> cells)
    {
        var (axis, _) = In(mesh);
        List<double> centres = [.. cells.Select(cell => mesh.Centre(mesh.Cells[cell])[axis]).Order()];
        return new(axis, At ?? centres[centres.Count / 2]);
    }

    internal (int Axis, double At) In(SimplexMesh mesh)
    {
        var axis = Axis ?? Enumerable.Range(0, 3).Reverse().MinBy(other => (float)(mesh.High - mesh.Low)[other]);
        var (low, high) = (mesh.Low[axis], mesh.High[axis]);
        var (at, slack) = (At ?? ((low + high) / 2), SliceSection.Snap * (high - low));
        bool IsCut(Simplex cell) => cell.ToArray() is var nodes
            && nodes.Min(node => mesh.Nodes[node][axis]) <= at + slack && nodes.Max(node => mesh.Nodes[node][axis]) >= at - slack;
        if (mesh.Cells.Any(IsCut))
            return (axis, at);

        // The middle of a mesh in several pieces may be empty.
        var letter = "xyz"[axis];
        return At is null
            ? (axis, mesh.Cells.Select(cell => mesh.Centre(cell)[axis]).MinBy(centre => Math.Abs(centre - at)))
            : throw new InputException(
                Invariant($"The slice {letter} = {at:G6} misses the mesh, whose {letter} runs from {low:G6} to {high:G6}."));
    }
}
