using Morozov.Numerics.Meshes;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Domains;

/// <summary>A part in 1D that is made of layers, from left to right. Layers of one name are one region.</summary>
internal sealed class Layers
{
    /// <summary>A thin coat has a profile too. A thickness that is whole cells but for the share below gets no further cell.</summary>
    private const double LeastCells = 4, Rounding = 1e-9;

    private readonly string[] _names;
    private readonly double[] _cells;

    public Layers(Scenario scenario)
    {
        var (keys, h) = (DomainKeys.Layers, scenario.Get(DomainKeys.H));
        List<string> numbers = [.. scenario.NamesOf(keys.Name)];
        double[] thicknesses = [.. numbers.Select(number => scenario.Get(keys.Thickness.For(number)))];
        _names = [.. numbers.Select(number => scenario.Get(keys.Name.For(number)))];
        _cells = Array.ConvertAll(thicknesses, thickness => Math.Max(LeastCells, Math.Ceiling(thickness / h * (1 - Rounding))));
        var face = scenario.Get(DomainKeys.InnerRadius);
        Faces = [face, .. thicknesses.Select(thickness => face += thickness)];
        if (Array.FindIndex(thicknesses, thickness => thickness < 1e-7 * face) is >= 0 and var thin)
        {
            throw new SettingException(
                $"The layer {Wording.Quote(_names[thin])} is {thicknesses[thin]:G6} thick, which is too thin to mesh in a part of "
                + $"{face:G6}. Give it as a contact, whose conductance is its conductivity over its thickness.",
                keys.Thickness.For(numbers[thin]));
        }
    }

    /// <summary>The x of the left side, of each joint, and of the right side.</summary>
    public double[] Faces { get; }

    public double NodeCount => _cells.Sum() + 1;

    public SimplexMesh Mesh()
    {
        var layerOf = _cells
            .SelectMany((count, layer) => Enumerable.Range(1, (int)count).Select(step => (layer, Share: step / count))).ToList();
        var regions = Enumerable.Range(0, layerOf.Count).GroupBy(cell => _names[layerOf[cell].layer]);
        return SimplexMesh.Create(
            [new(Faces[0]), .. layerOf.Select(end => new Position(double.Lerp(Faces[end.layer], Faces[end.layer + 1], end.Share)))],
            layerOf.Select((_, cell) => new Simplex(cell, cell + 1)),
            regions.Select((cells, index) => new CellGroup(index + 1, cells.Key, [.. cells])),
            [Side("right", layerOf.Count), Side("left", 0)]);
    }

    private static FacetGroup Side(string name, int node) =>
        new(MeshGenerator.SideNames.ToList().IndexOf(name) + 1, name, [new Simplex(node)]);
}
