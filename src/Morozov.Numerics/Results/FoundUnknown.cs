namespace Morozov.Numerics.Regularisation;

/// <summary>What an unknown is.</summary>
public enum UnknownKind
{
    /// <summary>The inflow through some facets, beyond what their conditions give.</summary>
    Flux,

    /// <summary>u on some facets.</summary>
    Value,

    /// <summary>A source in some cells, beyond the equation's own.</summary>
    Source,

    /// <summary>u at t = 0.</summary>
    Initial,
}

/// <summary>An unknown input as a solve found it, with the likeliest sizes of its field.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Sd">The field's deviation; null for an unknown that is only a constant.</param>
/// <param name="Length">Its length in metres; infinite if it is uniform.</param>
/// <param name="Duration">Its duration; infinite if it does not change.</param>
public sealed record FoundUnknown(string Name, UnknownKind Kind, double? Sd, double Length, double Duration)
{
    /// <summary>Its nodes in the user's mesh, ascending; empty unless fields were asked for.</summary>
    public int[] Nodes { get; init; } = [];

    /// <summary>Its values there, with a slice for each time level.</summary>
    public double[] Values { get; init; } = [];

    /// <summary>Their deviations, laid out alike; null unless they were asked for.</summary>
    public double[]? Deviations { get; init; }
}

/// <summary>A cause's share of a probe's variance, summed over all its times.</summary>
/// <param name="Cause">The readings, the mesh, or the name of one of the part's numbers.</param>
/// <param name="Share">From 0 to 1.</param>
public sealed record BudgetShare(string Cause, double Share);

/// <summary>How the errors of two numbers that were found go together.</summary>
/// <param name="First">The name of one.</param>
/// <param name="Second">The name of the other.</param>
/// <param name="Correlation">From −1 to 1. Near either, the readings cannot tell the two apart.</param>
public sealed record FoundCorrelation(string First, string Second, double Correlation);
