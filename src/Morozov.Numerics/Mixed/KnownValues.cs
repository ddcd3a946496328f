using Morozov.Numerics.Algebra;
using Morozov.Numerics.Probes;

namespace Morozov.Numerics.Regularisation;

/// <summary>
/// What is known besides the readings. A solver remembers work by the instance, so reuse one for all the solves that share it,
/// and do not change its arrays.
/// </summary>
public sealed class KnownValues
{
    /// <summary>ℓ, with a value for each row of B; null for 0.</summary>
    public double[]? Load { get; init; }

    /// <summary>u₀, toward which ε pulls; null for 0.</summary>
    public double[]? Prior { get; init; }

    /// <summary>Whether u₀ is instead the constant that is the mean of each solve's readings.</summary>
    public bool PriorIsMean { get; init; }

    /// <summary>The true u, for synthetic readings and for errors.</summary>
    public double[]? Exact { get; init; }

    /// <summary>The value of each of <see cref="Discretisation.Given"/>.</summary>
    public double[] Given { get; init; } = [];

    /// <summary>The vectors w of probes wᵀu, whose values and deviations each solve reports.</summary>
    public IReadOnlyList<double[]> ProbeWeights { get; init; } = [];

    /// <summary>The readings with no noise, where they are known better than as C of <see cref="Exact"/>.</summary>
    internal double[]? ExactReadings { get; init; }

    /// <summary>The L² inner product of the target.</summary>
    internal LinearMap? Target { get; init; }

    internal IReadOnlyList<(Functional Functional, double[]? Exact)> Probes
    {
        get => field ??= [.. ProbeWeights.Select(weights => new LinearFunctional(SparseMatrix.Row(weights)))
            .Select(probe => ((Functional)probe, Exact is null ? null : probe.Evaluate(Exact)))];
        init;
    }

    /// <summary>What a model made these for.</summary>
    internal Discretisation? Owner { get; init; }

    internal void Check(Discretisation discretisation)
    {
        if ((Owner ?? discretisation) != discretisation || Given.Length != discretisation.Given.Length)
            throw new ArgumentException("The known values were made for another problem.");
        Check(Load, discretisation.EquationCount, "load");
        Check(Prior, discretisation.Size, "prior");
        Check(Exact, discretisation.Size, "exact solution");
        Check(Given, Given.Length, "list of given values");
        foreach (var weights in ProbeWeights)
            Check(weights, discretisation.Size, "probe");
    }

    private static void Check(double[]? values, int length, string name)
    {
        if (values is not null && values.Length != length)
            throw new ArgumentException($"The {name} has {values.Length} values, but needs {length}.");
        if (values is not null && !Array.TrueForAll(values, double.IsFinite))
            throw new InputException($"The {name} has a value that is not finite.");
    }
}
