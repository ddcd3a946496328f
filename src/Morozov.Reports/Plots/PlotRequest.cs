namespace Morozov.Reports.Plots;

public enum PlotKind
{
    /// <summary>A column's mean against an axis.</summary>
    Sweep,

    /// <summary>E(ε) of one realisation.</summary>
    Discrepancy,

    /// <summary>The error of one realisation against ε.</summary>
    Error,

    /// <summary>The leave-one-out score of one realisation against ε.</summary>
    Score,

    /// <summary>‖u‖ against E(ε) of one realisation, with each rule's choice. It is computed afresh.</summary>
    LCurve,

    /// <summary>One scenario's probes, over time or over frames.</summary>
    Probes,

    /// <summary>A column's mean over two axes.</summary>
    HeatMap,

    /// <summary>A line for each scenario, across all the axes and a column's mean.</summary>
    Parallel,

    /// <summary>Each axis's share of a column's variance.</summary>
    Importance,

    /// <summary>A search's scenarios in their order, and the places that it tried for sensors.</summary>
    History,
}

public enum BandKind
{
    /// <summary>The 95% interval of the mean.</summary>
    Interval,

    /// <summary>One standard deviation each way.</summary>
    Sd,

    None,
}

public enum AxisScale { Linear, Log }

/// <summary>What is left null is chosen to suit the study.</summary>
public sealed record PlotRequest
{
    public PlotKind? Kind { get; init; }

    /// <summary>The realisation of a curve. A sweep uses the filters alone.</summary>
    public RealisationChoice Choice { get; init; } = new();

    /// <summary>An axis; for a sweep also frame or replicate.</summary>
    public string? X { get; init; }

    public string? Y { get; init; }

    /// <summary>The axes that make the series of a sweep. Those in neither this nor <see cref="X"/> are pooled.</summary>
    public IReadOnlyList<string>? By { get; init; }

    /// <summary>The probes to draw; null for all.</summary>
    public IReadOnlyList<string>? Probes { get; init; }

    /// <inheritdoc cref="ProbeChoice.Against"/>
    public string? Against { get; init; }

    public BandKind? Band { get; init; }

    public AxisScale? XScale { get; init; }

    public AxisScale? YScale { get; init; }

    /// <summary>Replaces the heading. Empty for none, as a journal wants it.</summary>
    public string? Title { get; init; }

    internal bool HasSweepOptions => X is not null || Y is not null || By is not null || Band is not null;

    internal bool NamesProbes => Probes is not null || Against is not null;

    internal bool NamesRealisation => Choice.Scenario is not null || Choice.NamesReplicate;
}
