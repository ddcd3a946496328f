namespace Morozov.Studies.Catalog;

public sealed record AggregationRequest
{
    /// <summary>Axes or other settings to group by; null for all of the study's axes, and empty for one group.</summary>
    public IReadOnlyList<string>? By { get; init; }

    /// <summary>Numeric columns of the results view, or probes' quantities.</summary>
    public required IReadOnlyList<string> Columns { get; init; }

    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>One of the groups' keys, or a numeric column by whose mean to order them; null for the study file's order.</summary>
    public string? Sort { get; init; }

    public bool Descending { get; init; }

    /// <summary>Whether to leave out the scenarios in which no realisation meets the filters on realisations.</summary>
    public bool OnlyMatching { get; init; }

    public int Offset { get; init; }

    /// <summary>The most groups to return, from the offset; null for all.</summary>
    public int? Limit { get; init; }
}

/// <summary>Statistics over replicates, one group a row.</summary>
public sealed record Aggregation(
    string Study, IReadOnlyList<StudyAxis> By, IReadOnlyList<string> Columns, IReadOnlyList<AggregationRow> Rows)
{
    /// <summary>The groups that there are, before the request's limit.</summary>
    public int TotalRows { get; init; } = Rows.Count;

    /// <summary>How readers know each column.</summary>
    public IReadOnlyList<Quantity> Quantities { get; init; } =
        [.. Columns.Select(column => Catalog.Quantities.All.FirstOrDefault(known => known.Name == column) ?? new(column, column))];

    /// <summary>For each column, whether the means of these groups are all the same up to rounding.</summary>
    public IReadOnlyList<bool> IsLevel =>
    [
        .. Columns.Select((column, index) =>
            Resolution.IsLevel(column, [.. Rows.Select(row => row.Statistics[index].Mean).OfType<double>()])),
    ];

    /// <summary>Whether the replicates are frames of a data file. Their spread is then not noise, and no interval is given.</summary>
    public bool OverFrames { get; init; }
}

/// <param name="Counts">Stored realisations by status name; a status with none is left out.</param>
/// <param name="Statistics">One per column, over the solved realisations alone.</param>
public sealed record AggregationRow(
    IReadOnlyList<AxisValue?> Key, IReadOnlyDictionary<string, long> Counts, IReadOnlyList<Statistic> Statistics)
{
    /// <summary>The realisations that are solved but doubtful. They are in the statistics.</summary>
    public long Warnings { get; init; }

    /// <summary>The place in the study of the group's first scenario.</summary>
    public int Position { get; init; }
}

/// <param name="Low">The lower end of Student's 95% interval of the mean; null, like the deviation, below two values.</param>
public sealed record Statistic(long Count, double? Mean, double? StandardDeviation, double? Low, double? High)
{
    /// <summary>Given for a probe's quantities only, like <see cref="Greatest"/>.</summary>
    public double? Least { get; init; }

    public double? Greatest { get; init; }

    /// <summary>For a probe's value, twice its mean deviation. It may be left out where replicates give an interval.</summary>
    public double? Band { get; init; }

    /// <summary>Whether it is of a number to find that has no finite band in some realisation, so that the mean says nothing.</summary>
    public bool IsUntold { get; init; }
}
