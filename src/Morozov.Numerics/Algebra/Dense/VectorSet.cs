using System.Runtime.CompilerServices;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>A growing list of vectors of one length: the columns of a tall matrix Q.</summary>
internal sealed unsafe class VectorSet(int length)
{
    // Chunks let the set grow without copying, and bound the number of streams that a product reads at once.
    private const int Chunk = 16;

    /// <summary>
    /// A strip of a panel this tall stays in the second-level cache, and is long enough for the processor to foresee the vectors that
    /// meet it. A thread is worth waking for so many entries of Q.
    /// </summary>
    private const int StripRows = 2048, PieceEntries = 200_000;

    /// <summary>The same for a strip of one vector.</summary>
    private const int LongStrip = 4 * StripRows;

    /// <summary>So many coordinates are recombined together.</summary>
    private const int Slab = 4 * Panel.Width;

    private readonly List<double[]> _chunks = [];

    public int Length => length;

    public int Count { get; private set; }

    public long Bytes => (long)_chunks.Count * Chunk * length * sizeof(double);

    /// <summary>An even number where there are several, so that two threads finish together.</summary>
    private int Strips => length <= StripRows ? 1 : 2 * (1 + (length / (2 * StripRows)));

    public Span<double> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_chunks[index / Chunk], index % Chunk * length, length);
    }

    /// <summary>Empties the set and keeps its memory.</summary>
    public void Clear() => Count = 0;

    /// <summary>The first vectors, mostly in the same memory. Adding to either set does not change the other.</summary>
    public VectorSet Prefix(int count)
    {
        var prefix = new VectorSet(length) { Count = count / Chunk * Chunk };
        prefix._chunks.AddRange(_chunks.GetRange(0, count / Chunk));
        while (prefix.Count < count)
            this[prefix.Count].CopyTo(prefix.Add());
        return prefix;
    }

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
        for (int lane = 0, taken; lane < count; lane += taken)
        {
            var first = Count;
            taken = Math.Min(count - lane, Chunk - (first % Chunk));
            while (Count < first + taken)
                Add();
            fixed (double* source = panel.Slice(0, length), target = this[first])
                Transposition.Copy(source + lane, Panel.Width, length, taken, target, length);
        }
    }

    /// <summary>Fills the lanes with the vectors from <paramref name="first"/> on, then with zeros. Returns how many there were.</summary>
    public int Load(int first, Panel panel)
    {
        var count = Math.Min(Panel.Width, Count - first);
        if (count < Panel.Width || panel.Rows > length)
            panel.Values.Clear();
        for (int lane = 0, taken; lane < count; lane += taken)
        {
            taken = Math.Min(count - lane, Chunk - ((first + lane) % Chunk));
            fixed (double* source = this[first + lane], target = panel.Slice(0, length))
                Transposition.Copy(source, length, taken, length, target + lane, Panel.Width);
        }

        return count;
    }

    /// <summary>Lets a function change the vectors, a panel at a time, on any threads.</summary>
    public void Transform(Action<Panel> change, CancellationToken cancellation)
    {
        var panels = new Pool<Panel>(() => new Panel(length));
        SharedLoop.For((Count + Chunk - 1) / Chunk, chunk =>
        {
            cancellation.ThrowIfCancellationRequested();
            using var loan = panels.Rent();
            var count = Load(chunk * Chunk, loan.Item);
            change(loan.Item);
            Transposition.FromLanes(loan.Item.Values, length, _chunks[chunk].AsSpan(0, count * length));
        });
    }

    /// <summary>Empties the set, and yields what it held in one panel after another. No more may be added than has been yielded.</summary>
    public IEnumerable<Panel> Drain()
    {
        var (panel, count) = (new Panel(length), Count);
        Clear();
        for (var first = 0; first < count; first += Chunk)
        {
            Transposition.ToLanes(_chunks[first / Chunk].AsSpan(0, Math.Min(Chunk, count - first) * length), length, panel.Values);
            yield return panel;
        }
    }

    /// <summary>target += Q × coefficients.</summary>
    public void AddCombination(ReadOnlySpan<double> coefficients, Span<double> target)
    {
        fixed (double* weights = coefficients, sum = target)
        {
            if ((long)coefficients.Length * target.Length < 2 * PieceEntries || target.Length < 2 * LongStrip)
                AddRows(coefficients, target, 0);
            else
                ShareRows(weights, coefficients.Length, sum, target.Length);
        }
    }

    /// <summary>Qᵀ × vector.</summary>
    public double[] Dots(double[] vector)
    {
        var (products, each) = (new double[Count], 1 + (PieceEntries / Math.Max(1, length)));
        SharedLoop.For((Count + each - 1) / each, piece =>
        {
            for (var j = piece * each; j < Math.Min(Count, (piece + 1) * each); j++)
                products[j] = Vectors.Dot(this[j], vector);
        });
        return products;
    }

    /// <summary>target += Q × coefficients, lane by lane, over the first <paramref name="count"/> vectors.</summary>
    public void AddCombination(Panel coefficients, int count, Panel target)
    {
        var pieces = (int)Math.Min(Strips, 1 + ((long)count * length / PieceEntries));
        if (pieces == 1)
            AddStrips(coefficients, count, target, 0, 1);
        else
            ShareStrips(coefficients, count, target, pieces);
    }

    /// <summary>products = Qᵀ × panel, over the first <paramref name="count"/> vectors.</summary>
    public void Dots(Panel panel, int count, Panel products)
    {
        products.Slice(0, count).Clear();
        var vectors = Chunk * (1 + (PieceEntries / Math.Max(1, Chunk * length)));
        if (count <= vectors)
            AddDots(panel, 0, count, products);
        else
            ShareDots(panel, count, products, vectors);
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

    /// <summary>The first vectors become combinations of all, one for each row of <paramref name="weights"/>.</summary>
    public void Recombine(ReadOnlySpan<double> weights, CancellationToken cancellation)
    {
        var count = weights.Length / Math.Max(1, Count);
        Recombine(PackedMatrix.Of(weights, count, Count), Indices.All(Count), Indices.All(count), .., cancellation);
    }

    /// <summary>In some coordinates, each target becomes its row's combination of what the sources were.</summary>
    public void Recombine(PackedMatrix weights, int[] sources, int[] targets, Range coordinates, CancellationToken cancellation)
    {
        var (start, count) = coordinates.GetOffsetAndLength(length);
        SharedLoop.For((count + Slab - 1) / Slab, slab =>
        {
            cancellation.ThrowIfCancellationRequested();
            RecombineSlab(weights, sources, targets, start + (slab * Slab), Math.Min(Slab, count - (slab * Slab)));
        });
    }

    /// <summary>The coordinates are the lanes, so nothing is transposed.</summary>
    [MethodImpl(Vectors.Hot)]
    private void RecombineSlab(PackedMatrix weights, int[] sources, int[] targets, int start, int count)
    {
        var panels = Panel.RoundUp(count) / Panel.Width;
        using var room = new Scratch(((sources.Length + targets.Length) * panels * Panel.Width) + Panel.Width);
        fixed (double* unaligned = room.Values)
        {
            var x = new Span<double>(Panel.Aligned(unaligned), room.Values.Length - Panel.Width);
            var y = x[(sources.Length * panels * Panel.Width)..];
            if (count % Panel.Width != 0)
                x.Slice((panels - 1) * sources.Length * Panel.Width, sources.Length * Panel.Width).Clear();
            for (var j = 0; j < sources.Length; j++)
            {
                var entries = this[sources[j]].Slice(start, count);
                for (var i = 0; i < count; i += Panel.Width)
                    entries.Slice(i, Math.Min(Panel.Width, count - i)).CopyTo(x[((i * sources.Length) + (j * Panel.Width))..]);
            }

            weights.Multiply(x, y, panels);
            for (var j = 0; j < targets.Length; j++)
            {
                var entries = this[targets[j]].Slice(start, count);
                for (var i = 0; i < count; i += Panel.Width)
                    y.Slice((i * targets.Length) + (j * Panel.Width), Math.Min(Panel.Width, count - i)).CopyTo(entries[i..]);
            }
        }
    }

    // A closure is allocated where its method begins, so small products stay clear of these three.
    private void ShareRows(double* coefficients, int count, double* target, int rows) => SharedLoop.For(
        (rows + LongStrip - 1) / LongStrip,
        piece =>
        {
            var top = piece * LongStrip;
            AddRows(new(coefficients, count), new(target + top, Math.Min(LongStrip, rows - top)), top);
        });

    private void ShareStrips(Panel coefficients, int count, Panel target, int pieces) =>
        SharedLoop.For(pieces, piece => AddStrips(coefficients, count, target, piece, pieces));

    private void ShareDots(Panel panel, int count, Panel products, int each) => SharedLoop.For(
        (count + each - 1) / each, piece => AddDots(panel, piece * each, Math.Min(count, (piece + 1) * each), products));

    private void AddRows(ReadOnlySpan<double> coefficients, Span<double> strip, int top)
    {
        var j = 0;
        for (; j + 4 <= coefficients.Length; j += 4)
            Vectors.AddFour(strip, coefficients.Slice(j, 4), _chunks[j / Chunk].AsSpan((j % Chunk * length) + top), length);
        for (; j < coefficients.Length; j++)
            Vectors.AddScaled(strip, coefficients[j], this[j][top..]);
    }

    private void AddDots(Panel panel, int first, int end, Panel products)
    {
        for (; first < end; first += Chunk)
        {
            var rows = Math.Min(Chunk, end - first);
            Kernels.MultiplyAdd(_chunks[first / Chunk], rows, length, panel.Values, products.Slice(first, rows));
        }
    }

    private void AddStrips(Panel coefficients, int count, Panel target, int piece, int pieces)
    {
        var rows = Panel.RoundUp((length + Strips - 1) / Strips);
        fixed (double* x = coefficients.Slice(0, count), c = target.Slice(0, length))
        {
            for (var top = piece * rows; top < length; top += pieces * rows)
            {
                for (var first = 0; first < count; first += Chunk)
                {
                    fixed (double* q = _chunks[first / Chunk])
                    {
                        var part = new Strided(q + top, Math.Min(rows, length - top), 1, Math.Min(Chunk, count - first), length);
                        Kernels.MultiplyAdd(part, x + (first * Panel.Width), c + ((nint)top * Panel.Width));
                    }
                }
            }
        }
    }
}
