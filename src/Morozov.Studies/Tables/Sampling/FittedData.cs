using Morozov.Studies.Tables.Layouts;

namespace Morozov.Studies.Tables.Sampling;

/// <summary>The values are a least-squares fit to the readings of each snapshot, and linear in time between snapshots.</summary>
internal sealed class FittedData : NodalData
{
    /// <summary>Readings that fill the part are an eighth of an edge off its boundary on average; those on a curve are less.</summary>
    private const double HighestMean = 0.08;

    private readonly Dictionary<int, (int[] Readings, SpatialFit Fit)> _snapshots = [];
    private readonly Stencil[] _steps;
    private readonly double[] _times;
    private readonly int _nodeCount;

    public FittedData(ReadingTable table, int frame, ObservedCells cells, double[] times)
    {
        (_times, _nodeCount) = (times, cells.Nodes.Length);
        var readings = table.Of(frame);
        var byTime = Enumerable.Range(0, readings.Count).GroupBy(index => readings[index].Time).OrderBy(group => group.Key).ToList();
        _steps = times.Length == 0 ? [Stencil.Exactly(0)] : InTime(table, [.. byTime.Select(group => group.Key)], times);

        var hats = new HatWeights(cells);
        (List<Reading> Readings, SpatialFit Fit)? last = null;
        foreach (var snapshot in _steps.SelectMany(step => step.Terms, (_, term) => term.Source).Distinct())
        {
            var own = byTime[snapshot].Select(index => readings[index] with { Time = 0 }).ToList();
            var places = own.ConvertAll(reading => reading.Place);
            if (last?.Readings.Select(reading => reading.Place).SequenceEqual(places) != true)
                last = (own, new SpatialFit(cells, hats, places, new Sampler(table, frame, own, cells, []).At(null)));
            _snapshots[snapshot] = ([.. byTime[snapshot]], last.Value.Fit);
        }

        if (_snapshots.Values.Any(snapshot => snapshot.Fit.MeanHeight > HighestMean))
            throw table.Fault("the readings lie beside the observed boundary and not on it, which biases a fit. Remove data.fit.", null);
        var used = _snapshots.Values.Sum(snapshot => snapshot.Fit.UsedCount);
        Notice = $"the values at the {_nodeCount} observed nodes are a least-squares fit to the {used} readings among them.";
    }

    public override string Notice { get; }

    public override double[] Values(Func<int, double> reading)
    {
        var fitted = _snapshots.ToDictionary(pair => pair.Key, pair => pair.Value.Fit.Values(index => reading(pair.Value.Readings[index])));
        return [.. _steps.SelectMany(step => Enumerable.Range(0, _nodeCount), (step, node) => step.Apply(shot => fitted[shot][node]))];
    }

    /// <summary>Snapshots are independent, so their variances in space are carried through the mass matrix in time.</summary>
    public override double Noise(Func<int, double> variance)
    {
        var inSpace = new Dictionary<int, double>();
        (SpatialFit? Fit, double[] Variances, double Sum) last = (null, [], 0);
        foreach (var (snapshot, (readings, fit)) in _snapshots)
        {
            var variances = Array.ConvertAll(readings, reading => variance(reading));
            if (fit != last.Fit || !variances.AsSpan().SequenceEqual(last.Variances))
                last = (fit, variances, fit.Variance(index => variances[index]));
            inSpace[snapshot] = last.Sum;
        }

        double Between(int step, int other) => _steps[step].Covariance(_steps[other], snapshot => inSpace[snapshot]);
        return Math.Sqrt(_times.Length == 0 ? inSpace[0] : Enumerable.Range(1, _times.Length - 1).Sum(step =>
            (_times[step] - _times[step - 1]) / 3 * (Between(step - 1, step - 1) + Between(step - 1, step) + Between(step, step))));
    }

    private static Stencil[] InTime(ReadingTable table, double[] written, double[] times)
    {
        var clock = Snapping.ToSteps(written, times);
        var line = new LineInterpolation(clock.Select((time, index) => (time, index)), times[^1] - times[0], extendsEnds: false);
        return Array.ConvertAll(times, time => line.At(time) ?? throw Sampler.NotCoveredInTime(table, clock, time));
    }
}
