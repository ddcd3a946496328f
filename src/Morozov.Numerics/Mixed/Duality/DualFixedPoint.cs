using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The iteration (38): minimise ½‖A*p‖² + ½ε‖(I − P)p‖² − (g, p), then set ε = δ/‖(I − P)p‖. The plain iteration gains only a
/// few per cent a step where E is flat, so each step is extrapolated from the last two, as in Aitken's method.
/// </summary>
internal sealed class DualFixedPoint(DualProblem dual)
{
    private const int MaxIterations = 200;
    private const int MaxInnerSteps = 100_000;
    private const double LongestStep = 1.5;
    private readonly double[] _free = new double[dual.Data.Length];
    private readonly double[] _residual = new double[dual.Data.Length];
    private readonly double[] _direction = new double[dual.Data.Length];
    private readonly double[] _image = new double[dual.Data.Length];
    private int _innerSteps;

    public (int Iterations, string? Failure) Minimise(double[] p)
    {
        var position = Math.Log(dual.Delta / dual.FreePart(p, _free));
        var (low, high) = (double.NegativeInfinity, double.PositiveInfinity);
        var (previous, previousMove) = (double.NaN, double.NaN);
        for (var iteration = 1; iteration <= MaxIterations; iteration++)
        {
            if (!MinimiseQuadratic(Math.Exp(position), p))
                return (iteration, $"The fixed-point method did not converge in {MaxInnerSteps} inner steps: δ is too near the floor.");
            var move = Math.Log(dual.Delta / dual.FreePart(p, _free)) - position;
            if (Math.Abs(move) * dual.Delta <= 10 * dual.Tolerance)
                return (iteration, null);
            (low, high) = move > 0 ? (position, high) : (low, position);
            var gain = (position - previous) / (previousMove - move);
            var next = position + Math.Clamp(gain > 1 ? gain * move : move, -LongestStep, LongestStep);
            (previous, previousMove) = (position, move);
            position = next > low && next < high ? next : (low + high) / 2;
        }

        return (MaxIterations, $"The fixed-point method did not converge in {MaxIterations} iterations.");
    }

    /// <summary>Conjugate gradients on (AA* + ε(I − P))p = g, from the p given.</summary>
    private bool MinimiseQuadratic(double epsilon, double[] p)
    {
        Apply(epsilon, p, _residual);
        Vectors.AddScaled(_residual, -1, dual.Data);
        _residual.CopyTo(_direction, 0);
        var squared = dual.Inner(_residual, _residual);
        while (!(Math.Sqrt(squared) <= dual.Tolerance))
        {
            if (++_innerSteps > MaxInnerSteps)
                return false;
            Apply(epsilon, _direction, _image);
            var length = squared / dual.Inner(_direction, _image);
            Vectors.AddScaled(p, -length, _direction);
            Vectors.AddScaled(_residual, -length, _image);
            var next = dual.Inner(_residual, _residual);
            Vectors.Scale(_direction, next / squared, _direction);
            Vectors.AddScaled(_direction, 1, _residual);
            squared = next;
        }

        return true;
    }

    private void Apply(double epsilon, double[] p, double[] image)
    {
        dual.ApplyNormal(p, image);
        dual.FreePart(p, _free);
        Vectors.AddScaled(image, epsilon, _free);
    }
}
