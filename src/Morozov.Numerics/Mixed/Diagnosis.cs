using MathNet.Numerics.Distributions;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;
using static System.FormattableString;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// Reasons to doubt a solution of real readings, found by asking how well the readings predict each other. It looks only at points
/// of the <see cref="EpsilonGrid"/>, as each costs a factorisation.
/// </summary>
internal sealed class Diagnosis(Inversion inversion, CancellationToken cancellation)
{
    /// <summary>Fewer readings say too little about each other.</summary>
    private const int LeastReadings = 8;

    /// <summary>With fewer, a score that falls all the way to the prior means sensors far apart, and not that all is noise.</summary>
    private const int LeastReadingsOfPureNoise = 20;

    /// <summary>On measured data, an ε this many times below leave-one-out's has told ruined solutions from good ones.</summary>
    private const double SuspectRatio = 30;

    /// <summary>The scan ends once the score is this many times its least.</summary>
    private const double ClearRise = 2;

    private const int SuspectDecades = 4;

    /// <summary>The chance that sound readings have one accused.</summary>
    private const double FalseAlarms = 1e-3;

    /// <summary>
    /// Real errors have heavier tails than Student's law, so a suspect must also account for this share of the whole misfit. One of
    /// very many readings cannot, and may instead have a chance that no measured data set has come near.
    /// </summary>
    private const double LargeShare = 0.3, Impossible = 1e-10;

    /// <summary>And it must be off by this many of the deviations that the user stated.</summary>
    private const double LeastDeviations = 4;

    private readonly ForwardOperator _forward = inversion.Forward;
    private readonly LeaveOneOutRule _leaveOneOut = new();

    private double HighestEpsilon => 10 * inversion.Scale;

    /// <summary>A warning with the cause and the remedy, or null.</summary>
    public string? Examine(ITikhonovPath path, double epsilon, NoiseAmplitude noise)
    {
        if (_forward.ObservedCount < LeastReadings || BestAbove(path, epsilon) is not { } best)
            return null;

        // A wrong reading raises the best ε, and stands out most at the lower one that suits the others.
        var suspects = Enumerable.Range(0, SuspectDecades).SelectMany(decade => Suspects(path, best / Math.Pow(10, decade)));
        if (suspects.Where(suspect => IsConvincing(suspect, noise)).MinBy(Chance) is { } worst)
            return Accuse(worst);

        var isOverfitted = best > SuspectRatio * epsilon && inversion.Options.Rule is not (RuleKind.Oracle or RuleKind.LeaveOneOut)
            && (best < HighestEpsilon || _forward.ObservedCount >= LeastReadingsOfPureNoise);
        if (!isOverfitted)
            return null;
        // The residual of a linear smoother has m − trace H degrees of freedom.
        var (misfit, freedom) = (Misfit(path, best), path.ComplementsAt(best)!.Sum());
        return Overfitted(epsilon, best, Math.Sqrt(Vectors.Dot(misfit, misfit) / freedom), noise);
    }

    private static string Accuse(Suspect suspect) =>
        Invariant($"{char.ToUpperInvariant(suspect.Name[0])}{suspect.Name[1..]} reads {Math.Abs(suspect.Excess):G3} ")
        + $"{(suspect.Excess > 0 ? "above" : "below")} what the other readings predict, far more than any of them is off. "
        + "Check its place, its column and its calibration, or leave it out. If it is sound, the model or the mesh misses something there.";

    /// <summary>
    /// The grid's ε with the least score, from the rule's upward: by decades, and then finely if the rule's is far from it.
    /// </summary>
    private double? BestAbove(ITikhonovPath path, double epsilon)
    {
        var (start, least) = ((int)Math.Round(EpsilonGrid.Position(epsilon)), double.PositiveInfinity);
        int? best = null;
        double Try(int point)
        {
            var score = _leaveOneOut.Score(path, EpsilonGrid.Epsilon(point));
            if (score < least)
                (best, least) = (point, score);
            return score;
        }

        void Prepare(params int[] points) => _forward.Posterior.Prepare(points, cancellation);
        Prepare(start, start + EpsilonGrid.PointsPerDecade);
        var last = start;
        while (!(Try(last) > ClearRise * least) && EpsilonGrid.Epsilon(last) < HighestEpsilon)
            last += EpsilonGrid.PointsPerDecade;
        if (best is { } coarse && coarse > start)
        {
            Prepare(coarse - 2, coarse - 1, coarse + 1, coarse + 2);
            for (var point = coarse - EpsilonGrid.PointsPerDecade + 1; point < coarse + EpsilonGrid.PointsPerDecade; point++)
                Try(point);
        }

        return best is null ? null : EpsilonGrid.Epsilon(best.Value);
    }

    private double[] Misfit(ITikhonovPath path, double epsilon)
    {
        var misfit = new double[_forward.ObservedCount];
        path.MisfitAt(epsilon, misfit);
        return misfit;
    }

    private List<Suspect> Suspects(ITikhonovPath path, double epsilon)
    {
        if (epsilon < inversion.SmallestEpsilon || path.ComplementsAt(epsilon) is not { } complements)
            return [];
        var (misfit, minimum) = (Misfit(path, epsilon), path.ResidualAt(epsilon).Squared + (epsilon * path.NormsAt(epsilon).Solution));
        Suspect Weigh((string Name, double Excess, double Gain) found, bool isSeries) =>
            new(found.Name, found.Excess, Math.Min(found.Gain / minimum, 1), complements.Sum(), isSeries);
        return [Weigh(WorstReading(misfit, complements), isSeries: false), .. Series(misfit, epsilon).Select(found => Weigh(found, true))];
    }

    /// <summary>
    /// Without reading i the minimum J falls by Oᵢᵢrᵢ²/(1 − Hᵢᵢ). The mean of Oᵢᵢ keeps a large cell from looking guilty.
    /// </summary>
    private (string Name, double Excess, double Gain) WorstReading(double[] misfit, double[] complements)
    {
        var worst = Indices.All(misfit.Length).MaxBy(i => misfit[i] * misfit[i] / complements[i]);
        var excess = -misfit[worst] / complements[worst];
        return (_forward.Discretisation.Names.Of(worst), excess, -_forward.O.Diagonal().Average() * excess * misfit[worst]);
    }

    /// <summary>
    /// A biased sensor predicts its own next reading, so it is tested whole: an offset along its indicator d lowers J by
    /// (dᵀOr)²/(dᵀO(I − H)d). Of two sensors that disagree, either could be wrong.
    /// </summary>
    private IEnumerable<(string Name, double Excess, double Gain)> Series(double[] misfit, double epsilon)
    {
        var series = _forward.Discretisation.Names.Series;
        if (series.Count < 3)
            yield break;
        var indicators = new SparseBuilder(series.Count, misfit.Length, misfit.Length);
        foreach (var (sensor, one) in series.Index())
            Array.ForEach(one.Readings, reading => indicators.Add(sensor, reading, 1));
        var weights = indicators.Build().Times(_forward.O.Assemble());
        if (_forward.Posterior.FormsOfReadings(epsilon, weights, cancellation) is not { } fitted)
            yield break;
        for (var sensor = 0; sensor < series.Count; sensor++)
        {
            var weighted = weights.DenseRow(sensor);
            var (pull, stiffness) = (Vectors.Dot(weighted, misfit), weighted.Sum() - fitted[sensor]);
            if (stiffness > 1e-6 * weighted.Sum())
                yield return (series[sensor].Name, -pull / stiffness, pull * pull / stiffness);
        }
    }

    private bool IsConvincing(Suspect suspect, NoiseAmplitude noise) =>
        Math.Abs(suspect.Excess) > LeastDeviations * noise.Delta.GetValueOrDefault() / _forward.Discretisation.DeltaOf(1)
        && Chance(suspect) < (suspect.Share > LargeShare ? FalseAlarms : suspect.IsSeries ? 0 : Impossible);

    /// <summary>
    /// That sound readings give so large a share s: √((ν − 1)s/(1 − s)) then follows about Student's law, for each of m readings.
    /// </summary>
    private double Chance(Suspect suspect)
    {
        var freedom = Math.Max(suspect.Freedom - 1, 0.1);
        return 2 * _forward.ObservedCount * StudentT.CDF(0, 1, freedom, -Math.Sqrt(freedom * suspect.Share / (1 - suspect.Share + 1e-15)));
    }

    private string Overfitted(double epsilon, double best, double sigma, NoiseAmplitude noise)
    {
        var delta = _forward.Discretisation.DeltaOf(sigma);
        var finding = Invariant($"ε = {epsilon:G2} is far below the {best:G1} at which the readings predict each other best, ")
            + "so the solution probably fits their noise. ";
        var evidence = Invariant($"The residuals suggest a deviation σ of about {sigma:G2} in each reading");
        if (inversion.Options.Rule != RuleKind.Morozov)
            return $"{finding}{evidence}. Use rule: leave-one-out, or a larger ε.";
        var (name, value) = noise.SettingFor(delta) is { } setting ? (noise.StatedAs!.Name, setting) : ("δ", delta);
        return finding + evidence + Invariant($", so {name} is probably too small. Try {name} = {value:G2}, or use rule: leave-one-out.");
    }

    /// <param name="Name">The reading or the sensor.</param>
    /// <param name="Excess">What it reads, less what the others predict.</param>
    /// <param name="Share">The share by which the minimum J of Tikhonov's functional falls without it.</param>
    /// <param name="Freedom">m − trace H: how many of the readings are left over to judge it by.</param>
    /// <param name="IsSeries">Whether it is a sensor's whole record, on which a model's small errors add up.</param>
    private sealed record Suspect(string Name, double Excess, double Share, double Freedom, bool IsSeries);
}
