using BitFaster.Caching.Lru;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Mixed.Solvers;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>A discretisation's operator on one route, with all that its solves share. Each part is built when first needed.</summary>
internal sealed class SolverCache
{
    private readonly ClassicLru<KnownValues, CancellableLazy<CleanData>> _known = new(16);
    private readonly ClassicLru<ProjectorChoice, CancellableLazy<Projector>> _projectors = new(16);
    private readonly ClassicLru<double, CancellableLazy<Correlation>> _correlations = new(4);

    public SolverCache(Discretisation discretisation, Route route, CancellationToken cancellation)
    {
        var plan = PathPlan.Of(ProblemSize.Of(discretisation), route);
        Forward = plan.Operator(discretisation, cancellation);
        Bases = new BasisStore(Forward, largest: plan.Bases is [.., var last] ? last.Size : 1);
    }

    public ForwardOperator Forward { get; }

    public BasisStore Bases { get; }

    public long Bytes => Forward.Bytes + Bases.Bytes + _known.Built().Sum(clean => clean.Bytes)
        + _projectors.Built().Sum(projector => projector.Bytes) + _correlations.Built().Sum(correlation => correlation.Bytes);

    public Inversion Prepare(PathPlan plan, KnownValues known, SolveOptions options, CancellationToken cancellation)
    {
        var clean = _known.Get(known, token => new CleanData(Forward, known, token), cancellation);
        return new Inversion(
            plan, Forward, Find(options.Projector), Find(options.Constraint ?? options.Projector), clean, options, [.. options.Curve]);

        Projector Find(ProjectorKind kind)
        {
            var choice = new ProjectorChoice(kind, kind is ProjectorKind.Admissible or ProjectorKind.Natural ? options.Modes : 0);
            return _projectors.Get(choice, token => new Projector(Forward, choice, token), cancellation);
        }
    }

    public Correlation? CorrelationOf(NoiseOptions noise, CancellationToken cancellation) =>
        noise is { Model: NoiseModel.Correlated, Length: { } length }
            ? _correlations.Get(length, token => new Correlation(Forward.Discretisation.Layout!.Space, length, token), cancellation)
            : null;
}
