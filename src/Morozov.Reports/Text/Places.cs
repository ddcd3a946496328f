using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Text;

/// <summary>How a scenario and a replicate are named inside a sentence.</summary>
internal static class Places
{
    public static string Scenario(IEnumerable<StudyAxis> axes, IEnumerable<AxisValue?> coordinates) => string.Join(
        ", ", axes.Zip(coordinates).Where(pair => pair.Second is not null).Select(pair => $"{pair.First.Name} = {pair.Second?.Label}"));

    /// <summary>Empty for the only replicate of a study with no frames.</summary>
    public static string Replicate(StudyStatus study, long replicate, string? frame) =>
        frame is not null ? $"frame {frame}" : study.Replicates > 1 ? $"replicate {replicate}" : "";

    public static string Size(StudyStatus study, bool hasFrames) =>
        $"{NumberText.Count(study.Scenarios, "scenario")} × {NumberText.Count(study.Replicates, Noun(hasFrames))}";

    public static string Noun(bool areFrames) => areFrames ? "frame" : "replicate";
}
