using System.Globalization;
using System.Text;

namespace Morozov.Studies;

/// <summary>Pieces of messages about the user's input.</summary>
internal static class Wording
{
    private const int MaxQuoted = 80;

    /// <summary>The text in quotes, shortened, with anything that a terminal would act on or hide written as an escape.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("'");
        foreach (var rune in text.EnumerateRunes())
        {
            if (quoted.Length > MaxQuoted)
                return quoted.Append("…'").ToString();

            var isHidden = Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format;
            quoted.Append(isHidden ? $"\\u{rune.Value:x4}" : rune.ToString());
        }

        return quoted.Append('\'').ToString();
    }

    /// <summary>A count that may be astronomical.</summary>
    public static string Count(double count) => count.ToString(count < 1e15 ? "N0" : "0.#e0", CultureInfo.InvariantCulture);

    /// <summary>"1 sensor", "2 sensors".</summary>
    public static string Count(double count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"a, b or c".</summary>
    public static string OneOf(IEnumerable<string> choices) => List([.. choices], "or");

    /// <summary>"a, b and c".</summary>
    public static string AllOf(IEnumerable<string> items) => List([.. items], "and");

    /// <summary>The candidate that a misspelt word most likely stands for, if any is near.</summary>
    public static string? Closest(string word, IEnumerable<string> candidates)
    {
        var allowed = word.Length switch { <= 2 => 0, <= 5 => 1, _ => 2 };
        return candidates
            .Where(candidate => Math.Abs(candidate.Length - word.Length) <= allowed)
            .Select(candidate => (Candidate: candidate, Distance: EditDistance(word.ToLowerInvariant(), candidate.ToLowerInvariant())))
            .Where(match => match.Distance <= allowed)
            .OrderBy(match => match.Distance)
            .Select(match => match.Candidate)
            .FirstOrDefault();
    }

    private static string List(string[] all, string conjunction) =>
        all.Length > 1 ? $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}" : string.Concat(all);

    /// <summary>The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other.</summary>
    private static int EditDistance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                var replaced = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(replaced, Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
