using Morozov.Numerics.Meshes;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Solving;

namespace Morozov.Web.Api;

/// <summary>One time level of a realisation, for drawing. Triangles are triples of node indices, and outlines are pairs.</summary>
internal sealed record FieldView
{
    public required SolveStatus Status { get; init; }

    public required string? Message { get; init; }

    public required IReadOnlyList<double> Times { get; init; }

    public required int Step { get; init; }

    public required IReadOnlyList<double> X { get; init; }

    public required IReadOnlyList<double> Y { get; init; }

    public required IReadOnlyList<int> Triangles { get; init; }

    public required IReadOnlyList<int> Outline { get; init; }

    public required IReadOnlyList<int> ObservedTriangles { get; init; }

    /// <summary>The rim of the observed triangles, or the observed edges of a Cauchy problem.</summary>
    public required IReadOnlyList<int> ObservedOutline { get; init; }

    public required IReadOnlyList<double?>? Solution { get; init; }

    public required IReadOnlyList<double?>? Exact { get; init; }

    public required IReadOnlyList<double?> Data { get; init; }

    public static FieldView Of(ScenarioField field, int step)
    {
        var mesh = field.Domain.Mesh;
        return new FieldView
        {
            Status = field.Outcome.Status,
            Message = field.Outcome.Message,
            Times = field.Times,
            Step = step,
            X = mesh.X,
            Y = mesh.Y,
            Triangles = mesh.Corners,
            Outline = Flatten(mesh.Outline),
            ObservedTriangles = field.Domain.Triangles,
            ObservedOutline = Flatten(Rim(field.Domain).Concat(field.Domain.Edges)),
            Solution = field.Solution is null ? null : Slice(field.Solution),
            Exact = field.Exact is null ? null : Slice(field.Exact),
            Data = Slice(field.Data),
        };

        double?[] Slice(double[] values) =>
            [.. values.Skip(step * mesh.NodeCount).Take(mesh.NodeCount).Select(value => double.IsFinite(value) ? value : (double?)null)];
    }

    private static int[] Flatten(IEnumerable<Edge> edges) => [.. edges.SelectMany(edge => new[] { edge.A, edge.B })];

    private static HashSet<Edge> Rim(ObservedMesh domain)
    {
        var corners = domain.Mesh.Corners;
        var rim = new HashSet<Edge>();
        foreach (var triangle in domain.Triangles)
        {
            for (var side = 0; side < 3; side++)
            {
                var edge = Edge.Between(corners[(3 * triangle) + side], corners[(3 * triangle) + ((side + 1) % 3)]);
                if (!rim.Remove(edge))
                    rim.Add(edge);
            }
        }

        return rim;
    }
}
