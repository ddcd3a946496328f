using System.Globalization;
using System.Xml.Linq;

namespace Morozov.EndToEnd.Tests.Release;

/// <summary>Asserts that a file still holds what the release wrote, to the solvers' accuracy. It may hold more.</summary>
internal static class ReleasedValues
{
    // Lanczos's process promises no more, and which way solves a scenario may change between releases.
    private const double Accuracy = 1e-7;

    // A search for a minimum finds its place to about the square root of the rounding in the function.
    private const double Search = 1e-5;

    // Some results are 0 but for rounding, such as the norm of an imposed constraint. The data are of size 0.1 or more.
    private const double Zero = 1e-12;

    private static readonly string[] SearchingRules = ["l-curve", "quasi-optimality", "oracle", "leave-one-out"];

    // These describe the computation, not its answer.
    private static readonly string[] Incidental = ["version", "silo", "computed_at", "iterations", "duality_gap", "message"];

    /// <summary>New columns go at the end, since a program may read an export by position.</summary>
    public static void AssertExport(Released release, string study, string csv, params string[] except)
    {
        var released = release.Read("exports", $"{study}.csv");
        Assert.Equal(Header(released), Header(csv).Take(Header(released).Length));

        foreach (var (expected, actual) in Pairs(released, csv))
        {
            var tolerance = SearchingRules.Contains(expected["rule"]) ? Search : Accuracy;
            foreach (var (column, value) in expected.Where(cell => !except.Contains(cell.Key)))
            {
                var place = $"{column} of {study}, scenario {expected["scenario"]}, replicate {expected["replicate"]}";
                if (Incidental.Contains(column))
                    Assert.True((value == "") == (actual[column] == ""), $"{place} is '{actual[column]}', and was '{value}'.");
                else
                    AssertSame(place, value, actual[column], column == "scenario" ? null : tolerance);
            }
        }
    }

    public static void AssertProbes(string released, string csv)
    {
        static string Uncorrected(string rows) =>
            string.Join('\n', rows.Split('\n').Where(row => !Released.IsCorrected(row.Split(',')[0])));
        foreach (var (expected, actual) in Pairs(Uncorrected(released), Uncorrected(csv)))
        {
            // A probe may cross 0, so its rounding is relative to its deviation too.
            var (size, tolerance) = (Number(expected["sd"]) ?? 0, expected["axes"].Contains("leave-one-out") ? Search : Accuracy);
            foreach (var (column, value) in expected.Where(cell => cell.Key != "axes"))
                AssertSame($"{column} of {expected["probe"]} in {expected["study"]}", value, actual[column], tolerance, size);
        }
    }

    public static void AssertField(string released, string csv)
    {
        Assert.Equal(Header(released), Header(csv).Take(Header(released).Length));
        var rows = Pairs(released, csv);
        foreach (var column in Header(released))
            AssertSameArray(column, [.. rows.Select(row => row.Expected[column])], [.. rows.Select(row => row.Actual[column])]);
    }

    public static void AssertGrid(string released, string vtu)
    {
        var (expected, actual) = (Elements(released), Elements(vtu));
        foreach (var (path, element) in expected)
        {
            var found = Assert.Contains(path, actual);
            Assert.DoesNotContain(element.Attributes(), attribute => attribute.Value != found.Attribute(attribute.Name)?.Value);
            if (!element.HasElements)
                AssertSameArray(path, Words(element.Value), Words(found.Value));
        }
    }

    private static string[] Header(string csv) => csv[..csv.IndexOfAny(['\r', '\n'])].Split(',');

    private static List<(Dictionary<string, string> Expected, Dictionary<string, string> Actual)> Pairs(string released, string csv)
    {
        var (expected, actual) = (CsvFile.Parse(released), CsvFile.Parse(csv));
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Count, actual.Count);
        return [.. expected.Zip(actual)];
    }

    private static Dictionary<string, XElement> Elements(string xml) => XDocument.Parse(xml).Descendants().ToDictionary(
        element => string.Join('/', element.AncestorsAndSelf().Reverse().Select(part => part.Attribute("Name")?.Value ?? $"{part.Name}")));

    /// <summary>Rounding is relative to a field's largest value, since the field may cross 0.</summary>
    private static void AssertSameArray(string name, string[] expected, string[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        var size = expected.Max(word => Math.Abs(Number(word) ?? 0));
        foreach (var (index, word) in expected.Index())
            AssertSame($"{name}[{index}]", word, actual[index], Accuracy, size);
    }

    /// <summary>Compares a text, a number or a list of numbers. With no tolerance, even digits are text.</summary>
    private static void AssertSame(string place, string expected, string actual, double? tolerance, double size = 0)
    {
        var (were, are) = (Words(expected), Words(actual));
        var isSame = expected == actual || (were.Length == are.Length && were.Zip(are).All(IsNear));
        Assert.True(isSame, $"{place} is {actual}, not {expected}.");

        bool IsNear((string Was, string Now) pair) => Number(pair.Was) is { } was && Number(pair.Now) is { } now
            && Math.Abs(now - was) <= (tolerance * Math.Max(size, Math.Abs(was))) + Zero;
    }

    private static string[] Words(string text) => text.Split([' ', '\n', ',', '[', ']'], StringSplitOptions.RemoveEmptyEntries);

    private static double? Number(string word) =>
        double.TryParse(word, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;
}
