using Morozov.Numerics.Mixed.Solvers;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The memory of a solver and one solve, from the sizes alone. The constants are fitted to meshes of a square and of a cube.
/// </summary>
internal static class MemoryModel
{
    /// <summary>An iteration that may give way to a factorisation, or ask it for deviations, leaves room for its factor.</summary>
    public static long Peak(ProblemSize size) => size.Matrices?.PeakBytes ?? (long)(PathPlan.Of(size) switch
    {
        { Route: Route.Levels } => 8 * size.Unknowns * (700 + (14 * size.Nodes)),
        { Route: Route.Iterative } plan => Iterative(size) + (plan.CanFactorise ? 2 * size.FactorBytes : 0),
        var plan => Direct(size, plan),
    });

    private static double Iterative(ProblemSize size)
    {
        var inSpace = (size with { Steps = 0 }).FactorBytes;
        var factors = Math.Min(SeparableOperator.ExactFactorBytes, inSpace / 4 * size.Steps);
        var kept = size.Unknowns <= IterativePath.LongestKept ? Math.Min(IterativePath.KeptBytes, 8 * 500 * size.Unknowns) : 0;
        return (8 * 70 * size.Unknowns) + factors + (8 * inSpace) + kept;
    }

    private static double Direct(ProblemSize size, PathPlan plan)
    {
        var (isSteady, isNarrow) = (size.Steps == 0, plan.Bands == Band.Narrow);
        // A wide band is the only factorisation, unless a posterior is wanted or sensors need a tiny ε.
        var isAlone = size is { NeedsPosterior: false, Sensors: 0 } && size.Options?.Rule != RuleKind.LeaveOneOut;
        var mixedSystems = isNarrow ? plan.Bands.Length + 1 : isAlone ? 1 : 3;
        // M, V and the orthogonal part add about one more.
        var factors = ((4 * mixedSystems) + 5) * size.Fill;
        var matrices = (isSteady ? 400 : 900) * (size.Dimension == 3 ? 2.2 : 1) * (size.IsSmooth ? 2 : 1);
        // A few steady readings span a small Krylov space.
        var steps = isSteady && size.Sensors > 0 ? Math.Min(200, 40 + size.Sensors) : isSteady || isNarrow ? 200 : 1000;
        var lanczos = 2 * Math.Min(size.Unknowns, steps);
        var projector = size.Modes == 0 ? 0 : 14 * (size.Modes + 16);
        var basis = plan.Bases is [.., var largest] ? 5 * largest.Size : 0;
        return sizeof(double) * size.Unknowns * (factors + matrices + lanczos + projector + basis);
    }
}
