using Morozov.Numerics;
using Morozov.Numerics.Text;
using Morozov.Studies.Tables.Layouts;

namespace Morozov.Studies.Tables;

/// <summary>A data file with a row for each row of a user's own C, in order, and a column for each frame.</summary>
/// <param name="Values">The readings of each frame.</param>
/// <param name="Frames">Their labels; null if there is one frame.</param>
internal sealed record OrderedReadings(double[][] Values, IReadOnlyList<string>? Frames, IReadOnlyList<string> Notices)
{
    /// <summary>Gives each reading's standard deviation, or null. A fault in them matters only to a study that asks.</summary>
    public Func<double[]?> Deviations { get; init; } = () => null;

    /// <param name="count">The rows of C.</param>
    public static OrderedReadings Read(InputFile file, int count, ReadingOptions options) => file.Remember(
        (file.Name, count, options),
        () => MatrixMarket.Is(file.Content) ? FromMatrix(file, count, options) : OrderedLayout.Read(file, count, options));

    /// <summary>Null if a table of this size will do.</summary>
    public static string? SizeFault(int rows, int frames, int count) => rows != count
        ? $"there are {Wording.Count(rows, "row")} of readings, but C has {count:N0}. Give a row for each row of C, in order"
            + (frames == count ? ", and a column for each frame: transpose the table." : ".")
        : frames > InputLimits.Frames || (long)rows * frames > InputLimits.Readings
            ? $"{frames:N0} frames of {rows:N0} readings pass the limits of {InputLimits.Frames:N0} frames and "
                + $"{InputLimits.Readings:N0} readings. Keep fewer frames."
            : null;

    private static OrderedReadings FromMatrix(InputFile file, int count, ReadingOptions options)
    {
        if ((options.Column ?? options.Columns ?? options.Sheet) is not null)
            throw new InputException("a Matrix Market file has no names. Remove data.column, data.columns and data.sheet.", file.Name);
        var matrix = MatrixMarket.Read(file.Content, file.Name);
        if (matrix.RowCount == 1 && matrix.ColumnCount == count)
            matrix = matrix.Transpose();
        if (SizeFault(matrix.RowCount, matrix.ColumnCount, count) is { } fault)
            throw new InputException(fault, file.Name);
        return new(matrix.ToColumnArrays(), matrix.ColumnCount == 1 ? null : OrderedLayout.Numbered(matrix.ColumnCount), []);
    }
}
