using Morozov.Studies;

namespace Morozov.Reports.Paper;

/// <summary>The experiments of Bourgeois and Dardé (2022), and those that we add, as ordinary studies.</summary>
public static class PaperStudies
{
    internal const string Theorem = "paper-theorem";
    internal const string Domains = "paper-domains";
    internal const string Alpha = "paper-alpha";
    internal const string Admissible = "paper-admissible";
    internal const string Natural = "paper-natural";
    internal const string Dual = "paper-dual";
    internal const string Cauchy = "paper-cauchy";
    internal const string Heat = "paper-heat";
    internal const string Ours = "paper-ours";

    internal static readonly string[] Names = [Theorem, Domains, Alpha, Admissible, Natural, Dual, Cauchy, Heat, Ours];

    public static IReadOnlyList<Study> Load() => [.. Names.Select(name => StudyLoader.Parse(Source(name), $"{name}.yaml", []))];

    internal static string Source(string name) => Resources.ReadText($"{name}.yaml");
}
