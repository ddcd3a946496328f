using BitFaster.Caching.Lru;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>An operator's bases, their models and their certificates. Each is built when a replicate first needs it.</summary>
internal sealed class BasisStore
{
    // The caches hold about this many bytes of bases, and as many of models, but always three of each.
    private const long Budget = 128_000_000;
    private readonly ForwardOperator _forward;
    private readonly ClassicLru<BasisKey, CancellableLazy<SpectralBasis>> _bases;
    private readonly ClassicLru<ModelKey, CancellableLazy<Fitted>> _models;

    /// <param name="forward">The operator.</param>
    /// <param name="largest">The most vectors that a basis of it may have.</param>
    public BasisStore(ForwardOperator forward, int largest)
    {
        var capacity = (int)Math.Clamp(Budget / (8L * forward.Size * largest), 3, 64);
        (_forward, _bases, _models) = (forward, new(capacity), new(capacity));
    }

    public long Bytes => _bases.Built().Sum(basis => basis.Bytes) + _models.Built().Sum(fitted => fitted.Model.Bytes);

    /// <summary>The reduced model that a replicate uses, or null for Lanczos; and the next replicate for which that may differ.</summary>
    public (ReducedModel? Model, int Until) For(Experiment experiment, int replicate, CancellationToken cancellation)
    {
        foreach (var plan in experiment.Data.IsRandom && ErrorProblem.Exists(experiment.Inversion) ? experiment.Inversion.Plan.Bases : [])
        {
            if (replicate < plan.FirstReplicate)
                return (null, plan.FirstReplicate);
            if (Certified(experiment, plan, cancellation) is { } model)
                return (model, int.MaxValue);
        }

        return (null, int.MaxValue);
    }

    /// <summary>The plan's model of the experiment, or null if it does not match Lanczos.</summary>
    private ReducedModel? Certified(Experiment experiment, BasisPlan plan, CancellationToken cancellation)
    {
        var inversion = experiment.Inversion;
        var basisKey = new BasisKey(inversion.Projector, plan.Size);
        var fitted = _models.Get(new ModelKey(basisKey, inversion.Clean, inversion.Reported), Fit, cancellation);
        var probe = fitted.Model.IsComplete && WithinSearchRange(inversion) ? StandardProbe(experiment) : experiment;
        var key = new ProbeKey(probe.Data.Options, probe.Inversion.Options with { Curve = [] }, new CurveKey(probe.Inversion.Curve));
        return fitted.Certificates.Get(key, _ => Certificate.Examine(fitted.Model, probe), cancellation).IsValid ? fitted.Model : null;

        Fitted Fit(CancellationToken token)
        {
            var basis = _bases.Get(basisKey, inner => new SpectralBasis(_forward, inversion.Projector, plan.Size, inner), token);
            return new Fitted(new ReducedModel(basis, inversion, token), new(64));
        }
    }

    private static bool WithinSearchRange(Inversion inversion)
    {
        var least = inversion.Options.Epsilon ?? 1;
        foreach (var epsilon in inversion.Curve)
            least = Math.Min(least, epsilon);
        return least >= inversion.SmallestEpsilon;
    }

    /// <summary>A complete basis has only rounding error, whatever the noise or the rule, so one probe serves all its scenarios.</summary>
    private static Experiment StandardProbe(Experiment experiment)
    {
        var (inversion, options) = (experiment.Inversion, new SolveOptions());
        double[] curve = [1e3 * inversion.SmallestEpsilon, 1e-8, 1e-6, 1e-4, 1e-2, 1];
        var signal = inversion.Forward.Discretisation.NormOf(inversion.Forward.C.Times(inversion.Clean.ShiftedExact));
        var noise = new NoiseOptions { Delta = signal > 0 ? 0.05 * signal : 1 };
        return experiment.With(inversion with { Options = options, Curve = curve }, noise);
    }

    private sealed record BasisKey(Projector Projector, int Size);

    private sealed record ModelKey(BasisKey Basis, CleanData Clean, Projector Reported);

    private sealed record Fitted(ReducedModel Model, ClassicLru<ProbeKey, CancellableLazy<Certificate>> Certificates);

    private sealed record ProbeKey(NoiseOptions Noise, SolveOptions Options, CurveKey Curve);

    private sealed record CurveKey(double[] Values)
    {
        public bool Equals(CurveKey? other) => other is not null && Values.AsSpan().SequenceEqual(other.Values);

        public override int GetHashCode() => Values.Length;
    }
}
