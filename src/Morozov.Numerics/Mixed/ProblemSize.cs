using Morozov.Numerics.Mixed;
using Morozov.Numerics.Mixed.Solvers;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics;

/// <summary>The sizes that decide a solver's method, memory and time.</summary>
/// <param name="Nodes">The nodes of the mesh.</param>
/// <param name="Dimension">1, 2 or 3.</param>
/// <param name="Steps">The time steps; 0 for a steady problem.</param>
/// <param name="Modes">The modes of the projector, if it has any.</param>
/// <param name="IsSmooth">Whether V has a smoothness term.</param>
/// <param name="IsPapers">Whether this is one of the paper's problems with synthetic data, which need one factorisation only.</param>
public readonly record struct ProblemSize(
    int Nodes, int Dimension = 2, int Steps = 0, int Modes = 0, bool IsSmooth = false, bool IsPapers = false)
{
    /// <summary>The number of sensors; 0 where nodes are observed.</summary>
    public int Sensors { get; init; }

    /// <summary>The rule, the method and the curve; the defaults if omitted.</summary>
    public SolveOptions? Options { get; init; }

    /// <summary>Whether there are probes, whose deviations are wanted, or real readings, which are checked.</summary>
    public bool NeedsPosterior { get; init; }

    /// <summary>Whether the data are real readings, and not synthetic ones.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>Whether one factorisation takes all the unknowns, of every time level too.</summary>
    public bool IsFactorisedWhole => Routes.Of(this) == Route.Direct;

    /// <summary>About the bytes of one factor of the whole mixed system.</summary>
    internal double FactorBytes => MemoryModel.MixedFactorBytes(this);

    internal static ProblemSize Of(Discretisation discretisation) => discretisation.Layout is not { } layout ? new(discretisation.Size)
        : new(layout.Space.Size, layout.Space.Dimension, layout.Time?.Steps ?? 0, IsSmooth: discretisation.HasOwnErrorNorm)
        {
            Sensors = discretisation.Separable?.Sensors?.Count ?? (layout.Observed is null ? discretisation.ReadingCount : 0),
        };
}
