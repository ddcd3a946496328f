using Morozov.Numerics.Regularisation;
using static Morozov.Numerics.Algebra.FactorCost;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The time of each route, from the sizes alone. The constants are fitted to the benchmarks' studies and to variants of them. Bases
/// are taken to pass their certificates.
/// </summary>
internal static class TimeModel
{
    /// <summary>To choose ε on a fast path, and to store a result.</summary>
    private const double Bookkeeping = 40e-6;

    /// <summary>A mesh's nodes are estimated from above, so one of this many may yet be tiny enough for a complete basis.</summary>
    private const int PerhapsTiny = 420;

    public static SolverTime Of(ProblemSize size)
    {
        var unknowns = MemoryModel.Unknowns(size);
        var inSpace = Fill(Math.Max(1, size.Nodes), size.Dimension, 0, size.IsSmooth);
        return Routes.Of(size) switch
        {
            Route.Levels => new(unknowns * (size.NeedsPosterior ? 70e-6 : 35e-6), unknowns * 60e-6),
            Route.Iterative => new(unknowns * inSpace * 0.9e-6, unknowns * inSpace * 0.3e-6),
            _ => Direct(size, unknowns),
        };
    }

    /// <summary>That of a user's own matrices.</summary>
    /// <param name="size">The unknowns.</param>
    /// <param name="rows">Those of B and C.</param>
    /// <param name="fill">The entries of the mixed system's factor; 0 if there is none.</param>
    /// <param name="firstDecomposed">The first replicate that takes the singular value decomposition.</param>
    public static SolverTime OfMatrices(double size, double rows, double fill, int firstDecomposed) =>
        new((Assembly * size) + (Elimination * fill * fill / size / 4), 150 * Substitution * ((fill / 4) + (10 * size)))
        {
            Fast = (firstDecomposed, 1.3e-9 * size * rows * Math.Min(size, rows), Bookkeeping + (1e-10 * size * rows)),
        };

    private static SolverTime Direct(ProblemSize size, double unknowns)
    {
        var options = size.Options ?? new SolveOptions();
        var fill = Fill(Math.Max(1, size.Nodes), size.Dimension, size.Steps, size.IsSmooth);
        var (factorisation, solve) = (Elimination * unknowns * fill * fill, Substitution * unknowns * fill * Steps(size, unknowns));
        var inversions = options.Rule == RuleKind.LeaveOneOut ? 25 : size.IsMeasured ? 6 : size.NeedsPosterior ? 2 : 0;
        var setUp = (Assembly * unknowns) + factorisation + (inversions * (factorisation + (10e-6 * unknowns))) + (size.Modes * solve / 20);
        if (options.Method != MethodKind.Auto)
            return new(setUp, 2.5 * solve);
        if (unknowns <= PerhapsTiny && !size.IsMeasured)
            return new(setUp, solve) { Fast = (0, 0.05, Bookkeeping) };
        if (size.IsMeasured || MemoryModel.Plans(size) is not [var plan, ..])
            return new(setUp, solve);
        // A certificate takes two more solves.
        var first = plan.FirstReplicate + 2;
        return new(setUp, solve) { Fast = (first, first * solve, Bookkeeping + (0.2e-9 * unknowns * plan.Size)) };
    }

    /// <summary>Those of Lanczos, in all bands together.</summary>
    private static double Steps(ProblemSize size, double unknowns) => size switch
    {
        { Steps: > 0 } => size.IsPapers || !PathChoice.HasNarrowBands(size) ? Math.Min(1000, 7 * Math.Sqrt(unknowns)) : 160,
        { IsSmooth: true } => 40,
        { Sensors: > 0 } => Math.Min(80, 20 + size.Sensors),
        _ => size.Dimension == 3 ? 240 : 80,
    };
}
