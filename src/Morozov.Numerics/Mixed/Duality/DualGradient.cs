using MathNet.Numerics.RootFinding;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed;

/// <summary>Minimises G from its gradient, by limited-memory BFGS in the inner product of H with an exact line search.</summary>
internal sealed class DualGradient(DualProblem dual)
{
    private const int MaxIterations = 20_000;
    private readonly int _size = dual.Data.Length;

    // The small eigenvalues of AA* are few but far apart, so a memory that holds them all saves most of the iterations.
    private readonly int _memory = Math.Clamp(2_000_000 / dual.Data.Length, 20, 400);
    private readonly List<Secant> _history = [];
    private readonly double[] _free = new double[dual.Data.Length];
    private readonly double[] _freeDirection = new double[dual.Data.Length];

    public (int Iterations, string? Failure) Minimise(double[] p)
    {
        double[] gradient = new double[_size], direction = new double[_size], image = new double[_size];
        dual.Gradient(p, gradient);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            if (Math.Sqrt(dual.Inner(gradient, gradient)) <= dual.Tolerance)
            {
                // The gradient is updated by differences, which drift: only a fresh one may end the search.
                dual.Gradient(p, gradient);
                if (Math.Sqrt(dual.Inner(gradient, gradient)) <= 100 * dual.Tolerance)
                    return (iteration, null);
            }

            Descend(gradient, direction);
            dual.ApplyNormal(direction, image);
            if (!Step(p, gradient, direction, image))
                return (iteration, $"The gradient method stalled after {iteration} iterations.");
        }

        return (MaxIterations, $"The gradient method did not converge in {MaxIterations} iterations: δ is too near the floor.");
    }

    /// <summary>The two-loop recursion.</summary>
    private void Descend(double[] gradient, double[] direction)
    {
        Span<double> shares = stackalloc double[_memory];
        Vectors.Scale(direction, -1, gradient);
        for (var i = _history.Count - 1; i >= 0; i--)
        {
            shares[i] = Vectors.Dot(_history[i].WeightedStep, direction) / _history[i].Curvature;
            Vectors.AddScaled(direction, -shares[i], _history[i].Change);
        }

        for (var i = 0; i < _history.Count; i++)
        {
            var share = Vectors.Dot(_history[i].WeightedChange, direction) / _history[i].Curvature;
            Vectors.AddScaled(direction, shares[i] - share, _history[i].Step);
        }
    }

    private bool Step(double[] p, double[] gradient, double[] direction, double[] image)
    {
        var radius = dual.FreePart(p, _free);
        var stride = dual.FreePart(direction, _freeDirection);
        var line = new Line(dual.Inner(gradient, direction), dual.Inner(direction, image), dual.Delta, radius,
            dual.Inner(_free, _freeDirection), stride * stride);
        var length = line.Minimum();
        if (!(length > 0 && double.IsFinite(length)))
            return false;

        var secant = _history.Count == _memory ? _history[0] : new Secant(_size);
        _history.Remove(secant);
        _history.Add(secant);
        var (newRadius, growth) = line.RadiusAt(length);
        Vectors.Scale(secant.Step, length, direction);
        Vectors.Scale(secant.Change, length, image);
        Vectors.AddScaled(secant.Change, dual.Delta * length / newRadius, _freeDirection);
        Vectors.AddScaled(secant.Change, -dual.Delta * growth / (radius * newRadius), _free);
        dual.Weigh(secant.Step, secant.WeightedStep);
        dual.Weigh(secant.Change, secant.WeightedChange);
        secant.Curvature = Vectors.Dot(secant.WeightedStep, secant.Change);
        Vectors.AddScaled(p, 1, secant.Step);
        Vectors.AddScaled(gradient, 1, secant.Change);
        return secant.Curvature > 0;
    }

    /// <summary>G along p + s d: a parabola, plus δ times the radius √(Radius² + 2 s Cross + s² Stride) of what P leaves.</summary>
    private readonly record struct Line(double Slope, double Curvature, double Delta, double Radius, double Cross, double Stride)
    {
        /// <summary>The radius, and its growth from s = 0 without cancellation.</summary>
        public (double Radius, double Growth) RadiusAt(double s)
        {
            var added = s * ((2 * Cross) + (s * Stride));
            var radius = Math.Sqrt((Radius * Radius) + added);
            return (radius, added / (radius + Radius));
        }

        /// <summary>G is convex, so this is the root of its slope. NaN if there is none.</summary>
        public double Minimum()
        {
            var high = 1.0;
            while (SlopeAt(high) < 0 && double.IsFinite(high))
                high *= 4;
            return Slope < 0 && Brent.TryFindRoot(SlopeAt, 0, high, 1e-12, 200, out var s) ? s : double.NaN;
        }

        /// <summary>Over its size at s = 0.</summary>
        private double SlopeAt(double s)
        {
            var (radius, growth) = RadiusAt(s);
            return (Slope + (s * Curvature) + (Delta * ((s * Stride) - (Cross * growth / Radius)) / radius)) / Math.Abs(Slope);
        }
    }

    /// <summary>A step, the change of the gradient along it, and their inner product.</summary>
    private sealed class Secant(int size)
    {
        public double[] Step { get; } = new double[size];

        public double[] Change { get; } = new double[size];

        public double[] WeightedStep { get; } = new double[size];

        public double[] WeightedChange { get; } = new double[size];

        public double Curvature { get; set; }
    }
}
