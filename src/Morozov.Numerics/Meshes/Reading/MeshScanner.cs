using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>A cursor over the words and bytes of a mesh file, whose errors name the place.</summary>
internal sealed class MeshScanner(byte[] content, string fileName)
{
    private const int LongestNumber = 64;
    private const int LongestQuote = 40;

    private int _wordStart;

    public int Position { get; set; }

    /// <summary>Set once raw bytes follow, after which line numbers mean nothing.</summary>
    public bool IsBinary { get; set; }

    /// <summary>Where the last word began, to report a fault there later.</summary>
    public int Mark => _wordStart;

    public bool AtEnd => PeekWord().IsEmpty;

    public static string Text(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetString(bytes);

    public static string Quote(ReadOnlySpan<byte> word)
    {
        var text = string.Concat(Text(word[..Math.Min(word.Length, LongestQuote)]).Select(c => char.IsControl(c) ? '?' : c));
        return word.Length > LongestQuote ? $"\"{text}…\"" : $"\"{text}\"";
    }

    public static string Quote(string word) => Quote(Encoding.UTF8.GetBytes(word));

    /// <summary>The next word, past blanks and # comments, without consuming it. Empty at the end of the file.</summary>
    public ReadOnlySpan<byte> PeekWord() => content.AsSpan(FindWord());

    public ReadOnlySpan<byte> Word(string expected)
    {
        var range = FindWord();
        (_wordStart, Position) = (range.Start.Value, range.End.Value);
        return Position > _wordStart ? content.AsSpan(range) : throw CutOff(expected);
    }

    public long Integer(string expected)
    {
        var word = Word(expected);
        if (Utf8Parser.TryParse(word, out long value, out var used) && used == word.Length)
            return value;

        // Array libraries write whole tables as reals.
        return TryParseReal(word, out var real) && double.IsInteger(real) && Math.Abs(real) < 1e15
            ? (long)real
            : throw Unexpected(word, expected);
    }

    public int Tag(string expected) => ToTag(Integer(expected), expected);

    public int ToTag(long value, string expected) =>
        value is > int.MinValue and <= int.MaxValue ? (int)value : throw Error($"{value} is too large for {expected}.");

    public double Real(string expected)
    {
        var word = Word(expected);
        return TryParseReal(word, out var value) ? value : throw Unexpected(word, expected);
    }

    /// <summary>A value of no use here may be anything.</summary>
    public double RealOrNaN(string expected) => TryParseReal(Word(expected), out var value) ? value : double.NaN;

    public int Count(string items) => ToCount(Integer($"the number of {items}"), items);

    /// <summary>Refuses a count that the rest of the file cannot hold, so that no loop or buffer trusts a false one.</summary>
    public int ToCount(long count, string items)
    {
        if (count < 0)
            throw Error($"the number of {items} is {count}. The file is damaged; save it again.");
        return count <= content.Length - Position
            ? (int)count
            : throw Error($"the file is too short for the {count} {items} that it announces. It is cut off or damaged; save it again.");
    }

    /// <summary>The rest of the line. Consumes the line end, and nothing of the raw bytes that may follow it.</summary>
    public ReadOnlySpan<byte> RestOfLine()
    {
        var rest = content.AsSpan(Position);
        var length = rest.IndexOfAny((byte)'\n', (byte)'\r');
        if (length < 0)
        {
            Position = content.Length;
            return rest;
        }

        // A program that writes CRLF to a Windows text stream doubles the CR.
        Position += length + (rest[length..].StartsWith("\r\n"u8) ? 2 : !IsBinary && rest[length..].StartsWith("\r\r\n"u8) ? 3 : 1);
        return rest[..length];
    }

    /// <summary>The next line that is not blank, trimmed. False at the end of the file.</summary>
    public bool NextLine(out ReadOnlySpan<byte> line)
    {
        for (line = []; line.IsEmpty && Position < content.Length;)
        {
            _wordStart = Position;
            line = RestOfLine().Trim(" \t\u001A\0"u8);
        }

        return !line.IsEmpty;
    }

    public int WordsLeftOnLine()
    {
        var start = Position;
        var line = RestOfLine();
        Position = start;
        var words = 0;
        for (var i = 0; i < line.Length && line[i] != '#'; i++)
        {
            if (!IsBlank(line[i]) && (i == 0 || IsBlank(line[i - 1])))
                words++;
        }

        return words;
    }

    public ReadOnlySpan<byte> Bytes(int count, string expected)
    {
        if (count > content.Length - Position)
            throw CutOff(expected);
        _wordStart = Position;
        Position += count;
        return content.AsSpan(_wordStart, count);
    }

    public void SkipPast(string marker)
    {
        var bytes = Encoding.UTF8.GetBytes(marker);
        var offset = content.AsSpan(Position).IndexOf(bytes);
        Position += offset >= 0 ? offset + bytes.Length : throw CutOff(Quote(bytes));
    }

    public InputException Error(string problem) => Error(problem, _wordStart);

    public InputException Error(string problem, int? mark) =>
        new(problem, fileName, IsBinary || mark is null ? null : LineAt(mark.Value));

    public InputException Unexpected(ReadOnlySpan<byte> word, string expected)
    {
        if (AtEnd)
            return CutOff(expected);
        var remedy = word.Contains((byte)',') ? "Write numbers with a decimal point, between blanks." : "Save the mesh again.";
        return Error($"expected {expected} but found {Quote(word)}. {remedy}");
    }

    private InputException CutOff(string expected) => Error(
        $"the file is cut off: it ends where {expected} should be. Save or copy it again.",
        content.AsSpan().TrimEnd(" \t\r\n"u8).Length);

    public static bool TryParseReal(ReadOnlySpan<byte> word, out double value)
    {
        if (Utf8Parser.TryParse(word, out value, out var used) && used == word.Length)
            return double.IsFinite(value);
        if (word.Length > LongestNumber)
            return false;

        // Fortran marks a double's exponent with D.
        Span<byte> copy = stackalloc byte[word.Length];
        return Ascii.ToUpper(word, copy, out _) == OperationStatus.Done && TryParseFortran(copy, out value);
    }

    private static bool TryParseFortran(Span<byte> word, out double value)
    {
        word.Replace((byte)'D', (byte)'E');
        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    private static bool IsBlank(byte value) => value is (byte)' ' or (>= (byte)'\t' and <= (byte)'\r') or 0x1A;

    private Range FindWord()
    {
        var start = Position;
        while (start < content.Length && (IsBlank(content[start]) || content[start] == '#'))
        {
            var skip = content[start] == '#' ? content.AsSpan(start).IndexOfAny((byte)'\n', (byte)'\r') : 1;
            start = skip < 0 ? content.Length : start + skip;
        }

        var end = start;
        while (end < content.Length && !IsBlank(content[end]))
            end++;
        return start..end;
    }

    private int LineAt(int mark)
    {
        var before = content.AsSpan(0, mark);
        return 1 + before.Count(before.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r');
    }
}
