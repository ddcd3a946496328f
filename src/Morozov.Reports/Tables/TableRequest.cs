namespace Morozov.Reports.Tables;

public enum TableFormat { Text, Markdown, Csv, Latex }

public sealed record TableRequest
{
    /// <summary>Axes or other settings to group by; null for all of the study's axes.</summary>
    public IReadOnlyList<string>? By { get; init; }

    /// <summary>Numeric columns of the results view; null for those that suit the study.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>An axis of the rows, or a numeric column, which is then shown too; null for the study file's order.</summary>
    public string? Sort { get; init; }

    public bool Descending { get; init; }

    /// <summary>The most rows to give, in any format; null for all.</summary>
    public int? Limit { get; init; }

    /// <summary>
    /// The rows that the text format shows before it says how to get the rest; null for all. Other formats are never cut.
    /// </summary>
    public int? PreviewRows { get; init; } = 40;

    /// <summary>Whether the study's title and its probes stand above it already.</summary>
    internal bool FollowsProbes { get; init; }
}
