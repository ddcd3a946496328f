using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Inputs;

/// <summary>The sizes that one set of readings supports.</summary>
/// <param name="Design">The readings that were used.</param>
/// <param name="Readout">Their values.</param>
/// <param name="Choice">Whether σ was found, and whether the sensors were given offsets unasked.</param>
/// <param name="Candidates">The sizes to average over, the best first.</param>
internal sealed record SizeFit(ReadingDesign Design, Readout Readout, NoiseModelChoice Choice, List<Candidate> Candidates)
{
    /// <summary>A stated σ is raised, offsets are added, and they are let drift, each only for such a gain in log evidence.</summary>
    private const double Price = 5;

    /// <summary>A choice that gains less than this before its lengths and durations are searched again is given up.</summary>
    private const double Promise = 1;

    /// <summary>σ cannot be found from fewer readings than this beyond the constants.</summary>
    public const int LeastFreedom = 4;

    /// <summary>
    /// The most sizes that are tried for an average. Where readings are many, the evidence is sharp and its maximum serves.
    /// </summary>
    private const int MostAveraged = 400;

    public Candidate Best => Candidates[0];

    /// <summary>The steps that each unknown was let jump in, which its sizes may widen; null for none at all.</summary>
    public Jumps?[]? Jumps { get; private init; }

    /// <summary>Whether the readings were too few to settle the sizes.</summary>
    public bool IsAveraged { get; private init; }

    /// <summary>What a found σ's own uncertainty multiplies every variance by, as in Student's law.</summary>
    public double Inflation => Choice.IsSigmaFree ? Design.Freedom / (Design.Freedom - 2.0) : 1;

    /// <param name="design">The readings to use.</param>
    /// <param name="readout">Their values.</param>
    /// <param name="sigma">Null unless it is stated.</param>
    /// <param name="offset">The same for the sensors' offsets.</param>
    /// <param name="jumps">Those of each unknown; null for none at all.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static SizeFit Of(
        ReadingDesign design, Readout readout, double? sigma, double? offset, Jumps?[]? jumps, CancellationToken cancellation)
    {
        if (sigma is null && design.Freedom < LeastFreedom)
        {
            throw new InputException(
                $"The noise cannot be found from {design.Count} readings, since the unknowns' levels take {design.Constants.Length} of "
                + "them. State the deviation of a reading, as data.sigma.");
        }

        SolveHost.Report("weighing the evidence");
        var lattice = new SizeLattice(design, sigma, offset, jumps);
        var evidence = new Evidence(design, readout, lattice, cancellation);
        var choice = new NoiseModelChoice(IsSigmaFree: sigma is null, HasOffsets: false);

        // With no σ, the signal may pass for noise at one scale and be told from it at another, so several are tried.
        double[] noises = sigma is { } stated ? [stated] : [.. Enumerable.Range(0, 5).Select(k => evidence.Signal / Math.Pow(16, k))];
        var start = evidence.At([.. noises.Select(noise => lattice.Start(Math.Max(1, evidence.Signal / noise), noise))], choice)
            .MaxBy(one => one.Score)!;
        var climb = new SizeClimb(evidence, choice);
        var fits = new List<(NoiseModelChoice Choice, Candidate Best)> { (choice, climb.Climb(climb.Polish(start.Point))) };
        if (!choice.IsSigmaFree && design.Freedom >= LeastFreedom)
            Try(one => one with { IsSigmaFree = true });
        if (lattice.MayHaveOffsets)
            Try(one => one with { HasOffsets = true });
        if (lattice.MayDrift)
            Try(one => one with { HasOffsets = true, HasDrift = true });
        var (chosen, best) = fits.MaxBy(fit => Worth(fit.Choice, fit.Best, sigma));
        return double.IsFinite(best.Score)
            ? new SizeFit(design, readout, chosen, lattice.IsFlat ? new SizeClimb(evidence, chosen).Around(best, MostAveraged) : [best])
            {
                IsAveraged = lattice.IsFlat,
                Jumps = jumps,
            }
            : throw new ArithmeticException("The readings are too far above their noise for double precision. State a larger σ.");

        void Try(Func<NoiseModelChoice, NoiseModelChoice> widen)
        {
            var from = fits.MaxBy(fit => fit.Best.LogEvidence);
            var (other, search) = (widen(from.Choice), new SizeClimb(evidence, widen(from.Choice)));
            var found = search.Polish(from.Best.Point);
            if (!(found.LogEvidence > from.Best.LogEvidence + Promise))
                return;
            if ((found = search.Climb(found)).Sigma >= (sigma ?? 0))
                fits.Add((other, found));

            // With the sizes found there, the stated σ may do after all.
            if (other.IsSigmaFree && found.Sigma < 2 * sigma
                && new SizeClimb(evidence, other = other with { IsSigmaFree = false }) is var back)
                fits.Add((other, back.Climb(back.Polish(found.Point))));
        }
    }

    /// <summary>The log evidence, less the price of what was added to a stated σ.</summary>
    public double Worth(double? sigma) => Worth(Choice, Best, sigma);

    private static double Worth(NoiseModelChoice choice, Candidate best, double? sigma) =>
        best.LogEvidence - (Price * new[] { choice.HasOffsets, choice.HasDrift, choice.IsSigmaFree && sigma > 0 }.Count(extra => extra));
}
