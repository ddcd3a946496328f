using System.Globalization;
using System.Text.RegularExpressions;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Text;

/// <summary>How a scenario and a replicate are named inside a sentence.</summary>
internal static partial class Places
{
    public static string Scenario(IEnumerable<StudyAxis> axes, IEnumerable<AxisValue?> coordinates) => string.Join(
        ", ", axes.Zip(coordinates).Where(pair => pair.Second is not null)
            .Select(pair => $"{pair.First.Name} = {pair.First.Labelled(pair.Second!)}"));

    /// <summary>Empty for the only replicate of a study with no frames.</summary>
    public static string Replicate(StudyStatus study, long replicate, string? frame) =>
        frame is not null ? $"frame {frame}" : study.Replicates > 1 ? $"replicate {replicate}" : "";

    public static string Size(StudyStatus study, bool hasFrames) =>
        $"{NumberText.Count(study.Scenarios, "scenario")} × {(study.Goal?.Until is null ? "" : "up to ")}"
        + $"{NumberText.Count(study.Replicates, Noun(hasFrames))}";

    public static string Noun(bool areFrames) => areFrames ? "frame" : "replicate";

    /// <summary>A filter that was made from a point of a range has all its digits, which a heading does not need.</summary>
    public static string Filters(IEnumerable<string> where) => string.Join(", ", where.Select(filter => LongNumber().Replace(
        filter, number => double.Parse(number.Value, CultureInfo.InvariantCulture).ToString("G5", CultureInfo.InvariantCulture))));

    [GeneratedRegex(@"(?<==-?)[0-9]+\.[0-9]{9,}(e-?[0-9]+)?$")]
    private static partial Regex LongNumber();
}
