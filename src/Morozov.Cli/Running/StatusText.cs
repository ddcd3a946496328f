using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Cli.Running;

/// <summary>Counts, rates and times as the terminal shows them.</summary>
internal static class StatusText
{
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Size(StudyStatus study) => Size(study.Scenarios, study.Replicates, study.HasFrames, study.Goal);

    public static string Size(int scenarios, int replicates, bool areFrames, Goal? goal)
    {
        var (across, count) = goal?.Search is { } search
            ? ($"{(search.Searches == 1 ? "a search" : $"{search.Searches} searches")} of {Count(search.Scenarios, "scenario")}",
                search.Searches * search.Scenarios)
            : (Count(scenarios, "scenario"), scenarios);
        var each = Count(replicates, areFrames ? "frame" : "replicate");
        return goal?.Until is null ? $"{across} × {each} = {Count((long)count * replicates, "realisation")}" : $"{across} × up to {each}";
    }

    public static string Progress(long done, long total) => $"{done:N0}/{total:N0} ({100 * done / Math.Max(1, total)}%)";

    public static string Counts(StudyStatus study) => string.Join(", ", study.Counts.Select(count => $"{count.Value:N0} {count.Key}"));

    public static string Summary(StudyStatus study) => $"{study.Name}: {study.State.ToName()}, {Progress(study.Done, study.Total)}";

    public static string Stage(string stage, double? share, double seconds) =>
        $"{stage}{(share is { } done ? $" {Math.Floor(100 * done)}%" : "")} ({Duration(seconds)})";

    public static string Stage(SolveProgress solve) => Stage(solve.Stage, solve.Share, solve.Seconds);

    public static string Rate(double perSecond) => perSecond >= 10 ? $"{perSecond:N0}/s" : $"{perSecond:G2}/s";

    public static string Duration(double seconds) => seconds switch
    {
        < 10 => $"{seconds:F1} s",
        < 120 => $"{seconds:F0} s",
        < 7200 => $"{seconds / 60:F0} min",
        _ => $"{seconds / 3600:N1} h",
    };

    public static string Bytes(long bytes) =>
        bytes < 1L << 30 ? $"{Math.Max(1, bytes >> 20):N0} MB" : $"{bytes / (double)(1L << 30):N1} GB";
}
