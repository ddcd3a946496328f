using Morozov.Studies.Syntax;

namespace Morozov.Studies.Sweeps;

/// <summary>YAML reads [0,05, 0,1] as four numbers. This refuses such lists, but lets [1,2,3] through.</summary>
internal static class DecimalCommas
{
    public static void Refuse(IReadOnlyList<Node> items, string key, bool isWhole)
    {
        var pairs = items.Zip(items.Skip(1)).Where(pair => pair is (ScalarNode, ScalarNode))
            .Select(pair => (Left: (ScalarNode)pair.First, Right: (ScalarNode)pair.Second));
        var someAreSpaced = pairs.Any(pair => !AreAdjacent(pair.Left, pair.Right) && pair.Left.Place == pair.Right.Place);
        foreach (var (left, right) in pairs)
        {
            var couldBeOneNumber = AreAdjacent(left, right) && left.Text.TrimStart('-').All(char.IsAsciiDigit)
                && right.Text is [>= '0' and <= '9', ..] && !right.Text.Contains('.') && !right.Text.Contains('/');
            var hasLeadingZero = right.Text is ['0', >= '0' and <= '9', ..];
            var looksDecimal = !isWhole && (someAreSpaced || (left.Text != "0" && right.Text.EndsWith('%')));
            if (couldBeOneNumber && (hasLeadingZero || looksDecimal))
            {
                throw left.Place.Error($"{Wording.Quote($"{left.Text},{right.Text}")} in {key} could be one number or two. " +
                    "Write a number without a comma (0.05, 1000), and put a space after each comma of a list.");
            }
        }
    }

    private static bool AreAdjacent(ScalarNode left, ScalarNode right) => left.IsPlain && right.IsPlain && right.Start == left.End + 1;
}
