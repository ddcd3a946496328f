using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// Tikhonov's problem projected on a Golub-Kahan basis: minimise ‖By − β₀e₀‖² + t yᵀ(I − BᵀB)y, with t = ε/σ and B lower
/// bidiagonal. The residual is formed entry by entry, so a small one does not cancel.
/// </summary>
internal sealed class BidiagonalProblem(int capacity)
{
    private readonly double[] _alphas = new double[capacity + 1];
    private readonly double[] _betas = new double[capacity + 2];
    private readonly double[] _reciprocals = new double[capacity];
    private readonly double[] _multipliers = new double[capacity];
    private readonly double[] _y = new double[capacity];
    private readonly double[] _velocity = new double[capacity];
    private int _count;

    /// <summary>The number of columns in use. The latest is held back, as it measures the error of the others.</summary>
    public int Size => Math.Max(0, _count - 1);

    /// <summary>The solution at the latest t.</summary>
    public ReadOnlySpan<double> Solution => new(_y, 0, Size);

    /// <summary>Its derivative with respect to log t.</summary>
    public ReadOnlySpan<double> Velocity => new(_velocity, 0, Size);

    /// <summary>The norm of the residual of the full normal equations at the latest t, in the basis's own norm.</summary>
    public double Defect { get; private set; }

    /// <summary>t yᵀ(I − BᵀB)y, which is ε‖u‖².</summary>
    public double Penalty { get; private set; }

    public void Reset(double dataNorm) => (_betas[0], _count) = (dataNorm, 0);

    /// <summary>Appends a column: its entry on the diagonal, and the one below.</summary>
    public void Append(double alpha, double beta)
    {
        _alphas[_count] = alpha;
        _betas[++_count] = beta;
    }

    [MethodImpl(Vectors.Hot)]
    public Residual Solve(double t)
    {
        var (size, weight) = (Size, 1 - t);
        // The differential form of LDLᵀ for (1 − t)BᵀB + tI, which keeps small pivots accurate.
        var (partial, load) = ((weight * _alphas[0] * _alphas[0]) + t, _alphas[0] * _betas[0]);
        for (var i = 0; i < size; i++)
        {
            _reciprocals[i] = 1 / (partial + (weight * _betas[i + 1] * _betas[i + 1]));
            _multipliers[i] = weight * _alphas[i + 1] * _betas[i + 1] * _reciprocals[i];
            partial = (weight * _alphas[i + 1] * _alphas[i + 1] * partial * _reciprocals[i]) + t;
            _y[i] = load;
            load *= -_multipliers[i];
        }

        Defect = Math.Abs(load);
        Backward(_y);
        var image = size == 0 ? 0 : _alphas[0] * _y[0];
        var (squared, slope, penalty, carried) = ((_betas[0] - image) * (_betas[0] - image), 0.0, 0.0, 0.0);
        for (var i = 0; i < size; i++)
        {
            var below = (_betas[i + 1] * _y[i]) + (i + 1 < size ? _alphas[i + 1] * _y[i + 1] : 0);
            var force = t * (_y[i] - (_alphas[i] * image) - (_betas[i + 1] * below));
            squared += below * below;
            penalty += force * _y[i];
            _velocity[i] = -force - carried;
            slope += 2 * _velocity[i] * _velocity[i] * _reciprocals[i];
            (image, carried) = (below, _multipliers[i] * _velocity[i]);
        }

        Backward(_velocity);
        Penalty = Math.Max(0, penalty);
        return new Residual(squared, slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Backward(double[] x)
    {
        var after = 0.0;
        for (var i = Size - 1; i >= 0; i--)
            x[i] = after = (x[i] * _reciprocals[i]) - (_multipliers[i] * after);
    }
}
