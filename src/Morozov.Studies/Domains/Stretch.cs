using Morozov.Numerics.Meshes;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Domains;

/// <summary>Takes a box or layers to other thicknesses and keeps the cells, so that a result changes smoothly with a thickness.</summary>
internal sealed class Stretch
{
    /// <summary>A place within this share of the part's size from a face is on it.</summary>
    private const double Slack = 1e-9;

    private readonly double[][] _from, _to;

    private Stretch(double[][] from, double[][] to) => (_from, _to) = (from, to);

    /// <summary>Null if the two have one shape.</summary>
    public static Stretch? Between(Scenario stated, Scenario changed) =>
        (Faces(stated), Faces(changed)) is var (from, to) && from.Zip(to).Any(axis => !axis.First.SequenceEqual(axis.Second))
            ? new Stretch(from, to)
            : null;

    public SimplexMesh Apply(SimplexMesh mesh) =>
        new([.. mesh.Nodes.Select(node => Map(node, Stretched))], mesh.Cells, mesh.Regions, mesh.Boundaries, mesh.Outline);

    /// <summary>A sensor or a probe keeps its coordinates, but one on a face stays on that face.</summary>
    public Position Follow(Position place) => Map(place, (from, to, x) =>
        Array.FindIndex(from, face => Math.Abs(face - x) <= Slack * from[^1]) is >= 0 and var on ? to[on] : x);

    /// <summary>Along each axis.</summary>
    private static double[][] Faces(Scenario scenario) => scenario.Has(DomainKeys.Layers)
        ? [new Layers(scenario).Faces]
        : Array.ConvertAll(DomainKeys.Box.Read(scenario), side => (double[])[0, side]);

    private static double Stretched(double[] from, double[] to, double x)
    {
        var layer = Math.Clamp(Array.FindLastIndex(from, face => face <= x), 0, from.Length - 2);
        return double.Lerp(to[layer], to[layer + 1], (x - from[layer]) / (from[layer + 1] - from[layer]));
    }

    private Position Map(Position place, Func<double[], double[], double, double> along) =>
        PlaceKeys.ToPosition([.. _from.Select((from, axis) => along(from, _to[axis], place[axis]))]);
}
