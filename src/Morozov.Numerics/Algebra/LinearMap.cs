namespace Morozov.Numerics.Algebra;

/// <summary>A matrix, however it is held. Instances are immutable, and may be used from many threads at once.</summary>
internal abstract class LinearMap
{
    public abstract int RowCount { get; }

    public abstract int ColumnCount { get; }

    public abstract long Bytes { get; }

    /// <summary>A map that a function applies.</summary>
    public static LinearMap Of(int rows, int columns, Action<ReadOnlySpan<double>, Span<double>> multiply) =>
        new Function(rows, columns, multiply);

    /// <summary>left × right, applied one after the other.</summary>
    public static LinearMap Product(LinearMap left, LinearMap right) => Of(left.RowCount, right.ColumnCount, (x, result) =>
    {
        using var between = new Scratch(right.RowCount);
        right.Multiply(x, between.Values);
        left.Multiply(between.Values, result);
    });

    /// <summary>result = A x.</summary>
    public abstract void Multiply(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>result = A x, in every lane.</summary>
    public virtual void Multiply(Panel x, Panel result)
    {
        var lanes = new double[ColumnCount];
        for (var lane = 0; lane < Panel.Width; lane++)
        {
            x.GetLane(lane, lanes);
            result.SetLane(lane, Times(lanes));
        }
    }

    /// <summary>Every entry, which may take far more memory than the map itself.</summary>
    public virtual SparseMatrix Assemble() => throw new NotSupportedException("The map has no entries of its own.");

    public double[] Times(ReadOnlySpan<double> x)
    {
        var result = new double[RowCount];
        Multiply(x, result);
        return result;
    }

    /// <summary>xᵀ A y, for a square matrix.</summary>
    public virtual double Inner(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        using var image = new Scratch(RowCount);
        Multiply(y, image.Values);
        return Vectors.Dot(image.Values, x);
    }

    /// <summary>The norm of which this is the Gram matrix.</summary>
    public double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Math.Max(0, Inner(x, x)));

    public virtual double[] Diagonal() => Assemble().Diagonal();

    private sealed class Function(int rows, int columns, Action<ReadOnlySpan<double>, Span<double>> multiply) : LinearMap
    {
        public override int RowCount => rows;

        public override int ColumnCount => columns;

        public override long Bytes => 0;

        public override void Multiply(ReadOnlySpan<double> x, Span<double> result) => multiply(x[..columns], result[..rows]);
    }
}
