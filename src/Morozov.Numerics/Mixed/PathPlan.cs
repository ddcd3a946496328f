using Morozov.Numerics.Mixed.Solvers;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed;

/// <summary>How the mixed system is solved. docs/solvers.md gives each method.</summary>
internal enum Route
{
    /// <summary>With every entry of its matrices: by a sparse factorisation, or by the singular values of a dense operator.</summary>
    Direct,

    /// <summary>Sensors in time on a mesh of few nodes: level by level, in dense blocks.</summary>
    Levels,

    /// <summary>In time, for a large enough ε: by Lanczos on the normal equations, with no mixed system.</summary>
    Iterative,
}

/// <summary>
/// How a problem is solved. It follows from the sizes and the options alone, never from the machine or from how work is divided, so
/// results do not either, and the estimates can ask for it before any mesh is built.
/// </summary>
/// <param name="Route">Decides the operator, and the path that any data can take.</param>
/// <param name="Bands">Those of Lanczos.</param>
internal sealed record PathPlan(Route Route, Band[] Bands)
{
    /// <summary>Dense blocks cost no more than a sparse factor up to so many nodes.</summary>
    private const int FewNodes = 48;

    /// <summary>Up to so many sensors need an ε too small for iteration.</summary>
    private const int FewSensors = 64;

    /// <summary>Shorter records leave nothing between the ends of time to treat by frequency.</summary>
    private const int LeastSteps = 8;

    /// <summary>The bytes of a mixed factor that takes no time to speak of; seconds; and too long.</summary>
    private const double TinyFactor = 2e6, LargeFactor = 300e6, LargestFactor = 800e6;

    /// <summary>Narrow bands hold four factorisations where wide ones hold one, so each must stay below this.</summary>
    private const double NarrowFactor = 400 << 20;

    /// <summary>The bases that replicates of random noise try, in order of cost.</summary>
    public IReadOnlyList<BasisPlan> Bases { get; private init; } = [];

    /// <summary>The first such replicate that takes the singular system of a user's own operator.</summary>
    public int FirstSingular { get; private init; } = int.MaxValue;

    /// <summary>Whether the whole mixed system is small enough to take over from an iteration, or to give its deviations.</summary>
    public bool CanFactorise { get; private init; } = true;

    /// <summary>The one function that chooses.</summary>
    /// <param name="size">The problem.</param>
    /// <param name="route">One to take whatever the size.</param>
    public static PathPlan Of(ProblemSize size, Route? route = null)
    {
        var options = size.Options ?? new SolveOptions();
        var hasReplicates = !size.IsMeasured && options.Method == MethodKind.Auto;
        if (size.Matrices is { } own)
            return new(Route.Direct, own.Bands) { FirstSingular = hasReplicates ? own.FirstDecomposed : int.MaxValue };

        route ??= RouteOf(size, options);
        // Time and smoothness spread the eigenvalues of A*A over every decade, and Lanczos would take a thousand steps in a wide band.
        var isSpread = size.Steps > 0 || size.IsSmooth;
        var isNarrow = route != Route.Direct || (isSpread && size.FactorBytes <= NarrowFactor);
        var isClustered = !isSpread && size is { Sensors: 0, HasOtherTerms: false };
        return new(route.Value, isNarrow ? Band.Narrow : Band.Wide)
        {
            Bases = hasReplicates && route == Route.Direct ? BasisPlan.For(size.Open, size.Kernel, isClustered) : [],
            CanFactorise = size.Steps == 0 || size.FactorBytes <= LargestFactor,
        };
    }

    public ForwardOperator Operator(Discretisation discretisation, CancellationToken cancellation) => Route == Route.Direct
        ? new AssembledOperator(discretisation, Bands, cancellation)
        : new SeparableOperator(discretisation, Route, Bands, cancellation);

    /// <summary>The path that any data can take.</summary>
    public IFieldPath Path(Inversion inversion, CancellationToken cancellation) =>
        Route == Route.Iterative ? new IterativePath(inversion, cancellation)
        : inversion.Forward is AssembledOperator { IsDense: true }
            ? new SingularPath(inversion, new(inversion, null, cancellation), cancellation)
        : new KrylovPath(inversion, cancellation);

    private static Route RouteOf(ProblemSize size, SolveOptions options)
    {
        if (size.Steps < LeastSteps || options.Method != MethodKind.Auto)
            return Route.Direct;
        if (size.Sensors > 0 && size.Nodes <= FewNodes)
            return Route.Levels;
        var mayIterate = options.CurveMayEnd && !size.IsSmooth && options.Rule != RuleKind.LeaveOneOut
            && size.Sensors is 0 or > FewSensors;
        // Deviations, the checks of real readings and searches over every ε are worth a factorisation while one is affordable.
        var isPlain = !size.NeedsPosterior && options.Rule is RuleKind.Morozov or RuleKind.Fixed;
        return mayIterate && size.FactorBytes > (isPlain ? TinyFactor : LargeFactor) ? Route.Iterative : Route.Direct;
    }
}
