using Morozov.Reports.Drawing;
using OxyPlot;

namespace Morozov.Reports.Charts;

/// <summary>What a chart shows. All text is in the markup of <see cref="RichText"/>.</summary>
internal sealed record Chart(ChartAxis X, ChartAxis Y, IReadOnlyList<Curve> Curves)
{
    public string Title { get; init; } = "";

    public IReadOnlyList<Guide> Guides { get; init; } = [];

    /// <summary>Lines at the foot of the legend.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

internal sealed record ChartAxis(string Title, bool IsLog = false)
{
    /// <summary>Null for round values.</summary>
    public IReadOnlyList<Tick>? Ticks { get; init; }

    /// <summary>Values that the axis must reach, besides those drawn.</summary>
    public IReadOnlyList<double> Including { get; init; } = [];

    /// <summary>Where the axis ends, if what is drawn would take it further.</summary>
    public (double Low, double High) Limits { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The room beyond the outermost values, as a share of their span.</summary>
    public double Padding { get; init; } = 0.05;
}

/// <param name="Low">With <paramref name="High"/>, a band around a joined curve, or a bar on a loose point.</param>
internal sealed record CurvePoint(double X, double Y, double? Low = null, double? High = null);

internal enum Marker { None, Dot, Diamond, Ring }

/// <param name="Label">Null to stay out of the legend.</param>
internal sealed record Curve(string? Label, OxyColor Colour, IReadOnlyList<CurvePoint> Points)
{
    public bool IsJoined { get; init; } = true;

    public Marker Marker { get; init; }

    /// <summary>Lengths that are drawn and skipped in turn; null for a solid line.</summary>
    public double[]? Dashes { get; init; }
}

/// <summary>A line across the whole chart. One that a logarithmic axis cannot hold appears in the legend alone.</summary>
internal sealed record Guide(string Label, double Value, OxyColor Colour, double[]? Dashes = null, bool IsVertical = false);
