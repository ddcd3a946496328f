namespace Morozov.Numerics.Algebra;

/// <summary>Grows a set of vectors that are orthonormal for a Gram matrix, a panel at a time, by block Gram-Schmidt done twice.</summary>
/// <param name="gram">The inner product.</param>
/// <param name="excluded">Orthonormal sets to which the new vectors are also made orthogonal.</param>
internal sealed class OrthonormalSet(LinearMap gram, params VectorSet[] excluded)
{
    private const int Width = Panel.Width;
    private readonly Panel _image = new(gram.RowCount);
    private readonly Panel _inner = new(Width);
    private readonly Panel _weights = new(Width);
    private readonly double[] _squares = new double[Width];
    private Panel _products = new(0);

    public VectorSet Columns { get; init; } = new(gram.RowCount);

    /// <summary>
    /// The second pass is left out for a panel whose first magnifies rounding error by less than this. Errors then add up from panel
    /// to panel, and multiply if each is made from the last, as in a Krylov sequence.
    /// </summary>
    public double HarmlessGain { get; init; }

    /// <summary>Appends what is new in the panel's lanes, and leaves it in the first lanes. Returns how many vectors that is.</summary>
    /// <param name="panel">The candidates.</param>
    /// <param name="least">A new part with a smaller norm is left out.</param>
    public int Append(Panel panel, double least = 1e-140)
    {
        RemoveKnown(panel);
        var count = Normalise(panel, relativeFloor: 1e-13, absoluteFloor: least * least);
        if (!(Gain() < HarmlessGain))
        {
            // A unit vector that shrinks much in the second pass was only rounding error.
            RemoveKnown(panel);
            count = Normalise(panel, relativeFloor: 0, absoluteFloor: 0.01);
        }

        Columns.Add(panel, count);
        return count;
    }

    /// <summary>Makes the lanes orthogonal to one orthonormal set.</summary>
    public void Exclude(VectorSet set, Panel panel)
    {
        gram.Multiply(panel, _image);
        Remove(set, panel);
    }

    /// <summary>The largest norm that a new vector's terms had before they were made orthogonal.</summary>
    private double Gain()
    {
        var most = 0.0;
        for (var vector = 0; vector < Width; vector++)
        {
            var squared = 0.0;
            for (var lane = 0; lane < Width; lane++)
                squared += _weights[lane, vector] * _weights[lane, vector] * _squares[lane];
            most = Math.Max(most, squared);
        }

        return Math.Sqrt(most);
    }

    private void RemoveKnown(Panel panel)
    {
        gram.Multiply(panel, _image);
        panel.Dots(_image, _squares);
        foreach (var set in excluded)
            Remove(set, panel);
        Remove(Columns, panel);
    }

    private void Remove(VectorSet set, Panel panel)
    {
        if (_products.Rows < set.Count)
            _products = new Panel(2 * set.Count);
        set.Dots(_image, set.Count, _products);
        Vectors.Scale(_products.Slice(0, set.Count), -1, _products.Values);
        set.AddCombination(_products, set.Count, panel);
    }

    /// <summary>Gram-Schmidt on the lanes' small Gram matrix, dropping a lane whose squared norm falls below either floor.</summary>
    private unsafe int Normalise(Panel panel, double relativeFloor, double absoluteFloor)
    {
        gram.Multiply(panel, _image);
        _inner.Values.Clear();
        fixed (double* x = panel.Values, image = _image.Values, inner = _inner.Values)
            Kernels.MultiplyAdd(new Strided(x, Width, 1, panel.Rows, Width), image, inner);

        Span<double> kept = stackalloc double[Width * Width];
        Span<double> overlaps = stackalloc double[Width];
        kept.Clear();
        _weights.Values.Clear();
        var count = 0;
        for (var lane = 0; lane < Width; lane++)
        {
            var weights = kept.Slice(count * Width, Width);
            var remainder = _inner[lane, lane];
            for (var j = 0; j < count; j++)
            {
                overlaps[j] = Vectors.Dot(kept.Slice(j * Width, Width), _inner.Slice(lane, 1));
                remainder -= overlaps[j] * overlaps[j];
            }

            if (!(remainder > Math.Max(absoluteFloor, relativeFloor * _inner[lane, lane])))
                continue;
            weights[lane] = 1;
            for (var j = 0; j < count; j++)
                Vectors.AddScaled(weights, -overlaps[j], kept.Slice(j * Width, Width));
            Vectors.Scale(weights, 1 / Math.Sqrt(remainder), weights);
            _weights.SetLane(count++, weights);
        }

        _image.Values.Clear();
        Kernels.MultiplyAdd(panel.Values, panel.Rows, Width, _weights.Values, _image.Values);
        _image.Values.CopyTo(panel.Values);
        return count;
    }
}
