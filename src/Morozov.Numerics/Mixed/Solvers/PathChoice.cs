using Morozov.Numerics.Caching;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The one place that chooses how a problem is solved. Every choice depends on the problem and on a replicate's number alone, never
/// on the machine or on how work is divided, so results do not either.
/// </summary>
internal sealed class PathChoice(ForwardOperator forward)
{
    /// <summary>Narrow bands hold four factorisations where wide ones hold one, so each must stay below this.</summary>
    private const long NarrowFactorBytes = 400L << 20;

    /// <summary>So many readings make a response model cost as much as one solve by Lanczos, beyond the solves that any costs.</summary>
    private const int ReadingsPerSolve = 4, LeastSolves = 8;

    private readonly BasisStore _bases = new(forward);
    private readonly BoundedCache<CleanData, Attempt> _responses = new(4);

    public long Bytes => _bases.Bytes + _responses.Sum(attempt => attempt.Model?.Bytes ?? 0);

    /// <summary>
    /// Time and smoothness spread the eigenvalues of A*A over every decade, and Lanczos would take a thousand steps in a wide band.
    /// The paper's heat problem keeps it all the same: its released curves depend on the steps taken, in their seventh digit.
    /// </summary>
    public static Band[] BandsOf(Discretisation discretisation) =>
        discretisation.Layout is { IsPapers: false } && HasNarrowBands(ProblemSize.Of(discretisation)) ? Band.Narrow
            : discretisation.Plan?.Bands ?? Band.Wide;

    /// <summary>The first replicate that takes the singular system of a user's own operator by panels.</summary>
    public static int FirstSingular(Experiment experiment) => IsRepeated(experiment)
        ? experiment.Inversion.Forward.Discretisation.Plan?.FirstDecomposed ?? int.MaxValue
        : int.MaxValue;

    /// <summary>How many solves by Lanczos cost as much as a response model.</summary>
    public static int SolvesWorthResponses(int readings) => LeastSolves + (readings / ReadingsPerSolve);

    public static bool HasNarrowBands(ProblemSize size) =>
        (size.Steps > 0 || size.IsSmooth) && MemoryModel.MixedFactorBytes(size) <= NarrowFactorBytes;

    /// <summary>The path that any data can take on an inversion's route.</summary>
    /// <param name="inversion">The problem.</param>
    /// <param name="isRepeated">Whether the data are one of many replicates.</param>
    /// <param name="cancellation">Stops the path's work.</param>
    public static IFieldPath General(Inversion inversion, bool isRepeated, CancellationToken cancellation) => inversion.Forward switch
    {
        AssembledOperator { IsDense: true } => new SingularPath(inversion, new SingularPanel(inversion, cancellation), cancellation),
        { Route: Route.Reduced } => new ProjectedPath(inversion, isRepeated, cancellation),
        { Route: Route.Iterative } => new IterativePath(inversion, cancellation),
        _ => new KrylovPath(inversion.Forward, inversion.Projector, inversion.Curve, cancellation) { Traits = inversion.Traits() },
    };

    /// <summary>The path of real readings. Those of sensors come in frames, and their checks need H at many ε.</summary>
    public IFieldPath Measured(Inversion inversion, CancellationToken cancellation) =>
        (forward.Discretisation.Layout?.Observed is null ? ByResponses(inversion, cancellation) : null)
        ?? General(inversion, isRepeated: false, cancellation);

    /// <summary>The path in a response model; null if the problem has none.</summary>
    public ResponsePath? ByResponses(Inversion inversion, CancellationToken cancellation) => HasFewReadings(inversion)
        && _responses
            .Get(inversion.Clean, token => new(ResponseModel.Build((AssembledOperator)forward, inversion.Clean, token)), cancellation)
            .Model is { } model
            ? new ResponsePath(model, inversion, cancellation)
            : null;

    /// <summary>The first replicate that tries a response model. Clustered and small problems have their spectral bases.</summary>
    public int FirstByResponses(Experiment experiment) =>
        !IsRepeated(experiment) || !HasFewReadings(experiment.Inversion) || forward.Discretisation.Layout!.Clusters is not null
        || _bases.Plans is [{ FirstReplicate: 0 }] ? int.MaxValue
        : experiment.Inversion.Options.Rule == RuleKind.LeaveOneOut ? 0
        : SolvesWorthResponses(forward.ObservedCount);

    /// <summary>The reduced model that a replicate uses, or null for Lanczos; and the next replicate for which that may differ.</summary>
    public (ReducedModel? Model, int Until) For(Experiment experiment, int replicate, CancellationToken cancellation)
    {
        var isEligible = IsRepeated(experiment) && forward is { Route: Route.Direct, Discretisation.Plan: null }
            && ErrorProblem.Exists(experiment.Inversion);
        foreach (var plan in isEligible ? _bases.Plans : [])
        {
            if (replicate < plan.FirstReplicate)
                return (null, plan.FirstReplicate);
            if (_bases.Certified(experiment, plan, cancellation) is { } model)
                return (model, int.MaxValue);
        }

        return (null, int.MaxValue);
    }

    private static bool IsRepeated(Experiment experiment) =>
        experiment.Data.IsRandom && experiment.Inversion.Options.Method == MethodKind.Auto;

    private bool HasFewReadings(Inversion inversion) => forward is { Discretisation.Layout.Time: null, FreeCount: > 0 }
        && inversion is { Projector.Rank: 0, Options.Method: MethodKind.Auto } && ResponseModel.Suits(forward.Size, forward.ObservedCount);

    private sealed record Attempt(ResponseModel? Model);
}
