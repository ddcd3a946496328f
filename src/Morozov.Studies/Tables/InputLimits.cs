namespace Morozov.Studies.Tables;

/// <summary>The largest table that is read. docs/measurements.md lists the same figures.</summary>
public static class InputLimits
{
    /// <summary>Of a file, and of a workbook once it is unpacked.</summary>
    public const int Bytes = 128 << 20;

    public const int Lines = 2_000_000;

    public const int LineLength = 100_000;

    /// <summary>The lines in which a header is looked for.</summary>
    public const int TitleLines = 1_000;

    /// <summary>The characters in which a header is looked for.</summary>
    public const int TitleLength = 1_000_000;

    /// <summary>Rows times the columns of the header, however short the rows are.</summary>
    public const int Cells = 100_000_000;

    public const int Readings = 2_000_000;

    public const int Sensors = 10_000;

    public const int Frames = 10_000;

    /// <summary>Observed nodes, times the frames whose readings are at other places than those of the frame before.</summary>
    public const int InterpolatedValues = 2_000_000;
}
