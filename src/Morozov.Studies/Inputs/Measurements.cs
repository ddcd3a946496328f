using System.Globalization;
using Morozov.Numerics;
using Morozov.Numerics.Text;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Inputs;

/// <summary>A data file's readings at the observed nodes.</summary>
public sealed class Measurements
{
    private Measurements(double[] values) => Values = values;

    /// <summary>A value for every node and time, the node index fastest; NaN where not observed.</summary>
    public double[] Values { get; }

    /// <summary>What the user should know about how the file was read.</summary>
    public IReadOnlyList<string> Notices { get; } = [];

    /// <param name="times">The time grid of a heat problem; empty for a steady one.</param>
    public static Measurements Read(InputFile file, ObservedMesh domain, double[] times)
    {
        var mesh = domain.Mesh;
        var nodes = domain.Triangles.SelectMany(t => mesh.Corners.Slice(3 * t, 3))
            .Concat(domain.Edges.SelectMany(edge => new[] { edge.A, edge.B })).Distinct().ToList();
        var values = new double[mesh.NodeCount * Math.Max(1, times.Length)];
        Array.Fill(values, double.NaN);
        foreach (var line in TextDecoder.Decode(file.Content, file.Name).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1))
        {
            var row = Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
            var node = nodes.MinBy(node => double.Hypot(mesh.X[node] - row[0], mesh.Y[node] - row[1]));
            var slice = times.Length == 0 ? 0 : times.Index().MinBy(time => Math.Abs(time.Item - row[2])).Index;
            values[(slice * mesh.NodeCount) + node] = row[^1];
        }

        return new Measurements(values);
    }

    /// <summary>The absolute noise amplitude δ.</summary>
    public double Delta(DataSpec data) =>
        data.Delta ?? throw new InputException($"give data.delta for the {Values.Count(double.IsFinite)} readings.");
}
