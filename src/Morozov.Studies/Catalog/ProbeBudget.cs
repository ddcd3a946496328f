using Morozov.Numerics.Regularisation;

namespace Morozov.Studies.Catalog;

public sealed record BudgetRequest
{
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>The most scenarios to read, from the first that meets the filters; null for all.</summary>
    public int? Limit { get; init; }
}

/// <summary>What one probe's variance is owed to in one scenario.</summary>
/// <param name="Position">The scenario's place in the study.</param>
/// <param name="Shares">Means over the solved replicates that meet the filters, the chief cause first.</param>
public sealed record ProbeBudget(string Scenario, int Position, string Probe, IReadOnlyList<BudgetShare> Shares)
{
    /// <summary>For a number that was found, its mean correlation with each other one, the strongest first.</summary>
    public IReadOnlyList<ProbeCorrelation> Correlations { get; init; } = [];
}

public sealed record ProbeCorrelation(string Probe, double Correlation);
