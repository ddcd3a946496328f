using Morozov.Studies.Scenarios;

namespace Morozov.Studies.Catalog;

// A filter in Where is the user's text, such as "noise_level=5%", "fraction>=1/4" or "projector!=none"; all must hold.

public sealed record ResultsRequest
{
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Null for every column.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    public long Offset { get; init; }

    public long? Limit { get; init; }
}

public sealed record ProbesRequest
{
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Null or empty for every probe.</summary>
    public IReadOnlyList<string>? Probes { get; init; }

    /// <summary>A probe whose value at the same time stands beside each. It has no rows of its own unless it is asked for.</summary>
    public string? Against { get; init; }

    public long? Limit { get; init; }
}

public sealed record ScenariosRequest
{
    public IReadOnlyList<string> Where { get; init; } = [];

    public int Offset { get; init; }

    public int Limit { get; init; } = 100;
}

/// <param name="Coordinates">One per axis of the study.</param>
public sealed record ScenarioEntry(string Id, int Position, IReadOnlyList<AxisValue?> Coordinates);

/// <param name="NumericsVersion">What <see cref="ResultVersions.Of"/> gave when it was stored.</param>
public sealed record StoredScenario(ScenarioEntry Entry, Scenario Scenario, int NumericsVersion, IReadOnlyList<InputFile> Files)
{
    /// <summary>Whether a correction has given it a new identity since, so that its study file would be solved anew.</summary>
    public bool IsSuperseded => NumericsVersion != ResultVersions.Of(Scenario);
}
