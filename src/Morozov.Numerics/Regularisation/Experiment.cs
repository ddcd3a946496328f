using Morozov.Numerics.Krylov;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Operators;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Regularisation;

/// <summary>Synthetic data and their solves, for the length of one call.</summary>
internal sealed class Experiment
{
    private readonly CancellationToken _cancellation;
    private readonly NoiseSource _source;
    private readonly double[] _data;
    private KrylovSolver? _krylov;

    public Experiment(Inversion inversion, NoiseOptions noise, Correlation? correlation, CancellationToken cancellation)
    {
        (Inversion, Noise, _cancellation) = (inversion, noise, cancellation);
        var (forward, clean) = (inversion.Forward, inversion.Clean);
        Delta = noise.Delta ?? noise.Level.GetValueOrDefault() * (noise.Scale == NoiseScale.WholeDomain ? clean.WholeNorm : clean.ObservedNorm);
        _source = new NoiseSource(forward, noise, Delta, correlation);
        _data = IsRandom ? new double[forward.DataSize] : SplitNoise.Data(forward, clean.Exact, Delta, noise.Perp, cancellation);
    }

    public Inversion Inversion { get; }

    public NoiseOptions Noise { get; }

    public double Delta { get; }

    private bool IsRandom => Noise.Model != NoiseModel.Split;

    private KrylovSolver Krylov => _krylov ??= new KrylovSolver(Inversion, _cancellation);

    public Simulation Simulate(int first, int count)
    {
        var points = Inversion.Curve.Length;
        var result = new Simulation(new Outcome[count], new double[count * points], new double[count * points]);
        for (var i = 0; i < count; i++)
        {
            _cancellation.ThrowIfCancellationRequested();
            Span<double> discrepancies = new(result.CurveDiscrepancy, i * points, points), errors = new(result.CurveError, i * points, points);
            result.Outcomes[i] = Krylov.Solve(Data(first + i), Delta, discrepancies, errors);
        }

        return result;
    }

    public double[] Data(int replicate)
    {
        if (IsRandom)
            _source.Perturb(Inversion.Clean, replicate, _data);
        return _data;
    }

    /// <summary>The field of the replicate that was simulated last.</summary>
    public double[]? Solution(Outcome outcome) => ParameterRule.HasSolution(outcome.Status) ? Krylov.Solution : null;
}
