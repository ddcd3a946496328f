using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>The solutions of one data vector after another, by Lanczos. It is one thread's workspace.</summary>
internal sealed class KrylovPath(Inversion inversion, CancellationToken cancellation) : IFieldPath
{
    // E is a Gauss quadrature, so its error is about the square of the residual's.
    private const double ResidualTolerance = 1e-6;
    private const double CurveResidualTolerance = 1e-4;

    // The readings' misfit may be a small part of E, and a score is only as good as it.
    private const double MisfitTolerance = 1e-8;
    private const double LooseTolerance = 1e-3;
    private const double CurveTolerance = 1e-7;
    private const double SolutionTolerance = 1e-10;

    private readonly ForwardOperator _forward = inversion.Forward;
    private readonly LiftedData _data = new(inversion.Forward, inversion.Projector);
    private readonly double[] _work = new double[inversion.Forward.Size];
    private readonly KrylovSpace?[] _spaces = new KrylovSpace?[inversion.Forward.Bands.Length];
    private readonly bool[] _started = new bool[inversion.Forward.Bands.Length];
    private Realisation _realisation = null!;
    private Panel? _errors;
    private Panel? _images;
    private Panel _coefficients = new(0);

    public PathTraits Traits { get; } = inversion.Traits();

    public double Ceiling => _data.Norm;

    public void Start(Realisation realisation)
    {
        _data.Set((_realisation = realisation).Data);
        Array.Clear(_started);
    }

    public Residual ResidualAt(double epsilon) => Space(epsilon).Solve(epsilon, ResidualTolerance, LooseTolerance);

    public PathNorms NormsAt(double epsilon)
    {
        var (space, gram) = (Space(epsilon), _forward.V);
        space.Solve(epsilon, ResidualTolerance, CurveTolerance / 3);
        Array.Clear(_work);
        space.Basis.AddCombination(space.Problem.Velocity, _work);
        var velocity = gram.Inner(_work, _work);
        _data.Lift.CopyTo(_work, 0);
        space.Basis.AddCombination(space.Problem.Solution, _work);
        var solution = _realisation.Penalty + gram.Inner(_work, _work);
        if (_realisation.Truth is not null)
            return new PathNorms(solution, velocity, _realisation.TruthDistanceSquared(_work));
        if (_realisation.Exact is { } exact)
            Vectors.AddScaled(_work, -1, exact);
        return new PathNorms(solution, velocity, _forward.Discretisation.ErrorNorm.Inner(_work, _work));
    }

    public double[]? ComplementsAt(double epsilon) => _forward.Posterior.Complements(epsilon, cancellation);

    public void MisfitAt(double epsilon, Span<double> misfit)
    {
        var space = Space(epsilon);
        space.Solve(epsilon, MisfitTolerance, LooseTolerance);
        _data.Lift.CopyTo(_work, 0);
        space.Basis.AddCombination(space.Problem.Solution, _work);
        _forward.C.Multiply(_work, misfit);
        Vectors.AddScaled(misfit, -1, _realisation.Data.AsSpan(_forward.FreeCount));
    }

    public void SolutionAt(double? epsilon, Span<double> solution)
    {
        _data.Lift.CopyTo(solution);
        if (epsilon is not { } value)
            return;
        var space = Space(value);
        space.Solve(value, SolutionTolerance, SolutionTolerance);
        space.Basis.AddCombination(space.Problem.Solution, solution);
    }

    public void Curves(Span<double> discrepancies, Span<double> errors)
    {
        var epsilons = inversion.Curve;
        var (relative, absolute) = (errors.IsEmpty ? LooseTolerance : CurveTolerance, CurveTolerance * _realisation.ExactNorm);
        var found = new double[epsilons.Length];
        var bands = Indices.All(epsilons.Length).GroupBy(i => _forward.BandOf(epsilons[i])).ToList();
        SharedLoop.For(bands.Count, band =>
        {
            foreach (var i in bands[band])
                found[i] = Math.Sqrt(Space(epsilons[i]).Solve(epsilons[i], CurveResidualTolerance, relative, absolute).Squared);
        });
        found.CopyTo(discrepancies);
        for (int first = 0, end; first < errors.Length; first = end)
        {
            end = first + 1;
            while (end < errors.Length && end - first < Panel.Width && _forward.BandOf(epsilons[end]) == _forward.BandOf(epsilons[first]))
                end++;
            Errors(epsilons.AsSpan(first), errors[first..end]);
            if (Tighten(epsilons.AsSpan(first), errors[first..end]))
                Errors(epsilons.AsSpan(first), errors[first..end]);
        }
    }

    /// <summary>An error that proves much smaller than u needs a closer solve. Returns whether the space had to grow.</summary>
    private bool Tighten(ReadOnlySpan<double> epsilons, ReadOnlySpan<double> errors)
    {
        var space = Space(epsilons[0]);
        var size = space.Problem.Size;
        for (var i = 0; i < errors.Length; i++)
            space.Solve(epsilons[i], CurveResidualTolerance, SolutionTolerance / 100, CurveTolerance * errors[i]);
        return space.Problem.Size > size;
    }

    private void Errors(ReadOnlySpan<double> epsilons, Span<double> errors)
    {
        cancellation.ThrowIfCancellationRequested();
        var band = _forward.BandOf(epsilons[0]);
        var space = Space(epsilons[0]);
        if (_coefficients.Rows < space.Problem.Size)
            _coefficients = new Panel(2 * space.Problem.Size);
        for (var lane = 0; lane < errors.Length; lane++)
        {
            space.Problem.Solve(epsilons[lane] / band.Shift);
            _coefficients.SetLane(lane, space.Problem.Solution);
        }

        _errors ??= new Panel(_forward.Size);
        _images ??= new Panel(_forward.Size);
        _data.Lift.CopyTo(_work, 0);
        Vectors.AddScaled(_work, -1, _realisation.Exact);
        _errors.Broadcast(_work);
        space.Basis.AddCombination(_coefficients, space.Problem.Size, _errors);
        _forward.Discretisation.ErrorNorm.Multiply(_errors, _images);
        Span<double> squares = stackalloc double[Panel.Width];
        _errors.Dots(_images, squares);
        for (var lane = 0; lane < errors.Length; lane++)
            errors[lane] = Math.Sqrt(Math.Max(0, squares[lane]));
    }

    private KrylovSpace Space(double epsilon)
    {
        var band = _forward.BandOf(epsilon);
        var index = band.Index;
        var space = _spaces[index] ??= new KrylovSpace(_forward, inversion.Projector, band, cancellation);
        if (!_started[index])
            space.Start(_data.Remainder, Ceiling);
        _started[index] = true;
        return space;
    }
}
