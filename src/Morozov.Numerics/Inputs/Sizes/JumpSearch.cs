using System.Collections.Immutable;
using MathNet.Numerics.Statistics;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>The time steps, ascending, in which a field may jump.</summary>
internal sealed record Jumps(ImmutableArray<int> Steps)
{
    /// <summary>The first and the last level of each run of steps.</summary>
    public IEnumerable<(int From, int To)> Runs =>
        Steps.Index().GroupBy(one => one.Item - one.Index, (_, run) => (run.First().Item, run.Last().Item + 1));

    /// <summary>With so many more steps on both sides of each, among all.</summary>
    public Jumps Widened(int margin, int all) => new([.. Steps
        .SelectMany(step => Enumerable.Range(step - margin, (2 * margin) + 1)).Where(step => (uint)step < all).Distinct().Order()]);

    public bool Equals(Jumps? other) => other is not null && Steps.SequenceEqual(other.Steps);

    public override int GetHashCode() => Steps.Aggregate(0, HashCode.Combine);
}

/// <summary>
/// Gives the prior in time heavy tails. One duration cannot suit both a heater that is switched on and the calm around it, so a field
/// may also jump in a few steps. Where they lie is read off the smooth fit, and the evidence decides whether they stay.
/// </summary>
internal static class JumpSearch
{
    private const int MostRounds = 8, LeastSteps = 16;

    /// <summary>
    /// In log evidence, for each step that a jump takes. A mere pulse gains something as a slow jump, and is then followed less well.
    /// </summary>
    private const double Price = 4, Promise = 2;

    /// <summary>A change that takes more steps is followed better by the smooth field, even where the evidence prefers a jump.</summary>
    private const int LongestRise = 12;

    /// <summary>A step is tried if its χ² is above the largest that chance gives, and above this share of the best one's.</summary>
    private const double LeastShare = 0.3;

    /// <summary>Jumps whose χ² is less than this for each step of the record hardly change its sizes.</summary>
    private const double LeastOfRecord = 0.05;

    /// <summary>The median of χ²; and the least share of it to which the steps' own is believed to fall.</summary>
    private const double ChiSquareMedian = 0.455, Calmest = 0.25;

    /// <summary>The fit with every jump that is worth its price; null if none is.</summary>
    public static SizeFit? Improve(SizeFit fit, double? sigma, double? offset, CancellationToken cancellation)
    {
        // Sensors that drift show an error of the model, which jumps would only chase.
        var (responses, best, last) = (fit.Design.Responses, fit, fit);
        for (var round = 0; round < MostRounds && responses.Steps >= LeastSteps && !fit.IsAveraged && !fit.Choice.HasDrift; round++)
        {
            var surprises = fit.Design.At(last.Best.Sizes, cancellation)!.JumpSurprises(fit.Readout.Values, cancellation);
            int[][] fresh = [.. responses.Priors.Select((prior, k) =>
                prior is { Changes: true, Unknown: { Sd: null, Duration: null } } && surprises.TryGetValue(k, out var own)
                    ? Peaks(own, last.Best.Sigma, last.Best.Sizes.Fields[k].Jumps).ToArray()
                    : [])];
            if (Array.TrueForAll(fresh, steps => steps.Length == 0))
                break;
            Jumps?[] jumps = [.. fresh.Select((steps, k) =>
                steps.Length == 0 ? last.Jumps?[k] : new Jumps([.. steps.Union(last.Jumps?[k]?.Steps ?? []).Order()]))];

            // The smooth field cannot shrink until the last jump is found, so the search goes on while it gains anything.
            var found = SizeFit.Of(fit.Design, fit.Readout, sigma, offset, jumps, cancellation);
            if (!(found.Worth(sigma) > last.Worth(sigma) + Promise) || Rises(found).Min() > LongestRise)
                break;

            // A second search may also just find better sizes, which is no merit of the jumps.
            var isBetter = Worth(found) > Worth(best) && LossWithout(found, cancellation) > found.Worth(sigma) - Worth(found);
            (last, best) = (found, isBetter ? found : best);
        }

        return ReferenceEquals(best, fit) ? null : best;

        // A jump could have been in any step, which its price counts.
        double Worth(SizeFit one) => one.Worth(sigma) - Rises(one).Sum(steps => Math.Log(responses.Steps) + (Price * steps));
    }

    /// <summary>What the log evidence loses if the jumps go, and the other sizes stay.</summary>
    private static double LossWithout(SizeFit fit, CancellationToken cancellation)
    {
        double Cost(Sizes sizes) => fit.Design.At(sizes, cancellation) is { } conditional
            ? (conditional.Quadratic(fit.Readout.Values) / (2 * fit.Best.Sigma * fit.Best.Sigma)) + conditional.LogDeterminant
            : double.PositiveInfinity;
        return Cost(new(fit.Best.Sizes.Fields.Select(size => size with { Jumps = null, JumpAmplitude = 0 }))) - Cost(fit.Best.Sizes);
    }

    /// <summary>The steps that each jump takes.</summary>
    private static IEnumerable<int> Rises(SizeFit fit) => fit.Best.Sizes.JumpRuns.Select(run => run.To - run.From);

    /// <summary>
    /// The steps that stand out. An unknown is linear between the levels, so a jump that is not in the middle of its step spills into the
    /// next, and each comes with its likelier neighbour.
    /// </summary>
    private static List<int> Peaks(DenseMatrix surprises, double sigma, Jumps? held)
    {
        var scores = Array.ConvertAll(Indices.All(surprises.Rows), step => Vectors.Extremes(surprises[step]).Most / (sigma * sigma));

        // Many jumps raise the smooth field until none stands out against it, but the steps between them are then too calm.
        var typical = surprises.ToArray().Median() / (ChiSquareMedian * sigma * sigma);
        Vectors.Scale(scores, 1 / Math.Clamp(typical, Calmest, 1), scores);
        foreach (var step in held?.Steps ?? [])
            scores[step] = 0;
        var least = Math.Max(2 * Math.Log((double)surprises.Rows * surprises.Columns), LeastShare * scores.Max());
        var (peaks, isNear) = (new List<int>(), new bool[scores.Length]);
        foreach (var step in Indices.All(scores.Length).Where(step => scores[step] > least).OrderByDescending(step => scores[step]))
        {
            if (isNear[step])
                continue;
            peaks.AddRange(step, new[] { step - 1, step + 1 }.Where(other => (uint)other < scores.Length).MaxBy(other => scores[other]));

            // The smooth fit rings on both sides of a jump, about as widely as the peak itself.
            var reach = 3 * (1 + scores.Skip(step + 1).TakeWhile(score => score > scores[step] / 4).Count());
            isNear.AsSpan(Math.Max(0, step - reach)..Math.Min(scores.Length, step + reach + 1)).Fill(true);
        }

        // In a long record a few jumps do not shrink the smooth field, so they must pay by their own χ².
        var needed = Math.Min(2 * (Math.Log(scores.Length) + (2 * Price)), LeastOfRecord * scores.Length);
        return peaks.Chunk(2).Sum(pair => scores[pair[0]]) > needed ? peaks : [];
    }
}
