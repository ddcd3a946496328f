using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Text;

/// <summary>One pass over the text of a Matrix Market file.</summary>
internal ref struct MatrixMarketParser(ReadOnlySpan<byte> text, string fileName)
{
    public const string Banner = "%MatrixMarket";

    private const string CutOff = "so it was cut off. Copy or write it again.";

    /// <summary>PETSc's viewer writes a few lines of its own above the banner.</summary>
    private const int PreambleLines = 10;

    /// <summary>Squares of anything larger could overflow.</summary>
    private const double Largest = 1e100;

    private ReadOnlySpan<byte> _rest = text;
    private ReadOnlySpan<byte> _line;
    private int _number;
    private bool _hasLineEnd;
    private bool _isPattern;

    /// <summary>The factor of an entry's mirror image: 0 in a general matrix.</summary>
    private int _mirror;

    /// <summary>The length, without its sign, that all values so far have; −1 if they differ.</summary>
    private int _width;

    public Matrix<double> Read()
    {
        var (isVector, isArray) = ReadBanner();
        if (!NextEntry())
            throw Fault($"the file ends before the line of sizes, {CutOff}");
        var (rows, columns) = (Whole("the number of rows", 1, MatrixMarket.MaxSide), 1);
        if (!isVector)
            columns = Whole("the number of columns", 1, MatrixMarket.MaxSide);
        if (_mirror != 0 && rows != columns)
            throw Fault($"the matrix is {rows} × {columns}, but a symmetric one is square. Write general in the banner.");
        var count = !isArray ? Whole("the number of entries", 0, MatrixMarket.MaxEntries / (1 + Math.Abs(_mirror)))
            : _mirror == 0 ? (long)rows * columns
            : (long)rows * (rows + _mirror) / 2;
        EndLine("the line of sizes");
        if (isArray && (long)rows * columns > MatrixMarket.MaxEntries)
            throw Fault($"the matrix is {rows} × {columns}, past the limit of {MatrixMarket.MaxEntries:N0} entries. Use a smaller one.");

        // Nothing is allocated for entries that the file has no room for.
        if (count > (_rest.Length + 1) / 2)
            throw new InputException($"the file is too short for its {count:N0} entries, {CutOff}", fileName);
        var matrix = isArray ? ReadArray(rows, columns, count) : ReadCoordinates(rows, columns, (int)count, isVector);
        return !NextEntry() ? matrix : throw Fault($"the sizes promise {count:N0} entries, and this is one more. Correct the sizes.");
    }

    private static string Quote(ReadOnlySpan<byte> word) =>
        $"'{string.Concat(Encoding.UTF8.GetString(word[..Math.Min(word.Length, 40)]).Select(c => char.IsControl(c) ? '?' : c))}'";

    private (bool IsVector, bool IsArray) ReadBanner()
    {
        while (_number < PreambleLines && NextLine())
        {
            var words = Encoding.Latin1.GetString(_line[..Math.Min(_line.Length, 200)]).ToLowerInvariant()
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is not [var first, ..] || !first.EndsWith(Banner, StringComparison.OrdinalIgnoreCase))
                continue;
            if (words.Contains("complex"))
                throw Fault("the entries are complex. Pose the problem in real numbers, as [[Re, −Im], [Im, Re]].");
            if (words is not [_, "matrix" or "vector", "coordinate" or "array",
                "real" or "double" or "integer" or "unsigned-integer" or "pattern",
                "general" or "symmetric" or "hermitian" or "skew-symmetric"] || words is [_, _, "array", "pattern", _])
            {
                throw Fault($"the banner is {Quote(_line[first.Length..].Trim(" \t"u8))}, but must be matrix; coordinate or array; "
                    + "real, integer or pattern; and general, symmetric or skew-symmetric.");
            }

            (_isPattern, _mirror) = (words[3] == "pattern", words[4] switch { "general" => 0, "skew-symmetric" => -1, _ => 1 });
            return (words[1] == "vector", words[2] == "array");
        }

        throw new InputException(
            "this is no Matrix Market file: it does not start with a line such as %%MatrixMarket matrix coordinate real general. "
            + "Save the matrix with scipy.io.mmwrite, or with mmwrite in MATLAB.",
            fileName, 1);
    }

    [MethodImpl(Vectors.Hot)]
    private Matrix<double> ReadArray(int rows, int columns, long count)
    {
        var (values, read) = (new double[rows * columns], 0);
        for (var j = 0; j < columns; j++)
        {
            for (var i = _mirror == 0 ? 0 : _mirror > 0 ? j : j + 1; i < rows; i++)
            {
                RequireEntry(read++, count);
                values[(j * rows) + i] = Value();
                if (_mirror != 0)
                    values[(i * rows) + j] = _mirror * values[(j * rows) + i];
                EndLine("a line of an array, which holds one value, column after column,");
            }
        }

        return Matrix<double>.Build.Dense(rows, columns, values);
    }

    [MethodImpl(Vectors.Hot)]
    private Matrix<double> ReadCoordinates(int rows, int columns, int count, bool isVector)
    {
        var (builder, side) = (new SparseBuilder(rows, columns, (1 + Math.Abs(_mirror)) * count), 0);
        for (var read = 0; read < count; read++)
        {
            RequireEntry(read, count);
            var (i, j) = (Index("the row", rows), isVector ? 0 : Index("the column", columns));
            var value = _isPattern ? 1 : Value();
            EndLine("an entry");
            builder.Add(i, j, value);
            if (_mirror == 0 || i == j)
                continue;
            if (side == Math.Sign(j - i))
                throw Fault("a symmetric file holds one triangle, but this one has entries in both. Write general in the banner.");
            side = Math.Sign(i - j);
            builder.Add(j, i, _mirror * value);
        }

        return builder.Build().ToMathNet();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RequireEntry(int read, long count)
    {
        if (!NextEntry())
            throw Fault($"the file ends after {read:N0} of its {count:N0} entries, {CutOff}");
    }

    [MethodImpl(Vectors.Hot)]
    private bool NextLine()
    {
        if (_rest.IsEmpty)
            return false;
        var end = _rest.IndexOf((byte)'\n');
        _line = end < 0 ? _rest : _rest[..end];
        _rest = end < 0 ? default : _rest[(end + 1)..];
        (_number, _hasLineEnd) = (_number + 1, end >= 0);
        return true;
    }

    /// <summary>Moves to the next line that is neither blank nor a comment.</summary>
    [MethodImpl(Vectors.Hot)]
    private bool NextEntry()
    {
        while (NextLine())
        {
            SkipBlanks();
            if (_line is not ([] or [(byte)'%', ..]))
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipBlanks()
    {
        while (_line is [(byte)' ' or (byte)'\t' or (byte)'\r', ..])
            _line = _line[1..];
    }

    [MethodImpl(Vectors.Hot)]
    private ReadOnlySpan<byte> Word(string what)
    {
        SkipBlanks();
        var end = _line.IndexOfAny((byte)' ', (byte)'\t', (byte)'\r');
        var word = end < 0 ? _line : _line[..end];
        _line = _line[word.Length..];
        return !word.IsEmpty ? word
            : throw Fault(_rest.IsEmpty ? $"the file ends before {what}, {CutOff}" : $"{what} is missing. Write the file again.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndLine(string what)
    {
        SkipBlanks();
        if (_line is not ([] or [(byte)'%', ..]))
            throw Fault($"{what} goes on with {Quote(_line)}. Check that the banner names the file's form.");
    }

    private int Whole(string what, int least, int limit)
    {
        var word = Word(what);
        if (!double.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var number) || !(number >= least))
            throw Fault($"{what} is {Quote(word)}, but must be a whole number from {least}.");
        return number <= limit ? (int)number : throw Fault($"{what} is {Quote(word)}, past the limit of {limit:N0}. Use a smaller matrix.");
    }

    [MethodImpl(Vectors.Hot)]
    private int Index(string what, int size)
    {
        var word = Word(what);
        return Utf8Parser.TryParse(word, out int index, out var used) && used == word.Length && index >= 1 && index <= size ? index - 1
            : throw Fault($"{what} is {Quote(word)}, but must be a whole number from 1 to {size}. Matrix Market counts from 1.");
    }

    [MethodImpl(Vectors.Hot)]
    private double Value()
    {
        var word = Word("the value");
        if (!(Utf8Parser.TryParse(word, out double value, out var used) && used == word.Length))
            value = FortranValue(word);
        if (!(Math.Abs(value) <= Largest))
        {
            throw Fault(double.IsFinite(value) ? $"the entry {Quote(word)} is past the limit of 1e100. Choose other units."
                : $"the entry {Quote(word)} is not a finite number. Write a plain one, such as -1.25e-3.");
        }

        // A cut in the very last number leaves the count right. It shows only as a last line with no end, shorter than all others.
        var width = word[0] == '-' ? word.Length - 1 : word.Length;
        if (width < _width && _width > 8 && !_hasLineEnd && _line.IsEmpty)
            throw Fault($"the file ends within its last entry, {Quote(word)}, so it was cut off. If it is whole, add a line break.");
        _width = _width == 0 || _width == width ? width : -1;
        return value;
    }

    private static double FortranValue(ReadOnlySpan<byte> word) => word.Length < 100 && double.TryParse(
        Encoding.UTF8.GetString(word).Replace('D', 'e').Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        ? value
        : double.NaN;

    private readonly InputException Fault(string problem) => new(problem, fileName, _number);
}
