using Morozov.Numerics.Regularisation;
using static Morozov.Numerics.Algebra.FactorCost;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The time of each route, from the sizes alone. The constants are fitted to the benchmarks' studies and to variants of them. Bases
/// and subspaces are taken to pass their certificates.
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
            Route.Reduced => Reduced(size, unknowns * inSpace),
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

    /// <summary>The cost of a band goes with the square of its width. Synthetic data have their errors traced, at full accuracy.</summary>
    private static SolverTime Reduced(ProblemSize size, double entries)
    {
        var width = MemoryModel.ReducedWidth(size);
        var kind = size.Dimension switch { 1 => 0.15, 2 => 1, _ => 6 } * (size.IsMeasured ? 1 : 3.5);
        var bands = size.Options?.CurveMayEnd == true ? 0.55 : 1;
        var first = bands * ((1.5e-6 * kind * (size.Steps + 1) * width * width) + (0.25e-6 * entries));
        return new(0.3 * first, 0.7 * first) { Fast = (1, size.IsMeasured ? 0 : first, 0.5 * first) };
    }

    private static SolverTime Direct(ProblemSize size, double unknowns)
    {
        var options = size.Options ?? new SolveOptions();
        var fill = Fill(Math.Max(1, size.Nodes), size.Dimension, size.Steps, size.IsSmooth);
        var (factorisation, solve) = (Elimination * unknowns * fill * fill, Substitution * unknowns * fill * Steps(size, unknowns));
        var hasResponses = size.Steps == 0 && size.Modes == 0 && ResponseModel.Suits(unknowns, size.Sensors);
        var inversions = options.Rule == RuleKind.LeaveOneOut && !hasResponses ? 25
            : size.IsMeasured && !hasResponses ? 6
            : size.NeedsPosterior ? 2 : 0;
        var setUp = (Assembly * unknowns) + factorisation + (inversions * (factorisation + (10e-6 * unknowns))) + (size.Modes * solve / 20);
        if (options.Method != MethodKind.Auto)
            return new(setUp, 2.5 * solve);
        if (unknowns <= PerhapsTiny && !size.IsMeasured)
            return new(setUp, solve) { Fast = (0, 0.05, Bookkeeping) };
        if (hasResponses)
        {
            var solves = PathChoice.SolvesWorthResponses(size.Sensors);
            var from = size.IsMeasured || options.Rule == RuleKind.LeaveOneOut ? 0 : solves;
            return new(setUp, solve) { Fast = (from, 0.7 * solves * solve, Bookkeeping + (0.15e-6 * unknowns)) };
        }

        if (size.IsMeasured || MemoryModel.Plans(size) is not [var plan, ..])
            return new(setUp, solve);
        // A certificate takes two more solves. The paper's equation has one material, and others may need a larger basis.
        var (first, larger) = (plan.FirstReplicate + 2, size.IsPapers ? 1 : 2);
        var each = Bookkeeping + (larger * 0.2e-9 * unknowns * plan.Size);
        return new(setUp, solve) { Fast = (larger * first, larger * first * solve, each) };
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
