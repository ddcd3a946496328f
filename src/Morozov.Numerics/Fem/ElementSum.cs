using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Fem;

/// <summary>
/// Sums the local matrices of simplices into a sparse one. Threads share the simplices and then the rows, and each row takes its terms
/// in the simplices' order.
/// </summary>
internal sealed class ElementSum
{
    /// <summary>A thread is worth waking for so many simplices, or rows.</summary>
    private const int Piece = 4096;

    private readonly Simplex[] _simplices;
    private readonly int _corners;
    private readonly double[] _locals;

    /// <summary>The rows of the local matrices, sorted by their nodes, and where each node's begin.</summary>
    private readonly int[] _localRows, _starts;

    private ElementSum(int size, IReadOnlyList<Simplex> simplices)
    {
        (_simplices, _corners, _starts) = ([.. simplices], simplices.Count == 0 ? 0 : simplices[0].Count, new int[size + 1]);
        _locals = HugePages.Array<double>(checked(_corners * _corners * simplices.Count), isCleared: false);
        _localRows = HugePages.Array<int>(_corners * simplices.Count, isCleared: false);
        foreach (var simplex in _simplices)
        {
            for (var corner = 0; corner < _corners; corner++)
                _starts[simplex[corner]]++;
        }

        for (var node = 0; node < size; node++)
            _starts[node + 1] += _starts[node];
        for (int index = _simplices.Length - 1, row = _localRows.Length; index >= 0; index--)
        {
            for (var corner = _corners - 1; corner >= 0; corner--)
                _localRows[--_starts[_simplices[index][corner]]] = --row;
        }
    }

    /// <param name="size">The number of nodes.</param>
    /// <param name="simplices">All with one number of corners.</param>
    /// <param name="element">Writes the local matrix of a simplex, row by row. It is called from any threads.</param>
    public static SparseMatrix Of(int size, IReadOnlyList<Simplex> simplices, Action<int, Simplex, double[]> element)
    {
        var sum = new ElementSum(size, simplices);
        SharedLoop.For(Pieces(simplices.Count), piece => sum.Evaluate(piece * Piece, element));

        var (starts, marks) = (new int[size + 1], new Pool<int[]>(() => new int[size]));
        SharedLoop.For(Pieces(size), piece =>
        {
            using var loan = marks.Rent();
            for (var node = piece * Piece; node < Math.Min(size, (piece + 1) * Piece); node++)
                starts[node + 1] = sum.CountColumns(node, loan.Item);
        });
        for (var node = 0; node < size; node++)
            starts[node + 1] += starts[node];

        var matrix = new SparseMatrix(size, starts, HugePages.Array<int>(starts[size]), HugePages.Array<double>(starts[size]));
        SharedLoop.For(Pieces(size), piece =>
        {
            using var loan = marks.Rent();
            for (var node = piece * Piece; node < Math.Min(size, (piece + 1) * Piece); node++)
                sum.FillRow(node, matrix, loan.Item);
        });
        return matrix;
    }

    private static int Pieces(int count) => (count + Piece - 1) / Piece;

    private void Evaluate(int first, Action<int, Simplex, double[]> element)
    {
        var local = new double[_corners * _corners];
        for (var index = first; index < Math.Min(_simplices.Length, first + Piece); index++)
        {
            element(index, _simplices[index], local);
            local.CopyTo(_locals.AsSpan(index * local.Length));
        }
    }

    /// <summary>It marks the columns with a negative number of the row's own.</summary>
    private int CountColumns(int node, int[] marks)
    {
        var count = 0;
        for (var k = _starts[node]; k < _starts[node + 1]; k++)
        {
            var simplex = _simplices[_localRows[k] / _corners];
            for (var corner = 0; corner < _corners; corner++)
            {
                count += marks[simplex[corner]] == ~node ? 0 : 1;
                marks[simplex[corner]] = ~node;
            }
        }

        return count;
    }

    /// <summary>It marks each column with its place plus one, so a mark that lies outside the row is stale.</summary>
    private void FillRow(int node, SparseMatrix matrix, int[] marks)
    {
        var (first, end) = (matrix.Starts[node], matrix.Starts[node]);
        for (var k = _starts[node]; k < _starts[node + 1]; k++)
        {
            var simplex = _simplices[_localRows[k] / _corners];
            for (var corner = 0; corner < _corners; corner++)
            {
                ref var mark = ref marks[simplex[corner]];
                if (mark <= first || mark > end)
                    matrix.Columns[(mark = ++end) - 1] = simplex[corner];
                matrix.Values[mark - 1] += _locals[(_localRows[k] * _corners) + corner];
            }
        }
    }
}
