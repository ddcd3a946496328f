using Morozov.Reports.Maps;
using Morozov.Reports.Maps.Sections;
using Morozov.Studies.Domains;
using Morozov.Studies.Solving;

namespace Morozov.Web.Api;

/// <summary>A flat mesh of its own, laid out like a 2D one.</summary>
/// <param name="Axis">The axis across which a slice lies: x, y or z. Otherwise null.</param>
/// <param name="At">The slice's place on that axis.</param>
/// <param name="Across">What <paramref name="X"/> stands for, with its unit.</param>
/// <param name="Up">What <paramref name="Y"/> stands for.</param>
internal record SectionShape(
    string? Axis, double? At, string Across, string Up, IReadOnlyList<double> X, IReadOnlyList<double> Y, IReadOnlyList<int> Triangles,
    IReadOnlyList<int> Outline, IReadOnlyList<int> ObservedTriangles, IReadOnlyList<int> ObservedOutline, IReadOnlyList<SensorMark> Marks)
{
    public static SectionShape Of(ObservedMesh domain, Section section)
    {
        var slice = section as SliceSection;
        var marks = domain.Sensors.SelectMany((sensor, index) =>
            section.Locate(sensor.Place).Select(seen => new SensorMark(index, seen.Point.X, seen.Point.Y, seen.IsInSight)));
        return new SectionShape(
            slice is null ? null : $"{"xyz"[slice.Axis]}", slice?.At, section.Axes.Across, section.Axes.Up,
            section.Points.ConvertAll(point => point.X), section.Points.ConvertAll(point => point.Y), section.Corners,
            SectionView.Pairs(section.Border()), [.. section.Triangles(domain.Cells, [])], SectionView.Pairs(section.ObservedSides(domain)),
            [.. marks]);
    }
}

/// <summary>A field on a section.</summary>
internal sealed record SectionView : SectionShape
{
    private SectionView(SectionShape shape) : base(shape)
    {
    }

    public required IReadOnlyList<double?>? Solution { get; init; }

    public required IReadOnlyList<double?>? Exact { get; init; }

    public required IReadOnlyList<double?> Data { get; init; }

    public required IReadOnlyList<double?>? Sd { get; init; }

    /// <param name="choose">Picks the values that the section samples from those of all times.</param>
    public static SectionView Of(ScenarioField field, Section section, Func<double[], double[]> choose)
    {
        double?[]? Sampled(double[]? values) => values is null ? null : Numbers(section.Sample(choose(values)));

        return new SectionView(Of(field.Domain, section))
        {
            Solution = Sampled(field.Solution),
            Exact = Sampled(field.Exact),
            Data = Sampled(field.Data)!,
            Sd = Sampled(field.Deviation),
        };
    }

    /// <summary>One quantity of the nodes, which stands as the solution.</summary>
    public static SectionView Of(ObservedMesh place, Section section, double[] values, double[]? deviations) => new(Of(place, section))
    {
        Solution = Numbers(section.Sample(values)),
        Exact = null,
        Data = [],
        Sd = deviations is null ? null : Numbers(section.Sample(deviations)),
    };

    /// <summary>JSON has no NaN.</summary>
    public static double?[] Numbers(IEnumerable<double> values) =>
        [.. values.Select(value => double.IsFinite(value) ? value : (double?)null)];

    public static int[] Pairs(IEnumerable<Side> sides) =>
        [.. sides.SelectMany(side => new[] { Math.Min(side.From, side.To), Math.Max(side.From, side.To) })];
}

/// <param name="Sensor">An index into the field's sensors.</param>
/// <param name="InSight">False if the sensor lies off the slice, and is only projected onto it.</param>
internal sealed record SensorMark(int Sensor, double X, double Y, bool InSight);
