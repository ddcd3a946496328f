using Morozov.Studies;

namespace Morozov.Web.Api;

internal sealed record Validated(
    string Name, IReadOnlyList<StudyAxis> Axes, int Scenarios, int Replicates, long Total, IReadOnlyList<string> Notices)
{
    public required bool HasFrames { get; init; }

    /// <summary>Null unless it steers itself. The counts and the estimate are then the most that it may need.</summary>
    public required Goal? Goal { get; init; }

    /// <summary>What the study leaves unknown, its length L and the readings that were found.</summary>
    public required IReadOnlyList<string> Facts { get; init; }

    public required Estimate Estimate { get; init; }

    /// <summary>Those that the study reads, as it names them.</summary>
    public required IReadOnlyList<string> Files { get; init; }

    /// <summary>Null unless it was asked for.</summary>
    public required Preview? Preview { get; init; }
}

/// <param name="MemoryBytes">What the largest operator needs at its peak.</param>
/// <param name="ProcessorSeconds">Those of the whole study, if none of its results is stored yet.</param>
/// <param name="ProcessorSecondsWithAutoCurve">The same with curve.from: auto; null unless that would save much.</param>
internal sealed record Estimate(long MemoryBytes, double ProcessorSeconds, double? ProcessorSecondsWithAutoCurve);

/// <summary>One scenario's part, or else why it is not drawn.</summary>
internal sealed record Preview(int Position, IReadOnlyList<AxisValue?> Coordinates, GeometryView? Geometry, string? Reason);
