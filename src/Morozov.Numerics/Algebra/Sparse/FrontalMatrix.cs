using System.Numerics;
using System.Runtime.CompilerServices;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// The dense upper triangle in which one supernode after another is eliminated. It is stored in strips as wide as a panel, which
/// the kernels read as they lie. The pivots' rows and the update below them are kept apart, and the update's columns begin a strip.
/// Whole tiles spill below the diagonal and past the last row, where nothing is read.
/// </summary>
internal sealed unsafe class FrontalMatrix(FrontArena arena, CancellationToken cancellation) : IDisposable
{
    private const int Strip = Panel.Width;
    private const int Tile = Kernels.TileRows;

    // A block of multipliers stays in the second-level cache, and a slab of one strip in the first.
    private const int BlockRows = 64;
    private const int Slab = 192;
    private const int StripsInPiece = 8;
    private const int LeastSharedRows = 256;

    private readonly double* _triangle = arena.Allocate(BlockRows * BlockRows);
    private double* _pivots;
    private double* _update;
    private double* _reciprocals;
    private nint _pivotStride;
    private int _width;
    private int _below;
    private int _ownStrips;
    private int _strips;

    public void Dispose()
    {
        arena.Free(_triangle);
        arena.Free(_pivots);
        arena.Free(_update);
    }

    /// <summary>Starts a front of zeros, whose first <paramref name="width"/> rows are to be eliminated.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Begin(int size, int width)
    {
        (_width, _below, _ownStrips) = (width, size - width, Pieces(width, Strip));
        (_strips, _pivotStride) = (_ownStrips + Pieces(_below, Strip), Pieces(width, Tile) * Tile * Strip);
        _update = _below == 0 ? null : arena.Allocate(UpdateStart(_strips - _ownStrips));
        _pivots = arena.Allocate(_strips * _pivotStride);
        Share(Pieces(_strips, StripsInPiece), this, static (front, piece) => front.Clear(piece));
    }

    /// <summary>Sets an entry in a pivot's row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int row, int column, double value) => PivotColumn(column)[row * Strip] = value;

    /// <summary>Adds a child's update, given the places of its rows in this front.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Absorb(nint update, ReadOnlySpan<int> places)
    {
        var pivotRows = 0;
        while (pivotRows < places.Length && places[pivotRows] < _width)
            pivotRows++;
        fixed (int* start = places)
        {
            var child = new Child(this, (double*)update, start, places.Length, pivotRows);
            Share(Pieces(places.Length, BlockRows), child, static (child, piece) => child.Front.Absorb(child, piece));
        }
    }

    /// <summary>
    /// Writes −L below the diagonal, column after column, and the reciprocals of the pivots. Returns the update, for the caller to free.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public nint Eliminate(double* columns, double* reciprocals)
    {
        _reciprocals = reciprocals;
        for (var first = 0; first < _width; first += BlockRows)
        {
            var (firstStrip, endStrip) = (first / Strip, Math.Min(_ownStrips, (first + BlockRows) / Strip));
            SolveRows(first, firstStrip, endStrip);
            Share(Pieces(_strips - endStrip, StripsInPiece), new Rows(this, first, endStrip), static (rows, piece) =>
            {
                var strip = rows.FirstStrip + (piece * StripsInPiece);
                rows.Front.SolveRows(rows.First, strip, Math.Min(rows.Front._strips, strip + StripsInPiece));
            });
        }

        var pieces = Pieces(_below, BlockRows) + Pieces(_width, BlockRows);
        Share(pieces, new Output(this, columns), static (output, piece) => output.Front.Finish(piece, output.Columns));
        var update = (nint)_update;
        arena.Free(_pivots);
        _update = _pivots = null;
        return update;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pieces(int count, int each) => (count + each - 1) / each;

    /// <summary>Each strip of an update reaches down to the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint UpdateStart(nint strip) => strip * (strip + 1) * (Strip * Strip / 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* UpdateColumn(double* update, int column) => update + UpdateStart(column >> 4) + (column & (Strip - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* PivotColumn(int column)
    {
        var place = column < _width ? column : column - _width + (_ownStrips * Strip);
        return _pivots + ((place >> 4) * _pivotStride) + (place & (Strip - 1));
    }

    /// <summary>The many small fronts neither allocate a closure nor look for threads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Share<T>(int count, T state, Action<T, int> piece)
    {
        if (_width + _below >= LeastSharedRows)
        {
            ShareWithTeam(count, state, piece);
            return;
        }

        for (var index = 0; index < count; index++)
            piece(state, index);
    }

    private void ShareWithTeam<T>(int count, T state, Action<T, int> piece) => SharedLoop.For(count, index =>
    {
        cancellation.ThrowIfCancellationRequested();
        piece(state, index);
    });

    [MethodImpl(Vectors.Hot)]
    private void Clear(int piece)
    {
        for (var strip = piece * StripsInPiece; strip < Math.Min(_strips, (piece + 1) * StripsInPiece); strip++)
        {
            new Span<double>(_pivots + (strip * _pivotStride), (int)Math.Min(_pivotStride, (strip + 1) * Strip * Strip)).Clear();
            if (strip - _ownStrips is >= 0 and var lower)
                new Span<double>(_update + UpdateStart(lower), (lower + 1) * Strip * Strip).Clear();
        }
    }

    /// <summary>Adds a block of the child's columns, four at a time down to the diagonal.</summary>
    [MethodImpl(Vectors.Hot)]
    private void Absorb(in Child child, int piece)
    {
        var places = child.Places;
        var (j, end) = (piece * BlockRows, Math.Min(child.Size, (piece + 1) * BlockRows));
        while (j < end)
        {
            var (count, shared) = end - j >= 4 ? (4, j + 1) : (1, 0);
            if (count == 4)
            {
                var source = UpdateColumn(child.Update, j);
                var (a, b, c, d) = (places[j], places[j + 1], places[j + 2], places[j + 3]);
                var split = Math.Min(shared, child.PivotRows);
                AddRows(source, places, 0, split, PivotColumn(a), PivotColumn(b), PivotColumn(c), PivotColumn(d));
                if (shared > split)
                    AddRows(source, places, split, shared, LowerColumn(a), LowerColumn(b), LowerColumn(c), LowerColumn(d));
            }

            for (var last = j + count; j < last; j++)
            {
                double* source = UpdateColumn(child.Update, j), upper = PivotColumn(places[j]), lower = LowerColumn(places[j]);
                for (nint i = shared; i <= j; i++)
                    (i < child.PivotRows ? upper : lower)[places[i] * Strip] += source[i * Strip];
            }
        }
    }

    /// <summary>Where a column of the update would begin if it had the pivots' rows too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* LowerColumn(int column) => UpdateColumn(_update, column - _width) - (_width * Strip);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRows(double* source, int* places, nint first, nint end, double* a, double* b, double* c, double* d)
    {
        for (source += first * Strip; first < end; first++, source += Strip)
        {
            var row = (nint)places[first] * Strip;
            a[row] += source[0];
            b[row] += source[1];
            c[row] += source[2];
            d[row] += source[3];
        }
    }

    /// <summary>Turns a block of the pivots' rows into those of DLᵀ, in some strips. The strips on the diagonal must come first.</summary>
    [MethodImpl(Vectors.Hot)]
    private void SolveRows(int first, int firstStrip, int endStrip)
    {
        var end = Math.Min(_width, first + BlockRows);
        if (first > 0)
            SubtractProducts(first, end, first, firstStrip, endStrip, isUpdate: false);
        for (var strip = firstStrip; strip < endStrip; strip++)
        {
            var rows = _pivots + (strip * _pivotStride);
            var diagonal = strip * Strip;
            for (var top = first; top < Math.Min(end, diagonal + Strip); top += Tile)
            {
                var multipliers = _triangle + ((top - first) * BlockRows);
                if (top >= diagonal)
                    Pack(top, first, top, multipliers);
                if (top > first)
                    Kernels.MultiplyAddTile(multipliers, top - first, rows + (first * Strip), rows + (top * Strip));
                multipliers += (top - first) * Tile;
                for (var j = top; j < Math.Min(end, top + Tile); j++)
                {
                    Kernels.MultiplyAddRow(multipliers + j - top, j - top, rows + (top * Strip), rows + (j * Strip));
                    if (top < diagonal)
                        continue;
                    if (!double.IsFinite(_reciprocals[j] = 1 / rows[(j * Strip) + j - diagonal]))
                        throw new ArithmeticException("A matrix of the problem is singular to working precision.");
                    Pack(top, j, j + 1, multipliers + ((j - top) * Tile));
                }
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void Finish(int piece, double* columns)
    {
        var (first, updated) = (piece * BlockRows, Pieces(_below, BlockRows) * BlockRows);
        if (first < updated)
            SubtractProducts(first, Math.Min(_below, first + BlockRows), _width, first / Strip, _strips - _ownStrips, isUpdate: true);
        else
            WriteColumns(first - updated, Math.Min(_width, first - updated + BlockRows), columns);
    }

    /// <summary>Takes L D Lᵀ over the first pivots from a block of rows. An update counts its own rows and strips.</summary>
    [MethodImpl(Vectors.Hot)]
    [SkipLocalsInit]
    private void SubtractProducts(int first, int end, int pivots, int firstStrip, int endStrip, bool isUpdate)
    {
        var (skipped, slab) = (isUpdate ? _ownStrips : 0, Pieces(pivots, Pieces(pivots, Slab)));
        var room = stackalloc double[((end - first + Tile) * slab) + Tile];
        var multipliers = Panel.Aligned(room);
        for (var k = 0; k < pivots; k += slab)
        {
            var inner = Math.Min(slab, pivots - k);
            for (var top = first; top < end; top += Tile)
                Pack((skipped * Strip) + top, k, k + inner, multipliers + ((top - first) * inner));
            for (var strip = firstStrip; strip < endStrip; strip++)
            {
                var source = _pivots + ((skipped + strip) * _pivotStride);
                var target = isUpdate ? _update + UpdateStart(strip) : source;
                for (var top = first; top < Math.Min(end, (strip + 1) * Strip); top += Tile)
                    Kernels.MultiplyAddTile(multipliers + ((top - first) * inner), inner, source + (k * Strip), target + (top * Strip));
            }
        }
    }

    /// <summary>The multipliers −L of one tile of rows, which are the columns from <paramref name="place"/> on, for some pivots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pack(int place, int first, int end, double* multipliers)
    {
        var row = _pivots + ((place >> 4) * _pivotStride) + (place & (Strip - 1)) + (first * Strip);
        for (var k = first; k < end; k++, row += Strip, multipliers += Tile)
            Scale(row, -_reciprocals[k], multipliers, Tile);
    }

    [MethodImpl(Vectors.Hot)]
    [SkipLocalsInit]
    private void WriteColumns(int first, int end, double* columns)
    {
        var size = _width + _below;
        var column = stackalloc double[size + Strip];
        for (var j = first; j < end; j++)
        {
            for (var strip = j / Strip; strip < _strips; strip++)
            {
                var start = strip < _ownStrips ? strip * Strip : _width + ((strip - _ownStrips) * Strip);
                Scale(_pivots + (strip * _pivotStride) + (j * Strip), -_reciprocals[j], column + start, Strip);
            }

            new Span<double>(column + j + 1, size - j - 1).CopyTo(new Span<double>(columns + Supernodes.ColumnStart(size, j), size));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(double* source, double factor, double* target, int count)
    {
        for (var i = 0; i < count; i += Vector<double>.Count)
            (Vector.Load(source + i) * factor).Store(target + i);
    }

    private readonly record struct Rows(FrontalMatrix Front, int First, int FirstStrip);

    private readonly struct Output(FrontalMatrix front, double* columns)
    {
        public readonly FrontalMatrix Front = front;
        public readonly double* Columns = columns;
    }

    private readonly struct Child(FrontalMatrix front, double* update, int* places, int size, int pivotRows)
    {
        public readonly FrontalMatrix Front = front;
        public readonly double* Update = update;
        public readonly int* Places = places;
        public readonly int Size = size;
        public readonly int PivotRows = pivotRows;
    }
}
