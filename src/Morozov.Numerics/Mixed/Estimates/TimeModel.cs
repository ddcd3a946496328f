using Morozov.Numerics.Regularisation;
using static Morozov.Numerics.Algebra.FactorCost;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The time of each route, from the sizes alone. The constants are fitted to the benchmarks' studies and to variants of them. Bases
/// are taken to pass their certificates.
/// </summary>
internal static class TimeModel
{
    /// <summary>To choose ε on a fast path, and to store a result.</summary>
    private const double Bookkeeping = 25e-6;

    /// <summary>To build a basis that the first replicate takes already.</summary>
    private const double TinyBasis = 0.05;

    public static SolverTime Of(ProblemSize size)
    {
        var (plan, entries) = (PathPlan.Of(size), size.Unknowns * (size with { Steps = 0 }).Fill);
        return plan.Route switch
        {
            Route.Levels => new(size.Unknowns * (size.NeedsPosterior ? 70e-6 : 35e-6), size.Unknowns * 60e-6),
            Route.Iterative => new(entries * 0.45e-6, entries * 0.15e-6),
            _ => size.Matrices is { } own ? OfMatrices(size.Unknowns, own.Rows, own.MixedFill, plan) : Direct(size, plan),
        };
    }

    private static SolverTime OfMatrices(double size, double rows, double fill, PathPlan plan) =>
        new((Assembly * size) + (Elimination * fill * fill / size / 4), 150 * Substitution * ((fill / 4) + (10 * size)))
        {
            Fast = (plan.FirstSingular, 0.25e-9 * size * rows * Math.Min(size, rows), Bookkeeping + (2.5e-11 * size * rows)),
        };

    private static SolverTime Direct(ProblemSize size, PathPlan plan)
    {
        var (options, unknowns, fill) = (size.Options ?? new SolveOptions(), size.Unknowns, size.Fill);
        var (factorisation, solve) = (Elimination * unknowns * fill * fill, Substitution * unknowns * fill * Steps(size, plan));
        var inversions = options.Rule == RuleKind.LeaveOneOut ? 25 : size.IsMeasured ? 6 : size.HasProbes ? 2 : 0;
        var setUp = (Assembly * unknowns) + factorisation + (inversions * (factorisation + (10e-6 * unknowns))) + (size.Modes * solve / 20);
        if (plan.Bases is not [var basis, ..])
            return new(setUp, options.Method == MethodKind.Auto ? solve : 2.5 * solve);
        if (basis.FirstReplicate == 0)
            return new(setUp, solve) { Fast = (0, TinyBasis, Bookkeeping) };
        // A basis waits until Lanczos has cost about as much as it will with its certificate.
        var first = basis.FirstReplicate;
        return new(setUp, solve) { Fast = (first, (first + 2) * solve, Bookkeeping + (2e-11 * unknowns * basis.Size)) };
    }

    /// <summary>Those of Lanczos, in all bands together.</summary>
    private static double Steps(ProblemSize size, PathPlan plan) => size switch
    {
        { Steps: > 0 } => plan.Bands == Band.Narrow ? 160 : Math.Min(1000, 7 * Math.Sqrt(size.Unknowns)),
        { IsSmooth: true } => 40,
        { Sensors: > 0 } => Math.Min(80, 20 + size.Sensors),
        _ => size.Dimension == 3 ? 240 : 80,
    };
}
