using System.Globalization;
using System.Text;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Problems;

namespace Morozov.Numerics.Tests.Support;

/// <summary>Problems and solutions for tests.</summary>
internal static class Setups
{
    public static double Cubic(double x, double y, double _) => (1 - (x * x * x) + (3 * x * y * y)) / 3;

    public static double Exponential(double x, double y, double _) => Math.Sin(4 * (1 - y)) * Math.Exp((4 * x) - 4);

    public static double Caloric(double x, double y, double t) => Math.Exp(-2 * t) * Math.Sin(x + 0.3) * Math.Cos(y);

    /// <summary>Solves all three discrete equations exactly, so that no discretisation error hides a small noise.</summary>
    public static double Linear(double x, double _, double __) => 1 + x;

    public static LaplaceProblem Laplace(ObservedRegion region, int cells)
    {
        var mesh = MeshGenerator.UnitSquare(1.0 / cells, region);
        return new LaplaceProblem(mesh, ObservedTriangles(mesh));
    }

    /// <summary>A disk is observed, or the bottom side for "cauchy".</summary>
    public static AssimilationProblem Problem(string kind, int cells, int steps = 4)
    {
        var mesh = MeshGenerator.UnitSquare(1.0 / cells, kind == "cauchy" ? null : ObservedRegion.Disk(0.4));
        return kind switch
        {
            "laplace" => new LaplaceProblem(mesh, ObservedTriangles(mesh)),
            "cauchy" => new CauchyProblem(mesh, mesh.Boundaries.Single(side => side.Name == "bottom").Edges.AsSpan()),
            _ => new HeatProblem(mesh, ObservedTriangles(mesh), 0.5, steps),
        };
    }

    public static KnownFields Known(AssimilationProblem problem) => new(problem, problem is HeatProblem ? Caloric : Cubic);

    public static int[] ObservedTriangles(TriangleMesh mesh) => [.. mesh.Regions.Single(region => region.Number == 1).Triangles];

    /// <summary>
    /// A square of the given side cut into cells, each cut into four round its centre, which keeps all the square's symmetries.
    /// <paramref name="label"/> gives a cell's region from its centre in the unit square; a negative label leaves the cell out.
    /// </summary>
    public static TriangleMesh Grid(int cells, double side, Func<double, double, int> label)
    {
        var nodes = new Dictionary<(int X, int Y), int>();
        var triangles = new List<string>();
        (int X, int Y)[] corners = [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)];
        for (var cell = 0; cell < cells * cells; cell++)
        {
            var (x, y) = ((2 * (cell % cells)) + 1, (2 * (cell / cells)) + 1);
            var region = label(x / (2.0 * cells), y / (2.0 * cells));
            for (var k = 0; k < 4 && region >= 0; k++)
            {
                triangles.Add(
                    $"{Node(x, y)} {Node(x + corners[k].X, y + corners[k].Y)} {Node(x + corners[k + 1].X, y + corners[k + 1].Y)} {region}");
            }
        }

        var scale = side / (2 * cells);
        var points = nodes.Keys.Select(node => string.Create(CultureInfo.InvariantCulture, $"{node.X * scale:R} {node.Y * scale:R} 0"));
        var text = string.Join('\n', [$"{nodes.Count} {triangles.Count} 0", .. points, .. triangles, ""]);
        return MeshReader.Read(Encoding.ASCII.GetBytes(text), "grid.msh");

        int Node(int x, int y) => nodes.TryGetValue((x, y), out var number) ? number : nodes[(x, y)] = nodes.Count + 1;
    }
}
