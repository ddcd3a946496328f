using System.Text.RegularExpressions;
using Morozov.Studies;
using Morozov.Studies.Catalog;

namespace Morozov.Web.Api;

internal static partial class FreeName
{
    /// <summary>Leaves room for a suffix, even if each character is a surrogate pair.</summary>
    private const int LongestStem = (StudyLimits.NameLength / 2) - 10;

    /// <summary>The first of NAME-copy, NAME-copy-2, … that no stored study has.</summary>
    public static async Task<string> BesideAsync(string name, IStudyCatalog catalog, CancellationToken cancellation)
    {
        var taken = (await catalog.ListAsync(cancellation)).Select(study => study.Name).ToHashSet();
        var stem = string.Concat(CopySuffix().Replace(name, "").EnumerateRunes().Take(LongestStem));
        return Enumerable.Range(1, taken.Count + 1).Select(number => number == 1 ? $"{stem}-copy" : $"{stem}-copy-{number}")
            .First(candidate => !taken.Contains(candidate));
    }

    [GeneratedRegex(@"-copy(-\d+)?$")]
    private static partial Regex CopySuffix();
}
