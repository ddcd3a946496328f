using System.Runtime.CompilerServices;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>A growing list of vectors of one length: the columns of a tall matrix Q.</summary>
internal sealed unsafe class VectorSet(int length)
{
    // Chunks let the set grow without copying, and bound the number of streams that a product reads at once.
    private const int Chunk = 16;

    /// <summary>
    /// A strip of a panel this tall stays in the first-level cache, and a thread is worth waking for so many entries of Q.
    /// </summary>
    private const int StripRows = 256, PieceEntries = 200_000;

    private readonly List<double[]> _chunks = [];

    public int Length => length;

    public int Count { get; private set; }

    public long Bytes => (long)_chunks.Count * Chunk * length * sizeof(double);

    public Span<double> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_chunks[index / Chunk], index % Chunk * length, length);
    }

    /// <summary>Empties the set and keeps its memory.</summary>
    public void Clear() => Count = 0;

    /// <summary>Appends a vector for the caller to fill: it may hold an earlier vector's values.</summary>
    public Span<double> Add()
    {
        if (Count == _chunks.Count * Chunk)
            _chunks.Add(HugePages.Array<double>(Chunk * length));
        return this[Count++];
    }

    public void Add(VectorSet others)
    {
        for (var j = 0; j < others.Count; j++)
            others[j].CopyTo(Add());
    }

    /// <summary>Appends the first <paramref name="count"/> lanes.</summary>
    public void Add(Panel panel, int count)
    {
        for (var lane = 0; lane < count; lane++)
            panel.GetLane(lane, Add());
    }

    /// <summary>Fills the lanes with the vectors from <paramref name="first"/> on, then with zeros. Returns how many there were.</summary>
    public int Load(int first, Panel panel)
    {
        var count = Math.Min(Panel.Width, Count - first);
        panel.Values.Clear();
        for (var lane = 0; lane < count; lane++)
            panel.SetLane(lane, this[first + lane]);
        return count;
    }

    /// <summary>target += Q × coefficients.</summary>
    [MethodImpl(Vectors.Hot)]
    public void AddCombination(ReadOnlySpan<double> coefficients, Span<double> target)
    {
        var j = 0;
        for (; j + 4 <= coefficients.Length; j += 4)
            Vectors.AddFour(target, coefficients.Slice(j, 4), _chunks[j / Chunk].AsSpan(j % Chunk * length, 4 * length));
        for (; j < coefficients.Length; j++)
            Vectors.AddScaled(target, coefficients[j], this[j]);
    }

    /// <summary>target += Q × coefficients, lane by lane, over the first <paramref name="count"/> vectors.</summary>
    public void AddCombination(Panel coefficients, int count, Panel target)
    {
        var rows = Math.Max(StripRows, PieceEntries / Math.Max(1, count) / StripRows * StripRows);
        SharedLoop.For((length + rows - 1) / rows, piece =>
        {
            for (var top = piece * rows; top < Math.Min(length, (piece + 1) * rows); top += StripRows)
                AddStrip(coefficients, count, target.Slice(top, Math.Min(StripRows, length - top)), top);
        });
    }

    /// <summary>products = Qᵀ × panel, over the first <paramref name="count"/> vectors.</summary>
    public void Dots(Panel panel, int count, Panel products)
    {
        products.Slice(0, count).Clear();
        var vectors = Chunk * (1 + (PieceEntries / Math.Max(1, Chunk * length)));
        SharedLoop.For((count + vectors - 1) / vectors, piece =>
        {
            for (var first = piece * vectors; first < Math.Min(count, (piece + 1) * vectors); first += Chunk)
            {
                var rows = Math.Min(Chunk, count - first);
                Kernels.MultiplyAdd(_chunks[first / Chunk], rows, length, panel.Values, products.Slice(first, rows));
            }
        });
    }

    /// <summary>The same over all vectors, for several panels, which then share each pass of the vectors through the cache.</summary>
    public void Dots(ReadOnlySpan<(Panel Panel, Panel Products)> pairs)
    {
        for (var first = 0; first < Count; first += Chunk)
        {
            var rows = Math.Min(Chunk, Count - first);
            foreach (var (panel, products) in pairs)
            {
                products.Slice(first, rows).Clear();
                Kernels.MultiplyAdd(_chunks[first / Chunk], rows, length, panel.Values, products.Slice(first, rows));
            }
        }
    }

    /// <summary>
    /// The symmetric matrix Qᵀ F Q, row by row, where <paramref name="form"/> writes F × its first argument to its second.
    /// </summary>
    public double[] Project(Action<Panel, Panel> form, CancellationToken cancellation)
    {
        var matrix = new double[Count * Count];
        Panel block = new(length), image = new(length), products = new(Count);
        for (var first = 0; first < Count; first += Panel.Width)
        {
            cancellation.ThrowIfCancellationRequested();
            var end = first + Load(first, block);
            form(block, image);
            Dots(image, end, products);
            for (var j = first; j < end; j++)
            {
                for (var i = 0; i <= j; i++)
                    matrix[(i * Count) + j] = matrix[(j * Count) + i] = products[i, j - first];
            }
        }

        return matrix;
    }

    /// <summary>Appends to <paramref name="target"/> one combination of these vectors for each row of <paramref name="weights"/>.</summary>
    public void Combine(ReadOnlySpan<double> weights, VectorSet target, CancellationToken cancellation)
    {
        Panel coefficients = new(Count), block = new(length);
        for (var first = 0; first * Count < weights.Length; first += Panel.Width)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = Math.Min(Panel.Width, (weights.Length / Count) - first);
            for (var lane = 0; lane < count; lane++)
                coefficients.SetLane(lane, weights.Slice((first + lane) * Count, Count));
            block.Values.Clear();
            AddCombination(coefficients, Count, block);
            target.Add(block, count);
        }
    }

    private void AddStrip(Panel coefficients, int count, Span<double> strip, int top)
    {
        fixed (double* x = coefficients.Slice(0, count), c = strip)
        {
            for (var first = 0; first < count; first += Chunk)
            {
                fixed (double* q = _chunks[first / Chunk])
                {
                    var part = new Strided(q + top, strip.Length / Panel.Width, 1, Math.Min(Chunk, count - first), length);
                    Kernels.MultiplyAdd(part, x + (first * Panel.Width), c);
                }
            }
        }
    }
}
