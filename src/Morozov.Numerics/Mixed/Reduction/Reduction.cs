using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The subspaces of sensors in time. Each band of ε has its own, since the cost goes as the cube of their size.
/// Every subspace depends on its demands alone, and never on what was solved before.
/// </summary>
internal sealed class Reduction(SeparableOperator full)
{
    /// <summary>The error in V that a solution may have, over its distance from the prior.</summary>
    public const double Tolerance = 1e-5;

    /// <summary>Enough for what is stationary in the solution, and so has about the square of its error: E, H and variances.</summary>
    public const double RoughTolerance = 5e-3;

    /// <summary>For the same reason, this gives E closely enough to fix Morozov's ε to 1e-5.</summary>
    public const double CurveTolerance = 1e-3;

    /// <summary>A subspace that can grow no more passes in silence within this factor of its tolerance.</summary>
    public const double Leeway = 3;

    /// <summary>Above this many bytes, only the latest band's factors are kept.</summary>
    public const long SmallFactor = 4_000_000;

    private readonly BoundedCache<Band, Corrector> _correctors = new(full.NormFactor.Bytes > SmallFactor ? 1 : full.Bands.Length);
    private readonly BoundedCache<Band, SubspaceFit> _general = new(full.Bands.Length);
    private readonly BoundedCache<Key, SubspaceFit> _trained = new(2 * full.Bands.Length);

    public long Bytes =>
        _correctors.Sum(corrector => corrector.Bytes) + _general.Sum(fit => fit.Subspace.Bytes) + _trained.Sum(fit => fit.Subspace.Bytes);

    /// <summary>Whether bands may be fitted side by side, for their memory.</summary>
    public bool IsSmall => full.NormFactor.Bytes <= SmallFactor;

    /// <summary>Answers any readings roughly. White noise has every sensor at every frequency.</summary>
    public SubspaceFit General(Band band, CancellationToken cancellation) =>
        _general.Get(band, token => Fit(null, band, null, [Noise(0, RoughTolerance)], token), cancellation);

    /// <summary>Answers an experiment's data and any noise closely, so that most of its replicates need nothing more.</summary>
    public SubspaceFit Trained(Band band, CleanData clean, CancellationToken cancellation) => _trained.Get(
        new Key(band, clean),
        token =>
        {
            var exact = new Realisation(full, clean);
            exact.Set(clean.Data);
            Demand[] demands = [.. Enumerable.Range(1, 3).Select(stream => Noise(stream, Tolerance / 2)), .. Of(exact.Data, Tolerance / 2)];
            return Fit(General(band, token).Subspace, band, null, demands, token);
        },
        cancellation);

    /// <summary>The demand of a data vector; none if it is zero.</summary>
    public Demand[] Of(double[] data, double tolerance) => !data.AsSpan().ContainsAnyExcept(0) ? [] :
    [
        new Demand(tolerance, data[full.FreeCount..])
        {
            EquationLoad = data.AsSpan(0, full.FreeCount).ContainsAnyExcept(0) ? full.M.Times(data) : null,
        },
    ];

    /// <summary>Fits a subspace at one ε, or over the whole band if that is null.</summary>
    public SubspaceFit Fit(Subspace? start, Band band, double? epsilon, Demand[] demands, CancellationToken cancellation)
    {
        if (demands.Length == 0)
            return new SubspaceFit(start!, 0);
        SolveHost.Report("factorising");
        var corrector = _correctors.Get(band, token => new Corrector(full, band.Shift, token), cancellation);
        return new Enrichment(full, corrector, cancellation).Fit(start, round => epsilon is { } one ? [one] : Trials(band, round), demands);
    }

    /// <summary>
    /// A subspace is far better at the ε for which it was enriched than between them, so each round is judged at others than the last.
    /// The first band has no upper end, but above 10 little changes. The last is fitted where rounding still allows.
    /// </summary>
    private double[] Trials(Band band, int round)
    {
        var (low, high) = (Math.Max(band.Least, band.Shift / 10), band.Index == 0 ? 100 * band.Shift : full.Bands[band.Index - 1].Least);
        double[] shares = (round % 3) switch { 0 => [0, 0.6], 1 => [0.4, 1], _ => [0.2, 0.8] };
        return Array.ConvertAll(shares, share => low * Math.Pow(high / low, share));
    }

    private Demand Noise(int stream, double tolerance)
    {
        var readings = new double[full.ObservedCount];
        CounterRandom.Fill(readings, stream);
        return new Demand(tolerance, readings);
    }

    private sealed record Key(Band Band, CleanData Clean);
}
