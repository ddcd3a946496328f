namespace Morozov.Numerics.Algebra;

/// <summary>
/// A quasi-definite system [[P, Bᵀ], [B, −M]] with its factor. That loses digits as P gets small, so the loss is measured once,
/// and every solve is refined as often as it calls for.
/// </summary>
internal class RefinedSystem
{
    private const double Accuracy = 1e-10;
    private readonly LinearMap _matrix;
    private readonly IFactor _factor;
    private readonly int _refinements;

    /// <param name="matrix">The system.</param>
    /// <param name="factor">Its factor.</param>
    /// <param name="split">The size of P.</param>
    public RefinedSystem(LinearMap matrix, IFactor factor, int split)
    {
        (_matrix, _factor) = (matrix, factor);
        Error = MeasureError(split);
        _refinements = Error <= Accuracy ? 0 : (int)(Math.Log(Accuracy) / Math.Log(Error));
    }

    public int Size => _factor.Size;

    /// <summary>The relative error of a solve by the factor alone.</summary>
    public double Error { get; }

    /// <summary>Whether the factor is accurate enough by itself.</summary>
    public bool IsAccurate => _refinements == 0;

    public long Bytes => _matrix.Bytes + _factor.Bytes;

    public static ArithmeticException TooIllConditioned() =>
        new("The mixed system is too ill-conditioned to solve. Check the mesh's units and its flattest triangles.");

    /// <summary>All three vectors have <see cref="Size"/> entries.</summary>
    public void Solve(ReadOnlySpan<double> load, Span<double> solution, Span<double> work)
    {
        load.CopyTo(solution);
        _factor.Solve(solution);
        for (var i = 0; i < _refinements; i++)
            Refine(load, solution, work);
    }

    /// <summary>The same in every lane.</summary>
    public void Solve(Panel load, Panel solution, Panel work)
    {
        load.Values.CopyTo(solution.Values);
        _factor.Solve(solution);
        for (var i = 0; i < _refinements; i++)
        {
            _matrix.Multiply(solution, work);
            Vectors.AddScaled(work.Values, -1, load.Values);
            _factor.Solve(work);
            Vectors.AddScaled(solution.Values, -1, work.Values);
        }
    }

    private void Refine(ReadOnlySpan<double> load, Span<double> solution, Span<double> correction)
    {
        _matrix.Multiply(solution, correction);
        Vectors.AddScaled(correction, -1, load);
        _factor.Solve(correction);
        Vectors.AddScaled(solution, -1, correction);
    }

    private double MeasureError(int split)
    {
        if (Size == split)
            return 0;
        double[] load = new double[Size], solution = new double[Size], correction = new double[Size];
        // A load on the first block would be a poor probe: its solution is swamped by directions that B does not see.
        CounterRandom.Fill(load.AsSpan(split), stream: 0);
        Solve(load, solution, correction);
        Refine(load, solution, correction);
        var error = Math.Sqrt(Vectors.Dot(correction, correction) / Vectors.Dot(solution, solution));
        return error < 0.2 ? error : throw TooIllConditioned();
    }
}
