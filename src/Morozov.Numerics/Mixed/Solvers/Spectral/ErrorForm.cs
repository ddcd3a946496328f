using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// dᵀGd for d = U(ε) + b with Uᵢ = xᵢ/(μᵢ + ε), where G is the Gram matrix of a complete basis in a norm other than V. Partial
/// fractions give UᵀGU = Σ GᵢᵢUᵢ² + 2 Σ Uᵢ(Tx)ᵢ with Tᵢⱼ = Gᵢⱼ/(μⱼ − μᵢ), so two matrix products for a replicate serve every ε.
/// </summary>
internal sealed class ErrorForm
{
    /// <summary>Eigenvalues nearer than this share would lose too many digits in T, so their pairs are summed as they stand.</summary>
    private const double LeastGap = 1e-6;

    /// <summary>Below this, eigenvalues are rounding error and all count as near.</summary>
    private const double Negligible = 1e-19;

    private readonly int _size;
    private readonly double[] _gram;
    private readonly double[] _fractions;
    private readonly (int I, int J, double Weight)[] _near;

    public ErrorForm(EnlargedBasis basis, LinearMap norm, CancellationToken cancellation)
    {
        var (values, near) = (basis.Values, new List<(int, int, double)>());
        (_size, _gram) = (basis.Columns.Count, basis.Columns.Project(norm.Multiply, cancellation));
        _fractions = new double[_gram.Length];
        for (var i = 0; i < values.Length; i++)
        {
            for (var j = 0; j < values.Length; j++)
            {
                var gap = values[j] - values[i];
                if (Math.Abs(gap) > Negligible + (LeastGap * Math.Max(values[i], values[j])))
                    _fractions[(i * _size) + j] = _gram[(i * _size) + j] / gap;
                else if (i <= j)
                    near.Add((i, j, (i == j ? 1 : 2) * _gram[(i * _size) + j]));
            }
        }

        _near = [.. near];
    }

    public long Bytes => (16L * _gram.Length) + (16L * _near.Length);

    /// <summary>In each lane, turns x and b into the slopes Tx + Gb, and gives bᵀGb.</summary>
    public void Prepare(Panel numerators, Panel offsets, Panel slopes, Span<double> constants)
    {
        slopes.Values.Clear();
        Kernels.MultiplyAdd(_gram, _size, _size, offsets.Values, slopes.Values);
        offsets.Dots(slopes, constants);
        Kernels.MultiplyAdd(_fractions, _size, _size, numerators.Values, slopes.Values);
    }

    /// <summary>dᵀGd from U, and one lane of what <see cref="Prepare"/> gave.</summary>
    [MethodImpl(Vectors.Hot)]
    public double Evaluate(ReadOnlySpan<double> filtered, ReadOnlySpan<double> slopes, double constant)
    {
        var sum = constant + (2 * Vectors.Dot(filtered, slopes));
        foreach (var (i, j, weight) in _near)
            sum += weight * filtered[i] * filtered[j];
        return sum;
    }
}
