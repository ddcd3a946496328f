using System.Globalization;

namespace Morozov.Reports.Paper;

/// <summary>A number in the paper, and where its counterpart is stored.</summary>
/// <param name="Case">The row of the paper's table.</param>
/// <param name="Text">With the digits that the paper prints.</param>
/// <param name="Labels">The values of the study's axes, but for the noise scale.</param>
internal sealed record PrintedValue(int Figure, string Case, PrintedColumn Column, string Text, string Study, string[] Labels)
{
    public double Value => double.Parse(Text, CultureInfo.InvariantCulture);
}

/// <param name="Name">The column of the results view.</param>
/// <param name="Projector">Set where a table has the column both with and without a projector.</param>
internal sealed record PrintedColumn(string Title, string Name, string? Projector = null);

/// <summary>Every number in section 5 of the paper. Nothing is computed from them but their differences from ours.</summary>
internal static class PrintedValues
{
    public static readonly PrintedColumn RelativeError = new("relative H¹ error", "error_h1_rel");

    private static readonly PrintedColumn[] Errors =
        [new("H¹ error", "error_h1"), RelativeError, new("L²(ω) error", "error_obs"), new("relative L²(ω) error", "error_obs_rel")];

    public static IReadOnlyList<PrintedValue> All { get; } =
    [
        Picture(4, "cubic", "disk", "0.55"),
        Picture(5, "cubic", "exterior", "0.33"),
        Picture(6, "cubic", "five-disks", "0.52"),
        Picture(8, "exponential", "disk", "0.60"),
        Picture(9, "exponential", "exterior", "0.20"),
        Picture(10, "exponential", "five-disks", "0.40"),
        .. Table(12, PaperStudies.Alpha, "α", null, Errors,
            "1/5  0.50    0.55    0.02       0.10",
            "1/4  0.47    0.52    0.02       0.092",
            "1/3  0.41    0.46    0.018      0.072",
            "2/5  0.3555  0.3909  1.6991e-2  6.0638e-2"),
        .. Table(13, PaperStudies.Admissible, "noise", "admissible", Constraints("P⁰"),
            "2%   0.1654  0.1649  0.1654  1.4016e-5  4.2373e-6",
            "5%   0.1653  0.1641  0.1653  1.2481e-5  2.5544e-6",
            "10%  0.1657  0.1617  0.1657  2.8569e-4  1.2073e-6"),
        .. Table(14, PaperStudies.Admissible, "noise", "admissible", Errors,
            "2%   0.2630  0.2892  8.9105e-3  3.1800e-2",
            "5%   0.3573  0.3929  1.7038e-2  6.0805e-2",
            "10%  0.4774  0.5250  3.3145e-2  1.1829e-1"),
        .. Table(15, PaperStudies.Natural, "noise", "natural", Constraints("P"),
            "2%   0.1654  0.1649  0.1654  3.2756e-4  1.7879e-4",
            "5%   0.1653  0.1641  0.1653  8.1457e-4  5.2360e-5",
            "10%  0.1657  0.1617  0.1657  2.5715e-3  1.8629e-4"),
        .. Table(16, PaperStudies.Natural, "noise", "natural", Errors,
            "2%   0.2648  0.2911  9.0449e-3  3.2280e-2",
            "5%   0.3573  0.3929  1.7056e-2  6.0871e-2",
            "10%  0.4767  0.5252  3.3119e-2  1.1820e-1"),
    ];

    private static PrintedColumn[] Constraints(string symbol) =>
    [
        new("∫f", "integral_data"),
        new("∫u, no projector", "integral_solution", "none"),
        new($"∫u, with {symbol}", "integral_solution"),
        new("constraint norm, no projector", "constraint_norm", "none"),
        new($"constraint norm, with {symbol}", "constraint_norm"),
    ];

    private static PrintedValue Picture(int figure, string solution, string shape, string text) =>
        new(figure, $"{solution}, {shape}", RelativeError, text, PaperStudies.Domains, [solution, shape]);

    /// <param name="rows">Each holds a value of the axis, and then a number for each column.</param>
    private static IEnumerable<PrintedValue> Table(
        int figure, string study, string axis, string? projector, PrintedColumn[] columns, params string[] rows) =>
        rows.Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries)).SelectMany(cells => columns.Select((column, index) =>
            new PrintedValue(
                figure, $"{axis} = {cells[0]}", column, cells[index + 1], study,
                projector is null ? [cells[0]] : [cells[0], column.Projector ?? projector])));
}
