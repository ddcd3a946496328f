using System.Text;

namespace Morozov.Numerics.Meshes.Reading.Abaqus;

/// <summary>A keyword line of an Abaqus input file, and where its data lines lie.</summary>
/// <param name="Keyword">In capitals and without blanks, like the names of the options.</param>
/// <param name="Options">Their values keep their case.</param>
/// <param name="Mark">Where the keyword line starts.</param>
/// <param name="Start">Where the data lines start.</param>
/// <param name="Part">The part whose definition holds it, if any.</param>
/// <param name="IsInAssembly">Whether it stands in the assembly, outside any instance.</param>
internal sealed record AbaqusBlock(string Keyword, Dictionary<string, string> Options, int Mark, int Start, string? Part, bool IsInAssembly)
{
    public string? this[string option] => Options.GetValueOrDefault(option);
}

/// <summary>The syntax of an Abaqus input file: keyword lines that start with a star, each followed by lines of data.</summary>
internal sealed class AbaqusDeck
{
    private const int MostBlocks = 200_000;

    private readonly MeshScanner _scanner;

    public AbaqusDeck(MeshScanner scanner)
    {
        _scanner = scanner;
        (string? Part, bool IsInAssembly) scope = (null, false);
        while (scanner.NextLine(out var line))
        {
            if (line is not [(byte)'*', not (byte)'*', ..])
                continue;
            if (Blocks.Count == MostBlocks)
                throw scanner.Error($"the file has more than the limit of {MostBlocks} keywords. Save the mesh alone.");

            var mark = scanner.Mark;
            var fields = Fields(line[1..]);
            while (line[^1] == ',' && ContinuesKeyword() && scanner.NextLine(out line))
                fields.AddRange(Fields(line));
            var options = new Dictionary<string, string>();
            foreach (var pair in fields.Skip(1).Select(field => field.Split('=', 2, StringSplitOptions.TrimEntries)))
                options[Normal(pair[0])] = pair.Length > 1 ? pair[1].Trim('"') : "";

            // meshio passes on what it knows of Gmsh's entities as if it were sets of elements.
            if (options.GetValueOrDefault("ELSET") == "gmsh:bounding_entities")
                continue;

            var keyword = Normal(fields.FirstOrDefault(""));
            scope = keyword switch
            {
                "PART" => (options.GetValueOrDefault("NAME", ""), false),
                "ASSEMBLY" or "ENDINSTANCE" or "ENDASSEMBLY" => (null, true),
                "INSTANCE" or "ENDPART" => (null, false),
                _ => scope,
            };
            Blocks.Add(new AbaqusBlock(keyword, options, mark, scanner.Position, scope.Part, scope.IsInAssembly));
        }
    }

    public List<AbaqusBlock> Blocks { get; } = [];

    /// <summary>The fields of each data line. The scanner stands on the line meanwhile, so errors name it.</summary>
    public IEnumerable<List<string>> Rows(AbaqusBlock block)
    {
        _scanner.Position = block.Start;
        while (_scanner.NextLine(out var line) && line is not [(byte)'*', not (byte)'*', ..])
        {
            if (line[0] != '*' && Fields(line) is { Count: > 0 } fields)
                yield return fields;
        }
    }

    /// <summary>Array libraries write whole numbers as reals.</summary>
    public static bool IsInteger(string field, out long value)
    {
        var isInteger = MeshScanner.TryParseReal(Encoding.UTF8.GetBytes(field), out var real)
            && double.IsInteger(real) && real is >= 0 and < 1e15;
        value = isInteger ? (long)real : 0;
        return isInteger;
    }

    public long Integer(string field, string expected) => IsInteger(field, out var value)
        ? value
        : throw _scanner.Error($"expected {expected} but found {MeshScanner.Quote(field)}. Save the mesh again.");

    /// <summary>Three coordinates. Those that are left out are 0.</summary>
    public Position Place(List<string> row, int first)
    {
        double Real(int index) => index >= row.Count || row[index] == "" ? 0
            : MeshScanner.TryParseReal(Encoding.UTF8.GetBytes(row[index]), out var value) ? value
            : throw _scanner.Error($"expected a coordinate but found {MeshScanner.Quote(row[index])}. Save the mesh again.");
        return new Position(Real(first), Real(first + 1), Real(first + 2));
    }

    private static string Normal(string word) => string.Concat(word.Where(letter => !char.IsWhiteSpace(letter))).ToUpperInvariant();

    /// <summary>Split at the commas outside quotes, without the empty fields at the end.</summary>
    private static List<string> Fields(ReadOnlySpan<byte> line)
    {
        var (text, fields, start, isQuoted) = (MeshScanner.Text(line), new List<string>(), 0, false);
        for (var i = 0; i <= text.Length; i++)
        {
            isQuoted ^= i < text.Length && text[i] == '"';
            if (i < text.Length && (isQuoted || text[i] != ','))
                continue;
            fields.Add(text[start..i].Trim().Trim('"'));
            start = i + 1;
        }

        return fields[..(fields.FindLastIndex(field => field != "") + 1)];
    }

    /// <summary>Some writers end a keyword line with a comma although data follow, so only a line of options continues it.</summary>
    private bool ContinuesKeyword()
    {
        var start = _scanner.Position;
        var continues = _scanner.NextLine(out var line) && line[0] != '*'
            && (line.Contains((byte)'=') || Normal(MeshScanner.Text(line)).StartsWith("GENERATE", StringComparison.Ordinal));
        _scanner.Position = start;
        return continues;
    }
}
