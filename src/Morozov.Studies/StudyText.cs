using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Morozov.Studies;

/// <summary>Edits the text of a valid study, and keeps its comments and layout.</summary>
public static partial class StudyText
{
    public static string WithName(string source, string name)
    {
        var parser = new Parser(new StringReader(source.Replace('\u00a0', ' ')));
        while (parser.MoveNext() && parser.Current is not MappingStart)
        {
        }

        // JSON stays JSON.
        var root = parser.TryConsume<MappingStart>(out var start) ? start : null;
        var isFlow = root?.Style == MappingStyle.Flow;
        var value = !isFlow && Plain().IsMatch(name) ? name : $"\"{name.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
        if (root is null)
            return $"name: {value}\n{source}";

        var first = parser.Current!.Start;
        while (parser.TryConsume<Scalar>(out var key))
        {
            if (key.Value == "name" && parser.Current is Scalar { Value: not "" } old)
            {
                // The span of a block scalar takes in the ends of its lines.
                var written = source[(int)old.Start.Index..(int)old.End.Index].TrimEnd();
                return source.Remove((int)old.Start.Index, written.Length).Insert((int)old.Start.Index, value);
            }

            parser.SkipThisAndNestedEvents();
        }

        return source.Insert(
            (int)first.Index, isFlow ? $"\"name\": {value}, " : $"name: {value}\n{new string(' ', (int)first.Column - 1)}");
    }

    [GeneratedRegex(@"^[A-Za-z][\w.-]*\z")]
    private static partial Regex Plain();
}
