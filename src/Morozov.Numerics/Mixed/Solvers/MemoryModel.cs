using static Morozov.Numerics.Algebra.FactorCost;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The memory of a solver and one solve, from the sizes alone. The constants are fitted to meshes of a square and of a cube.
/// </summary>
internal static class MemoryModel
{
    /// <summary>A fast route that may give way to the direct one, or ask it for deviations, leaves room for its factor.</summary>
    public static long Peak(ProblemSize size) => (long)(Routes.Of(size) switch
    {
        Route.Direct => Direct(size),
        Route.Levels => 8 * Unknowns(size) * (700 + (14 * size.Nodes)),
        _ => Iterative(size) + (Routes.CanFactorise(size) ? 2 * MixedFactorBytes(size) : 0),
    });

    public static double MixedFactorBytes(ProblemSize size) =>
        sizeof(double) * 4.0 * Unknowns(size) * Fill(size.Nodes, size.Dimension, size.Steps, size.IsSmooth);

    public static double Unknowns(ProblemSize size) => Math.Max(1, size.Nodes) * (size.Steps + 1.0);

    /// <summary>The bases that a part of one material may get.</summary>
    public static List<BasisPlan> Plans(ProblemSize size)
    {
        var boundary = 2 * size.Dimension * Math.Pow(Math.Max(1, size.Nodes), 1 - (1.0 / size.Dimension));
        var isClustered = size is { Steps: 0, Sensors: 0, IsSmooth: false };
        return BasisPlan.For((int)Math.Min(int.MaxValue, Unknowns(size)), (int)boundary, isClustered);
    }

    private static double Iterative(ProblemSize size)
    {
        var factors = Math.Min(SeparableOperator.ExactFactorBytes, MixedFactorBytes(size with { Steps = 0 }) / 4 * size.Steps);
        var kept = Unknowns(size) <= IterativePath.LongestKept ? Math.Min(IterativePath.KeptBytes, 8 * 500 * Unknowns(size)) : 0;
        return (8 * 70 * Unknowns(size)) + factors + (8 * MixedFactorBytes(size with { Steps = 0 })) + kept;
    }

    private static double Direct(ProblemSize size)
    {
        var (nodes, isSteady) = (Math.Max(1, size.Nodes), size.Steps == 0);
        var unknowns = nodes * (size.Steps + 1.0);
        // A mixed system has twice the unknowns, so four times the fill. M, V and the orthogonal part add about one more.
        var isNarrow = !size.IsPapers && PathChoice.HasNarrowBands(size);
        var mixedSystems = size.IsPapers ? 1 : isNarrow ? Band.Narrow.Length + 1 : 3;
        var factors = ((4 * mixedSystems) + 5) * Fill(nodes, size.Dimension, size.Steps, size.IsSmooth);
        var matrices = (isSteady ? 400 : 900) * (size.Dimension == 3 ? 2.2 : 1) * (size.IsSmooth ? 2 : 1);
        // A few steady readings span a small Krylov space.
        var steps = isSteady && size.Sensors > 0 ? Math.Min(200, 40 + size.Sensors) : isSteady || isNarrow ? 200 : 1000;
        var lanczos = 2 * Math.Min(unknowns, steps);
        var projector = size.Modes == 0 ? 0 : 14 * (size.Modes + 16);

        var plans = Plans(size);
        var basis = plans.Count == 0 ? 0 : 5 * plans[^1].Size;
        return sizeof(double) * unknowns * (factors + matrices + lanczos + projector + basis);
    }
}
