using Morozov.Studies;

namespace Morozov.Web.Api;

internal sealed record Validated(
    string Name, IReadOnlyList<StudyAxis> Axes, int Scenarios, int Replicates, long Total, IReadOnlyList<string> Notices)
{
    public required bool HasFrames { get; init; }

    /// <summary>What the study leaves unknown, its length L and the readings that were found.</summary>
    public required IReadOnlyList<string> Facts { get; init; }

    /// <summary>Those that the study reads, as it names them.</summary>
    public required IReadOnlyList<string> Files { get; init; }

    /// <summary>Null unless it was asked for.</summary>
    public required Preview? Preview { get; init; }
}

/// <summary>One scenario's part, or else why it is not drawn.</summary>
internal sealed record Preview(int Position, IReadOnlyList<AxisValue?> Coordinates, GeometryView? Geometry, string? Reason);
