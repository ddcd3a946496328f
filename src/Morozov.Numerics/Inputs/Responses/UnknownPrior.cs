using System.Collections.Concurrent;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Inputs;

/// <summary>The lengths and durations that an unknown's field may have, ascending, and its covariance in space at each length.</summary>
internal sealed class UnknownPrior
{
    public const int MostKnots = 1024, LengthCount = 5;

    /// <summary>From 1/30 to 1/2 of the diameter. Longer ones pass for a trend, and make the band too narrow where no sensor is.</summary>
    private static readonly double[] Shares =
        [.. Enumerable.Range(0, LengthCount).Select(k => Math.Pow(15, (k / (LengthCount - 1.0)) - 1) / 2)];

    private readonly Position[] _places;
    private readonly Position[] _knots;
    private readonly ConcurrentDictionary<double, MaternFactor> _factors = [];

    public UnknownPrior(Unknown unknown, int[] nodes, P1Space space, TimeGrid? time)
    {
        _places = Array.ConvertAll(nodes, node => space.Unit * space.Mesh.Nodes[node]);
        _knots = MaternFactor.Knots(_places, MostKnots);
        var diameter = MaternFactor.Knots(_knots, 32).Max(end => _knots.Max(other => (end - other).Length));
        Unknown = unknown;
        Lengths = diameter == 0 ? [double.PositiveInfinity]
            : unknown.Length is { } length ? [length] : Array.ConvertAll(Shares, share => share * diameter);
        Durations = !unknown.Changes(time) ? [double.PositiveInfinity] : unknown.Duration is { } duration ? [duration]
            : DurationsOf(time!.End, time.Steps);
    }

    public Unknown Unknown { get; }

    public double[] Lengths { get; }

    public double[] Durations { get; }

    public bool Changes => double.IsFinite(Durations[0]);

    /// <summary>A field that is the same everywhere and always is lost in the constant.</summary>
    public bool HasField => (Changes || double.IsFinite(Lengths[0])) && Unknown.Sd != 0;

    /// <summary>The shortest and the longest, for which the reduced models are made.</summary>
    public double[] EndLengths => HasField ? [Lengths[0], Lengths[^1]] : [];

    public long Bytes => _factors.Values.Sum(factor => factor.Bytes);

    /// <summary>From about a step to half the span. They are counted down, so that more steps only add shorter ones.</summary>
    public static double[] DurationsOf(double span, int steps) =>
        [.. Enumerable.Range(1, Math.Max(1, (int)Math.Round(Math.Log2(steps)))).Reverse().Select(k => span / (1 << k))];

    public static UnknownPrior[] AllOf(ForwardModel model) =>
        [.. model.Problem.Unknowns.Zip(model.Inputs, (unknown, map) => new UnknownPrior(unknown, map.Nodes, model.Space, model.Time))];

    public MaternFactor Factor(double length) => _factors.GetOrAdd(length, _ => new MaternFactor(_places, _knots, length));

    /// <summary>Draws in space, of unit deviation: a row for each.</summary>
    public DenseMatrix Draws(double length, int count, int stream) =>
        Factor(length).Expand(DenseMatrix.Of(CounterRandom.Normals(count * Factor(length).Size, stream), count, Factor(length).Size));
}
