using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Morozov.Numerics;
using Morozov.Studies;
using Morozov.Studies.Scenarios;

namespace Morozov.Storage.Catalog.Writing;

/// <param name="Axes">JSON: axis name to number or text.</param>
/// <param name="Labels">JSON: axis name to what the user wrote.</param>
internal sealed record PreparedPoint(
    StudyPoint Point, string Spec, string Hash, string Axes, string Labels, string? MeshFile, string? DataFile);

/// <summary>A study in its stored form, worked out before any lock is taken.</summary>
internal sealed class PreparedStudy
{
    public PreparedStudy(Study study, CancellationToken cancellation)
    {
        if (study.Name.Contains('\0', StringComparison.Ordinal) || study.Source.Contains('\0', StringComparison.Ordinal))
            throw new InputException("The study holds a NUL character, which cannot be stored. Remove it.");
        Study = study;
        AxesJson = StudyRow.ToJson(study.Axes);
        var fileNames = study.Files.DistinctBy(file => file.Hash).ToDictionary(file => file.Hash, file => file.Name);
        Points = [.. study.Points.Select(point => Prepare(point, fileNames, cancellation))];
        Layout = Hash(Points.SelectMany(point => new[] { point.Hash, point.Axes, point.Labels, point.MeshFile, point.DataFile }));
        Fingerprint = Hash(study.Goal is null
            ? Points.Select(point => point.Hash).Order(StringComparer.Ordinal)
            : [study.Course, study.Goal.Search is null ? Layout : null]);
    }

    public Study Study { get; }

    public string AxesJson { get; }

    public IReadOnlyList<PreparedPoint> Points { get; }

    /// <summary>Equal for studies of the same scenarios, in any order and spelling; or, if they steer, of the same course.</summary>
    public string Fingerprint { get; }

    /// <summary>Equal when their order, labels and file names are the same too.</summary>
    public string Layout { get; }

    private PreparedPoint Prepare(StudyPoint point, Dictionary<string, string> fileNames, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        string? NameOf(string? hash) => hash is null ? null : fileNames[hash];

        var spec = point.Scenario.ToJson();
        var (axes, labels) = (ToJson(point, numbers: true), ToJson(point, numbers: false));
        var (mesh, data) = (NameOf(point.Scenario.MeshFile), NameOf(point.Scenario.DataFile));
        return new PreparedPoint(point, spec, point.Scenario.Id(spec), axes, labels, mesh, data);
    }

    private string ToJson(StudyPoint point, bool numbers)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            foreach (var (axis, value) in Study.Axes.Zip(point.Coordinates))
            {
                if (numbers && value?.Number is { } number)
                    json.WriteNumber(axis.Name, number);
                else if (value is not null)
                    json.WriteString(axis.Name, value.Label);
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static string Hash(IEnumerable<string?> parts)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var part in parts)
            hash.AppendData(Encoding.UTF8.GetBytes(part + "\n"));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
