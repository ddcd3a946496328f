using Morozov.Studies.Settings;

namespace Morozov.Studies.Sweeps;

internal enum SamplingMethod { Random, LatinHypercube, Sobol }

/// <summary>The keys that say how values are listed and combined.</summary>
internal static class SweepKeys
{
    public const string Zip = "zip";
    public const string Exclude = "exclude";
    public const string Sample = "sample";

    public static readonly Setting<SamplingMethod> SampleMethod = new("sample.method", ChoiceKind.Of<SamplingMethod>(), "sobol",
        "How the points are spread.");

    public static readonly Setting<long> SamplePoints = new("sample.points", NumberKind.Whole(1, StudyLimits.Scenarios), null,
        "The number of points to draw.");

    public static readonly Setting<long> SampleSeed = new("sample.seed", NumberKind.Whole(long.MinValue, long.MaxValue), "1",
        "Chooses the points. It is independent of noise.seed.");

    public static IReadOnlyList<Setting> OfSample { get; } = [SampleMethod, SamplePoints, SampleSeed];

    /// <summary>The keys of a range, with their descriptions.</summary>
    public static OrderedDictionary<string, string> OfRange { get; } = new()
    {
        ["from"] = "The first value.",
        ["to"] = "The last value.",
        ["points"] = "The number of values, both ends included.",
        ["step"] = "The distance between values, in place of points.",
        ["log"] = "Whether values are evenly spaced in their logarithm.",
    };
}
