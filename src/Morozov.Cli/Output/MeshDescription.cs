using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Morozov.Numerics.Meshes;
using Morozov.Reports.Exports;
using Morozov.Studies.Catalog;
using Morozov.Studies.Domains;

namespace Morozov.Cli.Output;

internal enum MeshFormat { Text, Json }

/// <summary>What `morozov mesh` prints. Labels and JSON keys use the words of the mesh's dimension.</summary>
internal sealed class MeshDescription(SimplexMesh mesh)
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    private readonly MeshSummary _summary = new(mesh);
    private readonly MeshWords _words = MeshWords.For(mesh.Dimension);

    /// <summary>Null for points, which have no size.</summary>
    private readonly string? _facetMeasure = mesh.Dimension > 1 ? MeshWords.For(mesh.Dimension - 1).Measure : null;

    public async Task WriteAsync(MeshFormat format, Stream output, CancellationToken cancellation)
    {
        Task Write(string text) => output.WriteAsync(Encoding.UTF8.GetBytes(text), cancellation).AsTask();

        async Task WriteTable(string kind, string?[] headings, List<string?[]> rows)
        {
            await Write(rows.Count == 0 ? $"\nNo {kind} is tagged.\n" : "\n");
            var lines = rows.Select(row =>
                row.Where((_, index) => headings[index] is not null).Select(cell => cell ?? "").ToArray<object?>());
            var columns = headings.OfType<string>().Select(heading => new Column(heading, CellKind.Text)).ToList();
            if (rows.Count > 0)
                await RowExporter.WriteAsync(new RowSet(columns, lines.ToAsyncEnumerable()), ExportFormat.Text, output, cancellation);
        }

        if (format == MeshFormat.Json)
        {
            await Write(Json().ToJsonString(Indented) + "\n");
            return;
        }

        await Write(string.Concat(Overview().Select(line => $"{line.Label,-16}{line.Text}\n")));
        await WriteTable("region", ["region", "name", _words.Cells, _words.Measure],
            [.. _summary.Regions.Select(group => new[] { $"{group.Number}", group.Name, $"{group.Cells}", $"{group.Measure:G10}" })]);
        await WriteTable("boundary", ["boundary", "name", _words.Facets, _facetMeasure, "lies"],
            [.. _summary.Boundaries.Select(group =>
                new[] { $"{group.Number}", group.Name, $"{group.Facets}", $"{group.Measure:G10}", Place(group) })]);
    }

    private static string Place(BoundarySummary boundary) => boundary switch
    {
        { Facets: 0 } => "off the mesh",
        { InnerFacets: 0 } => "on the outline",
        _ => boundary.InnerFacets == boundary.Facets ? "inside" : "partly inside",
    };

    private IEnumerable<(string Label, string Text)> Overview()
    {
        var extent = Enumerable.Range(0, mesh.Dimension).Select(axis => $"{"xyz"[axis]} from {mesh.Low[axis]:G6} to {mesh.High[axis]:G6}");
        yield return ("nodes", $"{mesh.NodeCount}");
        yield return (_words.Cells, $"{mesh.CellCount}");
        yield return ($"boundary {_words.Facets}", $"{mesh.Outline.Length}");
        yield return (
            "pieces", $"{_summary.Pieces}{(_summary.DuplicateNodes == 0 ? "" : $"; duplicate nodes: {_summary.DuplicateNodes}")}");
        yield return (_words.Measure, $"{_summary.Measure:G10}");
        yield return ("extent", string.Join(", ", extent));
        yield return ("edge lengths", $"{_summary.ShortestEdge:G3} to {_summary.LongestEdge:G3}");
        if (mesh.Dimension == 1)
            yield break;

        var thin = _summary.ThinCells == 0 ? "" : $"; {_words.Cells} with one below {_summary.ThinAngle}°: {_summary.ThinCells}";
        yield return (
            mesh.Dimension == 3 ? "dihedral angles" : "angles", $"{_summary.SmallestAngle:F1}° to {_summary.LargestAngle:F1}°{thin}");
    }

    private JsonObject Json()
    {
        var json = new JsonObject
        {
            ["dimension"] = mesh.Dimension,
            ["nodes"] = mesh.NodeCount,
            [_words.Cells] = mesh.CellCount,
            [$"outline_{_words.Facets}"] = mesh.Outline.Length,
        };
        for (var axis = 0; axis < mesh.Dimension; axis++)
            (json[$"{"xyz"[axis]}_min"], json[$"{"xyz"[axis]}_max"]) = (mesh.Low[axis], mesh.High[axis]);
        json[_words.Measure] = _summary.Measure;
        if (mesh.Dimension > 1)
        {
            (json["smallest_angle"], json["largest_angle"]) = (_summary.SmallestAngle, _summary.LargestAngle);
            json[$"thin_{_words.Cells}"] = _summary.ThinCells;
        }

        (json["shortest_edge"], json["longest_edge"]) = (_summary.ShortestEdge, _summary.LongestEdge);
        (json["pieces"], json["duplicate_nodes"]) = (_summary.Pieces, _summary.DuplicateNodes);
        json["regions"] = new JsonArray([.. _summary.Regions.Select(group => new JsonObject
        {
            ["number"] = group.Number,
            ["name"] = group.Name,
            [_words.Cells] = group.Cells,
            [_words.Measure] = group.Measure,
        })]);
        json["boundaries"] = new JsonArray([.. _summary.Boundaries.Select(Json)]);
        return json;
    }

    private JsonObject Json(BoundarySummary group)
    {
        var json = new JsonObject { ["number"] = group.Number, ["name"] = group.Name, [_words.Facets] = group.Facets };
        if (_facetMeasure is not null)
            json[_facetMeasure] = group.Measure;
        json[$"inner_{_words.Facets}"] = group.InnerFacets;
        return json;
    }
}
