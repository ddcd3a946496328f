using Morozov.Numerics.Regularisation;

namespace Morozov.Studies.Solving;

/// <summary>The results of consecutive replicates of one scenario. Replicates count from 0.</summary>
/// <param name="CurveDiscrepancy">E(ε), one curve after another; null if the block failed.</param>
/// <param name="CurveError">‖u_ε − exact‖ in V, laid out alike; null with no exact solution.</param>
public sealed record RealisationBlock(int First, Outcome[] Outcomes, double[]? CurveDiscrepancy, double[]? CurveError)
{
    public int Count => Outcomes.Length;

    /// <summary>So many of the last probes are numbers that were found, which have one value even in time.</summary>
    public int Numbers { get; init; }

    /// <summary>The values that its longest probe has in each replicate.</summary>
    public int Levels => Probes.Select(probe => probe.Values.Length / Count).DefaultIfEmpty().Max();

    /// <summary>The leave-one-out score, laid out like the other curves; null under another rule. NaN where it does not exist.</summary>
    public double[]? CurveScore { get; init; }

    /// <summary>The label of each replicate's frame in the data file; null where the file has no frames.</summary>
    public string[]? Frames { get; init; }

    /// <summary>In the order of the study file; empty if the block failed.</summary>
    public IReadOnlyList<ProbeValues> Probes { get; init; } = [];

    /// <summary>Each replicate's unknown inputs, with their sizes; empty for a formulation that has none.</summary>
    public IReadOnlyList<IReadOnlyList<FoundUnknown>> Unknowns { get; init; } = [];

    /// <summary>Each replicate's correlations among the numbers that it found; empty if none has any.</summary>
    public IReadOnlyList<IReadOnlyList<FoundCorrelation>> Correlations { get; init; } = [];

    internal static RealisationBlock Of(int first, Simulation simulation, IEnumerable<string> probes) =>
        new(first, simulation.Outcomes, simulation.CurveDiscrepancy, simulation.CurveError)
        {
            CurveScore = simulation.CurveScore,
            Probes =
                [.. probes.Zip(simulation.Probes, (name, probe) => new ProbeValues(name, probe.Values, probe.Deviations, probe.Exact))],
        };

    internal static RealisationBlock Of(int first, List<Reconstruction> results, IEnumerable<string> probes)
    {
        double[]? Joined(Func<Reconstruction, double[]?> part) =>
            part(results[0]) is null ? null : [.. results.SelectMany(result => part(result)!)];
        IReadOnlyList<T>[] Listed<T>(Func<Reconstruction, IReadOnlyList<T>> part) =>
            results.Exists(result => part(result).Count > 0) ? [.. results.Select(part)] : [];
        return new(first, [.. results.Select(result => result.Outcome)], Joined(result => result.CurveDiscrepancy),
            Joined(result => result.CurveError))
        {
            CurveScore = Joined(result => result.CurveScore),
            Probes = [.. probes.Select((name, i) => new ProbeValues(
                name, Joined(result => result.Probes[i].Values)!, Joined(result => result.Probes[i].Deviations)!,
                results[0].Probes[i].Exact)
            {
                Budgets = Listed(result => result.Probes[i].Budget),
            })],
            Unknowns = Listed(result => result.Unknowns),
            Correlations = Listed(result => result.Correlations),
        };
    }

    public static RealisationBlock Failure(int first, int count, string reason) =>
        new(first, [.. Enumerable.Repeat(new Outcome { Status = SolveStatus.Failed, Message = reason }, count)], null, null);
}

/// <summary>A probe's value at each time level, or its one value in a steady problem, one replicate after another.</summary>
/// <param name="Values">NaN where there is none, as for a replicate with no solution.</param>
/// <param name="Deviations">The posterior deviation of each value; NaN where there is none.</param>
/// <param name="Exact">The true value at each level, the same for all replicates; null with no exact solution.</param>
public sealed record ProbeValues(string Name, double[] Values, double[] Deviations, double[]? Exact)
{
    /// <summary>What each replicate's variance is owed to. The list, or an entry, is empty where that is not known.</summary>
    public IReadOnlyList<IReadOnlyList<BudgetShare>> Budgets { get; init; } = [];
}
