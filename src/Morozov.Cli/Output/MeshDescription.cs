using System.Text;
using System.Text.Json;
using Morozov.Numerics.Meshes;
using Morozov.Reports.Exports;
using Morozov.Storage.Catalog;
using Morozov.Studies.Domains;

namespace Morozov.Cli.Output;

internal enum MeshFormat { Text, Json }

/// <summary>What `morozov mesh` prints.</summary>
internal static class MeshDescription
{
    private static readonly JsonSerializerOptions Json =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, WriteIndented = true };

    public static async Task WriteAsync(TriangleMesh mesh, MeshFormat format, Stream output, CancellationToken cancellation)
    {
        Task Write(string text) => output.WriteAsync(Encoding.UTF8.GetBytes(text), cancellation).AsTask();

        Task WriteTable(string[] headings, IEnumerable<string?[]> rows)
        {
            var lines = rows.Select(row => row.Select(cell => cell ?? "").ToArray<object?>());
            var columns = headings.Select(heading => new Column(heading, CellKind.Text)).ToList();
            return RowExporter.WriteAsync(new RowSet(columns, lines.ToAsyncEnumerable()), ExportFormat.Text, output, cancellation);
        }

        var summary = new MeshSummary(mesh);
        if (format == MeshFormat.Json)
        {
            await Write(JsonSerializer.Serialize(summary, Json) + "\n");
            return;
        }

        await Write(Overview(summary));
        await Write(summary.Regions.Count == 0 ? "\nNo region is tagged.\n" : "\n");
        if (summary.Regions.Count > 0)
        {
            await WriteTable(
                ["region", "name", "triangles", "area"],
                summary.Regions.Select(region => new[] { $"{region.Number}", region.Name, $"{region.Triangles}", $"{region.Area:G10}" }));
        }

        await Write(summary.Boundaries.Count == 0 ? "\nNo boundary is tagged.\n" : "\n");
        if (summary.Boundaries.Count > 0)
        {
            await WriteTable(
                ["boundary", "name", "edges", "length", "lies"],
                summary.Boundaries.Select(line =>
                    new[] { $"{line.Number}", line.Name, $"{line.Edges}", $"{line.Length:G10}", Place(line) }));
        }
    }

    private static string Overview(MeshSummary mesh)
    {
        var thin = mesh.ThinTriangles == 0 ? "" : $"; triangles with one below {MeshSummary.ThinAngle}°: {mesh.ThinTriangles}";
        var duplicates = mesh.DuplicateNodes == 0 ? "" : $"; duplicate nodes: {mesh.DuplicateNodes}";
        return $"""
            nodes           {mesh.Nodes}
            triangles       {mesh.Triangles}
            boundary edges  {mesh.OutlineEdges}
            pieces          {mesh.Pieces}{duplicates}
            area            {mesh.Area:G10}
            extent          x from {mesh.XMin:G6} to {mesh.XMax:G6}, y from {mesh.YMin:G6} to {mesh.YMax:G6}
            edge lengths    {mesh.ShortestEdge:G3} to {mesh.LongestEdge:G3}
            angles          {mesh.SmallestAngle:F1}° to {mesh.LargestAngle:F1}°{thin}

            """;
    }

    private static string Place(BoundarySummary boundary) => boundary switch
    {
        { Edges: 0 } => "off the mesh",
        { InnerEdges: 0 } => "on the outline",
        _ => boundary.InnerEdges == boundary.Edges ? "inside" : "partly inside",
    };
}
