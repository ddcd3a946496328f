using Morozov.Numerics.Algebra;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics;

/// <summary>The sizes that decide a solver's method, memory and time.</summary>
/// <param name="Nodes">The nodes of the mesh.</param>
/// <param name="Dimension">1, 2 or 3.</param>
/// <param name="Steps">The time steps; 0 for a steady problem.</param>
/// <param name="Modes">The modes of the projector, if it has any.</param>
/// <param name="IsSmooth">Whether V has a smoothness term.</param>
public readonly record struct ProblemSize(int Nodes, int Dimension = 2, int Steps = 0, int Modes = 0, bool IsSmooth = false)
{
    /// <summary>A mesh's nodes are estimated from above, by about this much.</summary>
    private const double Overestimate = 1.15;

    /// <summary>The number of sensors; 0 where nodes are observed.</summary>
    public int Sensors { get; init; }

    /// <summary>The rule, the method and the curve; the defaults if omitted.</summary>
    public SolveOptions? Options { get; init; }

    /// <summary>Whether one factorisation takes all the unknowns, of every time level too.</summary>
    public bool IsFactorisedWhole => PathPlan.Of(this).Route == Route.Direct;

    /// <summary>Whether the data are real readings, and not synthetic ones.</summary>
    internal bool IsMeasured { get; init; }

    internal bool HasProbes { get; init; }

    /// <summary>Real readings are checked, and probes have deviations.</summary>
    internal bool NeedsPosterior => IsMeasured || HasProbes;

    /// <summary>Whether the equation inside the part is more than a multiple of −Δ.</summary>
    internal bool HasOtherTerms { get; init; }

    /// <summary>What was found of a user's own matrices; null for a mesh.</summary>
    internal OperatorPlan? Matrices { get; private init; }

    internal double Unknowns => Math.Max(1, Nodes) * (Steps + 1.0);

    /// <summary>The unknowns that are not imposed.</summary>
    internal int Open => Counted?.Open ?? (int)Math.Min(int.MaxValue, Unknowns / Overestimate);

    /// <summary>The dimension of the kernel of B: about the nodes of the boundary, in a steady problem.</summary>
    internal int Kernel => Counted?.Kernel ?? (int)(2 * Dimension * Math.Pow(Nodes, 1 - (1.0 / Dimension)));

    /// <summary>The entries for each unknown in the factor of one of its norms.</summary>
    internal double Fill => FactorCost.Fill(Math.Max(1, Nodes), Dimension, Steps, IsSmooth);

    /// <summary>About the bytes of a factor of the whole mixed system, which has twice the unknowns, so four times the fill.</summary>
    internal double FactorBytes => sizeof(double) * 4 * Unknowns * Fill;

    /// <summary>Null until the problem is assembled.</summary>
    private (int Open, int Kernel)? Counted { get; init; }

    internal static ProblemSize Of(Discretisation discretisation)
    {
        if (discretisation.Layout is not { } layout)
            return new(discretisation.Size) { Matrices = discretisation.Plan };
        var open = discretisation.Size - discretisation.Given.Length;
        return new(layout.Space.Size, layout.Space.Dimension, layout.Time?.Steps ?? 0, IsSmooth: discretisation.HasOwnErrorNorm)
        {
            Sensors = discretisation.Separable?.Sensors?.Count ?? (layout.Observed is null ? discretisation.ReadingCount : 0),
            HasOtherTerms = !layout.IsLaplacian,
            Counted = (open, open - discretisation.EquationCount),
        };
    }
}
