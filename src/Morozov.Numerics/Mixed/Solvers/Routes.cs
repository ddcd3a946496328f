using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// Which <see cref="Route"/> a problem takes. It follows from the problem's sizes and options alone, never from the machine, so results
/// do not either, and estimates can be made before any mesh is built.
/// </summary>
internal static class Routes
{
    /// <summary>Dense blocks cost no more than a sparse factor up to so many nodes.</summary>
    private const int FewNodes = 48;

    /// <summary>Up to so many sensors need an ε too small for iteration.</summary>
    private const int FewSensors = 64;

    /// <summary>Shorter records leave nothing between the ends of time to treat by frequency.</summary>
    private const int LeastSteps = 8;

    /// <summary>The bytes of a mixed factor that takes no time to speak of; seconds; and too long.</summary>
    private const double TinyFactor = 2e6, LargeFactor = 300e6, LargestFactor = 800e6;

    public static Route Of(ProblemSize size)
    {
        var (options, bytes) = (size.Options ?? new SolveOptions(), MemoryModel.MixedFactorBytes(size));
        if (size.Steps < LeastSteps || options.Method != MethodKind.Auto)
            return Route.Direct;
        if (size.Sensors > 0 && size.Nodes <= FewNodes)
            return Route.Levels;
        if (bytes <= TinyFactor)
            return Route.Direct;

        // Deviations, the checks of real readings and searches over every ε are worth a factorisation while one is affordable.
        var isPlain = !size.NeedsPosterior && options.Rule is RuleKind.Morozov or RuleKind.Fixed;
        var mayIterate = options.CurveMayEnd && !size.IsSmooth && options.Rule != RuleKind.LeaveOneOut
            && size.Sensors is 0 or > FewSensors;
        return mayIterate && (isPlain || bytes > LargeFactor)
            ? Route.Iterative
            : Route.Direct;
    }

    /// <summary>Whether the direct route can take over from another.</summary>
    public static bool CanFactorise(ProblemSize size) => MemoryModel.MixedFactorBytes(size) <= LargestFactor;
}
