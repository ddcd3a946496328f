using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// The Lanczos space of (A*A + σ)⁻¹ from one data vector, which serves every ε of a band. It is built as the Golub-Kahan
/// bidiagonalisation of A for the inner product W = A*A + σ, and grows until a rigorous error bound is met.
/// </summary>
internal sealed class KrylovSpace
{
    private const int MaxSteps = 4000, SharedLength = 30_000;
    private readonly ForwardOperator _forward;
    private readonly Projector _projector;
    private readonly Band _band;
    private readonly RefinedSystem _system;
    private readonly CancellationToken _cancellation;
    private readonly VectorSet _normals;
    private readonly VectorSet _images;
    private readonly double[] _left;
    private readonly double[] _weighted;
    private readonly double[] _image;
    private readonly double[] _load;
    private readonly double[] _solution;
    private readonly double[] _work;
    private double _dataNorm;
    private double _beta;

    public KrylovSpace(ForwardOperator forward, Projector projector, Band band, CancellationToken cancellation)
    {
        (_forward, _projector, _band, _cancellation) = (forward, projector, band, cancellation);
        _system = _forward.Shifted(band, cancellation);
        _normals = _projector.Normals(band, cancellation);
        Basis = new VectorSet(_forward.Size);
        _images = new VectorSet(_forward.Size);
        Problem = new BidiagonalProblem(Math.Min(MaxSteps, _forward.Size) + 1);
        _left = new double[_forward.DataSize];
        _weighted = new double[_forward.DataSize];
        _image = new double[_forward.DataSize];
        _load = new double[_system.Size];
        _solution = new double[_system.Size];
        _work = new double[_system.Size];
    }

    /// <summary>Orthonormal for W.</summary>
    public VectorSet Basis { get; }

    public BidiagonalProblem Problem { get; }

    public void Start(ReadOnlySpan<double> data, double norm)
    {
        Basis.Clear();
        _images.Clear();
        Problem.Reset(norm);
        _dataNorm = _beta = norm;
        data.CopyTo(_left);
        _forward.DataGram.Multiply(_left, _weighted);
        Step();
    }

    /// <summary>
    /// Solves at ε, to the given relative errors of Au − g in H and of u in V, or to an absolute error in u if that is
    /// larger. The coefficients are left in <see cref="Problem"/>.
    /// </summary>
    public Residual Solve(double epsilon, double residualTolerance, double solutionTolerance, double absoluteTolerance = 0)
    {
        var shift = _band.Shift;
        // The most that a unit defect can be amplified, over any spectrum.
        var residualGain = Math.Max(1, Math.Sqrt(shift / epsilon));
        var solutionGain = Math.Max(Math.Sqrt(shift) / epsilon, 1 / Math.Sqrt(Math.Max(shift, epsilon)));
        while (true)
        {
            var residual = Problem.Solve(epsilon / shift);
            var allowed = Math.Min(
                ((residualTolerance * Math.Sqrt(residual.Squared)) + (1e-15 * _dataNorm)) / residualGain,
                Math.Max(absoluteTolerance, solutionTolerance * Math.Sqrt(Problem.Penalty / epsilon)) / solutionGain);
            if (Problem.Defect <= allowed)
                return residual;
            if (!double.IsFinite(Problem.Defect) || Basis.Count >= MaxSteps)
            {
                throw new ArithmeticException(
                    $"Lanczos did not converge in {Basis.Count} steps at ε = {epsilon:G3}. Use larger values of ε.");
            }

            Step();
        }
    }

    private void Step()
    {
        _cancellation.ThrowIfCancellationRequested();
        var alpha = _beta > 0 && Basis.Count < _forward.OpenCount - _projector.Rank ? AddDirection() : 0;
        if (alpha == 0)
        {
            // The space is invariant: an empty column makes the defect zero.
            Problem.Append(0, _beta = 0);
            return;
        }

        Vectors.Scale(_left, -alpha, _left);
        Vectors.AddScaled(_left, 1 / alpha, _image);
        _forward.DataGram.Multiply(_left, _weighted);
        _beta = Math.Sqrt(Math.Max(0, Vectors.Dot(_left, _weighted)));
        Problem.Append(alpha, _beta);
    }

    /// <summary>Appends the new part of W⁻¹A*p to the basis, and returns its norm. Its image under A is left unscaled.</summary>
    private double AddDirection()
    {
        var size = _forward.Size;
        Span<double> load = new(_load, 0, size), v = new(_solution, 0, size);
        Vectors.Scale(_left, 1 / _beta, _left);
        Vectors.Scale(_weighted, 1 / _beta, _weighted);
        _forward.MixedLoad(_weighted, _load);
        _system.Solve(_load, _solution, _work);
        if (Basis.Count > 0)
            Vectors.AddScaled(v, -_beta, Basis[Basis.Count - 1]);
        _projector.Confine(v, _normals);

        double alpha, removed;
        var passes = 0;
        do
        {
            removed = Reorthogonalise();
            _forward.Apply(v, _image);
            _forward.Transposed.Multiply(_image, load);
            _forward.V.Multiply(v, _work);
            Vectors.AddScaled(load, _band.Shift, _work);
            alpha = Math.Sqrt(Math.Max(0, Vectors.Dot(v, load)));
        }
        while (removed > 0.1 * alpha && ++passes < 3);

        // Here all that was left of the direction is rounding error.
        if (passes == 3 || alpha < 1e-100)
            return 0;
        Keep(1 / alpha);
        return alpha;
    }

    /// <summary>Appends the direction and its image. First touching their memory is slow, so threads share long ones.</summary>
    private void Keep(double scale)
    {
        Action[] tasks = [() => Vectors.Scale(Basis.Add(), scale, _solution), () => Vectors.Scale(_images.Add(), scale, _load)];
        if (_forward.Size >= SharedLength)
            SharedLoop.Do(tasks);
        else
            Array.ForEach(tasks, task => task());
    }

    /// <summary>Returns the norm of what was removed.</summary>
    private double Reorthogonalise()
    {
        var v = _solution.AsSpan(0, _forward.Size);
        var overlaps = _images.Dots(_solution);
        Vectors.Scale(overlaps, -1, overlaps);
        Basis.AddCombination(overlaps, v);
        _projector.Confine(v, _normals);
        return Math.Sqrt(Vectors.Dot(overlaps, overlaps));
    }
}
