using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>How well some sizes explain the readings.</summary>
/// <param name="Point">Their place on the lattice.</param>
/// <param name="Sizes">The sizes.</param>
/// <param name="Sigma">σ, as stated or as found with them.</param>
/// <param name="LogEvidence">−yᵀSy/2σ² − ν log σ − log det L − log det R, for ν degrees of freedom.</param>
/// <param name="Score">That, plus the logarithm of the sizes' own prior.</param>
internal sealed record Candidate(LatticePoint Point, Sizes Sizes, double Sigma, double LogEvidence, double Score);

/// <summary>The evidence of one set of readings over a lattice of sizes. It is one solve's workspace.</summary>
internal sealed class Evidence
{
    /// <summary>The odds that an unknown is the same everywhere and always.</summary>
    private const double AbsentOdds = 0.25;

    private readonly ReadingDesign _design;
    private readonly Readout _readout;
    private readonly CancellationToken _cancellation;
    private readonly Dictionary<Sizes, (double Quadratic, double LogDeterminant)> _seen = [];

    public Evidence(ReadingDesign design, Readout readout, SizeLattice lattice, CancellationToken cancellation)
    {
        (_design, _readout, Lattice, _cancellation) = (design, readout, lattice, cancellation);

        // What the readings differ by from those of a part whose unknown values and start are all at the mean reading.
        var signal = readout.Values.ToArray();
        foreach (var (prior, constant) in design.Responses.Priors.Zip(design.Constants))
            Vectors.AddScaled(signal, prior.Unknown.Kind is UnknownKind.Value or UnknownKind.Initial ? -readout.Mean : 0, constant);
        Signal = Math.Max(Math.Sqrt(Vectors.Dot(signal, signal) / signal.Length), (1e-12 * Math.Abs(readout.Mean)) + 1e-150);
    }

    public SizeLattice Lattice { get; }

    /// <summary>The root mean square of what the unknowns have to explain.</summary>
    public double Signal { get; }

    public Candidate At(LatticePoint point, NoiseModelChoice choice) => At([point], choice)[0];

    /// <summary>The filters that are new are made side by side.</summary>
    public Candidate[] At(LatticePoint[] points, NoiseModelChoice choice)
    {
        var settings = Array.ConvertAll(points, point => Lattice.At(point, choice));
        Sizes[] fresh = [.. settings.Select(setting => setting.Sizes).Where(sizes => !_seen.ContainsKey(sizes)).Distinct()];
        var found = new (double, double)[fresh.Length];
        SharedLoop.For(fresh.Length, i => found[i] = _design.At(fresh[i], _cancellation) is { } conditional
            ? (conditional.Quadratic(_readout.Values) + _readout.Rest, conditional.LogDeterminant)
            : (1, double.PositiveInfinity));
        foreach (var (sizes, value) in fresh.Zip(found))
            _seen[sizes] = value;
        return [.. points.Zip(settings, (point, setting) => Weigh(point, setting.Sizes, setting.Sigma, choice))];
    }

    private Candidate Weigh(LatticePoint point, Sizes sizes, double? given, NoiseModelChoice choice)
    {
        var (quadratic, logDeterminant) = _seen[sizes];
        var sigma = given ?? Math.Max(Math.Sqrt(quadratic / _design.Freedom), 1e-12 * Signal);
        var evidence = -(quadratic / (2 * sigma * sigma)) - (_design.Freedom * Math.Log(sigma)) - logDeterminant;

        // Any σ is as likely as any other, which on a logarithmic scale keeps it off 0.
        var prior = (choice.IsSigmaFree ? Math.Log(sigma / Signal) : 0) + Lattice.JumpPrior(point);
        for (var k = 0; k < _design.Responses.Priors.Length && Lattice.IsFlat; k++)
            prior += Lattice.AmplitudeAxis(k) < 0 ? 0 : LogPrior(k, sizes.Fields[k].Amplitude * sigma / Math.Max(Signal, sigma));
        return new Candidate(point, sizes, sigma, evidence, evidence + prior);
    }

    /// <summary>
    /// The chance of a field's point. It may be absent. If not, its deviation is as likely anywhere up to what would explain the whole
    /// signal, and then soon less so: the share s of that has the density 4/π(1 + s²)².
    /// </summary>
    private double LogPrior(int field, double share)
    {
        var shapes = _design.Responses.Priors[field].Lengths.Length * _design.Responses.Priors[field].Durations.Length;
        return Math.Log(share == 0 ? AbsentOdds : 4 / Math.PI * Math.Log(2) * share / Math.Pow(1 + (share * share), 2) / shapes);
    }
}
