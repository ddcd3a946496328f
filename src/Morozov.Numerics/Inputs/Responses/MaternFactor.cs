using System.Numerics;
using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// F with FFᵀ = k(distance/length) between some places, by Nyström's formula F = K(places, knots) L⁻ᵀ, where LLᵀ = K(knots, knots).
/// It is exact where every place is a knot. A draw of the field is Fξ for a white ξ.
/// </summary>
internal sealed class MaternFactor
{
    /// <summary>Keeps the knots' matrix definite at any length, and adds no variance that matters.</summary>
    private const double Jitter = 1e-9;
    private const int BlockPlaces = 2048;

    private readonly Position[] _places;
    private readonly Position[] _knots;
    private readonly double _length;
    private readonly DenseMatrix _inverse;

    public MaternFactor(Position[] places, Position[] knots, double length)
    {
        (_places, _knots, _length) = (places, double.IsPositiveInfinity(length) ? knots[..1] : knots, length);
        _inverse = SignedCholesky.InverseFactor(Kernel(_knots, _knots).Add(SparseMatrix.Identity(Size), factor: Jitter))
            ?? throw new ArithmeticException("The covariance of an unknown is not definite.");
    }

    /// <summary>The length of ξ.</summary>
    public int Size => _knots.Length;

    public long Bytes => _inverse.Bytes;

    /// <summary>At most so many places, each as far as can be from those before it; all of them, if they are no more.</summary>
    public static Position[] Knots(Position[] places, int most)
    {
        if (places.Length <= most)
            return places;
        var (knots, gaps, next) = (new Position[most], Array.ConvertAll(places, _ => double.PositiveInfinity), 0);
        for (var k = 0; k < most; k++)
        {
            var (knot, widest) = (knots[k] = places[next], 0.0);
            for (var i = 0; i < places.Length; i++)
            {
                gaps[i] = Math.Min(gaps[i], (places[i] - knot).Dot(places[i] - knot));
                // The ties of a regular mesh must not be left to rounding, which depends on the unit.
                if (gaps[i] > (1 + 1e-9) * widest)
                    (next, widest) = (i, gaps[i]);
            }
        }

        return knots;
    }

    /// <summary>rows × F.</summary>
    public DenseMatrix Project(DenseMatrix rows)
    {
        var sum = new DenseMatrix(rows.Rows, Size);
        foreach (var (index, block) in _places.Chunk(BlockPlaces).Index())
            sum.AddProduct(rows.Block(0, rows.Rows, index * BlockPlaces, block.Length), Kernel(block, _knots));
        return sum.Times(_inverse.Transpose());
    }

    /// <summary>Fξ for each row ξ.</summary>
    public DenseMatrix Expand(DenseMatrix rows)
    {
        var (weights, values) = (rows.Times(_inverse), new DenseMatrix(rows.Rows, _places.Length));
        foreach (var (index, block) in _places.Chunk(BlockPlaces).Index())
        {
            var part = weights.Times(Kernel(_knots, block));
            for (var row = 0; row < rows.Rows; row++)
                part[row].CopyTo(values[row][(index * BlockPlaces)..]);
        }

        return values;
    }

    [MethodImpl(Vectors.Hot)]
    private DenseMatrix Kernel(Position[] rows, Position[] columns)
    {
        var kernel = new DenseMatrix(rows.Length, columns.Length);
        var squares = new double[Panel.RoundUp(columns.Length)];
        for (var i = 0; i < rows.Length; i++)
        {
            for (var j = 0; j < columns.Length; j++)
                squares[j] = (rows[i] - columns[j]).Dot(rows[i] - columns[j]);
            for (var j = 0; j < squares.Length; j += Vector<double>.Count)
                Matern.At(new Vector<double>(squares, j), _length).CopyTo(squares, j);
            squares.AsSpan(0, columns.Length).CopyTo(kernel[i]);
        }

        return kernel;
    }
}
