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

    private readonly BasisStore _bases = new(forward);

    public long Bytes => _bases.Bytes;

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

    public static bool HasNarrowBands(ProblemSize size) =>
        (size.Steps > 0 || size.IsSmooth) && MemoryModel.MixedFactorBytes(size) <= NarrowFactorBytes;

    /// <summary>The path that any data can take on an inversion's route.</summary>
    public static IFieldPath General(Inversion inversion, CancellationToken cancellation) => inversion.Forward switch
    {
        AssembledOperator { IsDense: true } => new SingularPath(inversion, new SingularPanel(inversion, cancellation), cancellation),
        { Route: Route.Iterative } => new IterativePath(inversion, cancellation),
        _ => new KrylovPath(inversion, cancellation),
    };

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
}
