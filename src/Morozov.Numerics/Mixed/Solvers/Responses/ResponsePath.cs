using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>The path of one data vector after another in a <see cref="ResponseModel"/>. It is one thread's workspace.</summary>
internal sealed class ResponsePath(ResponseModel model, Inversion inversion, CancellationToken cancellation) : IFieldPath
{
    private readonly double[] _values = model.Values;
    private readonly double[] _data = new double[model.Values.Length];
    private readonly double[] _onExact = new double[model.Values.Length];
    private readonly double[] _weights = new double[model.Values.Length];
    private Realisation _realisation = null!;
    private double _exactSquared;

    public PathTraits Traits { get; } = inversion.Traits();

    public double Ceiling { get; private set; }

    public void Start(Realisation realisation)
    {
        model.Analyse((_realisation = realisation).Data, _data);
        Ceiling = Math.Sqrt(Vectors.Dot(_data, _data));
        if (!double.IsFinite(Ceiling))
            throw Inversion.TooLarge();
        if (realisation.Exact is not null)
            _exactSquared = model.Exact!.Analyse(realisation.Integral, _onExact);
    }

    [MethodImpl(Vectors.Hot)]
    public Residual ResidualAt(double epsilon)
    {
        double squared = 0, slope = 0;
        for (var j = 0; j < _values.Length; j++)
        {
            var filter = 1 / (_values[j] + epsilon);
            var residual = epsilon * filter * _data[j];
            (squared, slope) = (squared + (residual * residual), slope + (2 * residual * residual * _values[j] * filter));
        }

        return new Residual(squared, slope);
    }

    [MethodImpl(Vectors.Hot)]
    public PathNorms NormsAt(double epsilon)
    {
        double solution = 0, velocity = 0;
        for (var j = 0; j < _values.Length; j++)
        {
            var filter = 1 / (_values[j] + epsilon);
            _weights[j] = filter * _data[j];
            var squared = _values[j] * _weights[j] * _weights[j];
            (solution, velocity) = (solution + squared, velocity + (squared * epsilon * filter * epsilon * filter));
        }

        var error = _realisation.Truth is { } truth ? TruthDistanceSquared(truth) : SquaredError(solution);
        return new PathNorms(_realisation.Penalty + solution, velocity, error);
    }

    public void MisfitAt(double epsilon, Span<double> misfit)
    {
        misfit.Clear();
        model.Readings.AddCombination(Filtered(epsilon, -epsilon), misfit);
    }

    public double[] ComplementsAt(double epsilon) => model.Complements(epsilon);

    public void SolutionAt(double? epsilon, Span<double> solution)
    {
        solution.Clear();
        if (epsilon is { } value)
            model.Fields.AddCombination(Filtered(value, 1), solution);
    }

    public void Curves(Span<double> discrepancies, Span<double> errors)
    {
        for (var i = 0; i < discrepancies.Length; i++)
        {
            discrepancies[i] = Math.Sqrt(ResidualAt(inversion.Curve[i]).Squared);
            if (!errors.IsEmpty)
                errors[i] = Math.Sqrt(SquaredError(SquaredNorm(Filtered(inversion.Curve[i], 1))));
        }
    }

    [MethodImpl(Vectors.Hot)]
    private double[] Filtered(double epsilon, double factor)
    {
        for (var j = 0; j < _values.Length; j++)
            _weights[j] = factor * _data[j] / (_values[j] + epsilon);
        return _weights;
    }

    [MethodImpl(Vectors.Hot)]
    private double SquaredNorm(double[] weights)
    {
        var sum = 0.0;
        for (var j = 0; j < _values.Length; j++)
            sum += _values[j] * weights[j] * weights[j];
        return sum;
    }

    /// <summary>Of the solution with the latest weights, whose squared norm in V is given.</summary>
    private double SquaredError(double squared)
    {
        if (_realisation.Exact is null)
            return 0;
        if (model.ErrorGram is { } gram)
        {
            squared = 0;
            for (var j = 0; j < _weights.Length; j++)
                squared += _weights[j] * Vectors.Dot(gram[j], _weights);
        }

        return Math.Max(0, squared - (2 * Vectors.Dot(_weights, _onExact)) + _exactSquared);
    }

    private double TruthDistanceSquared(MeasuredTruth truth)
    {
        var miss = truth.Rows.Times(_realisation.Origin);
        Vectors.AddScaled(miss, -1, truth.Values);
        model.ReadBy(truth.Rows, cancellation).AddCombination(_weights, miss);
        return Vectors.Dot(miss, miss);
    }
}
