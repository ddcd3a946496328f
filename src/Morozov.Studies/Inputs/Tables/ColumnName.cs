using System.Text.RegularExpressions;

namespace Morozov.Studies.Inputs.Tables;

/// <summary>A cell of a header, taken apart: "# X (mm)" has the key "x".</summary>
internal sealed partial record ColumnName(string Text)
{
    /// <summary>The name as it is written, without its unit.</summary>
    public string Bare { get; } = UnitPart().Replace(Text, "").Trim();

    /// <summary>The name without its case, unit or punctuation.</summary>
    public string Key => field ??= string.Concat(Bare.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The ways in which a name that the user gave may match a column, from the strictest.</summary>
    public static IReadOnlyList<Func<ColumnName, string>> Spellings { get; } =
        [name => name.Text, name => name.Bare, name => name.Text.ToLowerInvariant(), name => name.Key];

    public override string ToString() => Sheet.Quote(Text);

    [GeneratedRegex(@"[(\[/].*|[_ ][cm]?m$|[_ ]s$", RegexOptions.Singleline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnitPart();
}
