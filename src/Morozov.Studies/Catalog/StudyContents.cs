namespace Morozov.Studies.Catalog;

/// <summary>What kinds of result a study has stored so far.</summary>
/// <param name="Quantities">Those that it has values of, the most telling first.</param>
/// <param name="HasFrames">Whether its replicates are frames of a data file, which differ by more than their noise.</param>
public sealed record StudyContents(IReadOnlyList<Quantity> Quantities, IReadOnlyList<StudyProbe> Probes, bool HasFrames, bool InTime)
{
    /// <summary>What it searches, or else the error by which it is best judged; null for measurements with no truth.</summary>
    public Quantity? Verdict { get; init; }

    /// <summary>Whether its probes' bands are divided among causes.</summary>
    public bool HasBudget { get; init; }

    public StudyUnits Units { get; init; } = new();

    /// <summary>Whether it asks one question of one part, so that its pages open on the answer. Others open on their table.</summary>
    public bool LeadsWithAnswer { get; init; }
}

/// <param name="Columns">The name of each of its quantities, by value, sd, error, exact, min, max, end, min_time and max_time.</param>
public sealed record StudyProbe(string Name, IReadOnlyDictionary<string, string> Columns)
{
    /// <summary>Whether it is a number that was found, which has one value even in time, and only a steady probe's columns.</summary>
    public bool IsNumber { get; init; }

    public string? Unit { get; init; }
}
