using MathNet.Numerics.Distributions;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Search;

/// <summary>The points of the unit cube that may be tried.</summary>
internal interface ISearchDomain
{
    int Dimension { get; }

    /// <summary>The nearest point that can be stated, as where a coordinate takes whole numbers.</summary>
    double[] Snap(double[] point);

    /// <summary>Whether a snapped point makes sense. Asking costs far less than an evaluation, and far more than a prediction.</summary>
    bool Allows(double[] point);
}

/// <summary>Chooses the points of one batch of a minimisation, each where the expected improvement is greatest.</summary>
internal sealed class Proposer
{
    private const int Scattered = 256, Nearby = 256, Leaders = 4, Climbs = 8, ClimbSteps = 30;

    /// <summary>The candidates that are put to the domain as they are, before the search takes whatever it allows.</summary>
    private const int MostRefusals = 24;

    /// <summary>So many random points that are all tried or refused show that nothing is left.</summary>
    private const int LastResort = 2000;

    private readonly ISearchDomain _domain;
    private readonly long _seed;
    private readonly List<double[]> _taken;
    private readonly double[][] _leaders;
    private readonly ExpectedImprovement? _improvement;

    /// <param name="domain">What may be tried.</param>
    /// <param name="known">The earlier batches.</param>
    /// <param name="seed">With the evaluations, it decides the points.</param>
    public Proposer(ISearchDomain domain, IReadOnlyList<Evaluation> known, long seed)
    {
        (_domain, _seed, _taken) = (domain, seed, [.. known.Select(evaluation => evaluation.Point)]);
        var ranked = known.Where(evaluation => double.IsFinite(evaluation.Value)).OrderBy(evaluation => evaluation.Value).ToList();
        _leaders = [.. ranked.Take(Leaders).Select(evaluation => evaluation.Point)];
        _improvement = ranked is [var best, .., var worst] && worst.Value > best.Value ? new ExpectedImprovement(known) : null;
    }

    /// <summary>How many evenly spread points to evaluate before the first batch.</summary>
    public static int Opening(int dimension) => Math.Max(8, 2 * dimension);

    /// <summary>Adds a point to the batch.</summary>
    public void Take(double[] point)
    {
        _taken.Add(point);
        _improvement?.Expect(point);
    }

    /// <summary>The next point for the batch; null if the domain has no other.</summary>
    public double[]? Propose() => (_improvement is null ? null : MostPromising(_improvement))
        ?? Draw(LastResort, stream: 2).Select(_domain.Snap).FirstOrDefault(IsOpen);

    private double[]? MostPromising(ExpectedImprovement improvement)
    {
        List<(double[] Point, double Promise)> Ranked(IEnumerable<double[]> points) =>
        [
            .. points.Select(_domain.Snap).Where(IsNew).Select(point => (point, Promise: improvement.Log(point)))
                .OrderByDescending(candidate => candidate.Promise),
        ];

        var (far, near) = (Ranked(Draw(Scattered, stream: 0)), Ranked(Draw(Nearby, stream: 1).Select(NearLeader)));
        var peaks = Ranked(far.Take(Climbs / 2).Concat(near.Take(Climbs / 2))
            .Select(start => Rprop.Maximise(improvement.Log, start.Point, _ => (0, 1), step: 0.02, ClimbSteps).Point));

        // The best place is often at the edge of what is allowed, so a peak beyond it is approached and not just dropped.
        (double[]? Point, double Promise) best = (null, double.NegativeInfinity);
        foreach (var peak in peaks.TakeWhile(peak => peak.Promise > best.Promise))
        {
            if (Ranked([_domain.Allows(peak.Point) ? peak.Point : Approach(peak.Point)]) is [var reached] && reached.Promise > best.Promise)
                best = reached;
        }

        return far.Concat(near).Where(candidate => candidate.Promise > best.Promise).OrderByDescending(candidate => candidate.Promise)
            .Take(MostRefusals).Select(candidate => candidate.Point).FirstOrDefault(_domain.Allows) ?? best.Point;
    }

    /// <summary>From the nearest point that was taken, each coordinate in turn goes as far toward a refused one as is allowed.</summary>
    private double[] Approach(double[] refused)
    {
        var point = _taken.MinBy(taken => taken.Zip(refused, (a, b) => (a - b) * (a - b)).Sum())!;
        foreach (var (axis, goal) in refused.Index().Where(entry => entry.Item != point[entry.Index]))
        {
            double[] Moved(double share) => _domain.Snap([.. point.Select((x, i) => i == axis ? double.Lerp(x, goal, share) : x)]);
            point = ((double[])[1, 0.5, 0.2]).Select(Moved).FirstOrDefault(_domain.Allows) ?? point;
        }

        return point;
    }

    /// <summary>A normal step from one of the best points, of a size from 0.2 down to 0.01.</summary>
    private double[] NearLeader(double[] uniform, int index)
    {
        var size = 0.2 * Math.Pow(0.05, (double)index / Nearby);
        return [.. _leaders[index % _leaders.Length].Zip(uniform, (x, u) => Math.Clamp(x + (size * Normal.InvCDF(0, 1, u)), 0, 1))];
    }

    private IEnumerable<double[]> Draw(int count, int stream) =>
        CounterRandom.Uniforms(_seed, (3L * _taken.Count) + stream).Chunk(_domain.Dimension).Take(count);

    private bool IsNew(double[] point) => !_taken.Exists(taken => taken.AsSpan().SequenceEqual(point));

    private bool IsOpen(double[] point) => IsNew(point) && _domain.Allows(point);
}
