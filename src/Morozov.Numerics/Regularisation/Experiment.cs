using Morozov.Numerics.Dense;
using Morozov.Numerics.Krylov;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Operators;
using Morozov.Numerics.Rules;
using Morozov.Numerics.Spectral;

namespace Morozov.Numerics.Regularisation;

/// <summary>Synthetic data and their solves, for the length of one call. Workspaces are made when first needed, then reused.</summary>
internal sealed class Experiment(Inversion inversion, NoiseOptions noise, Correlation? correlation, CancellationToken cancellation)
{
    private NoiseSource? _source;
    private KrylovSolver? _krylov;
    private double[]? _data;
    private int _solvedByKrylov = -1;

    public Inversion Inversion => inversion;

    public NoiseOptions Noise => noise;

    private double Delta { get; } = noise.Delta ?? noise.Level.GetValueOrDefault()
        * (noise.Scale == NoiseScale.WholeDomain ? inversion.Clean.WholeNorm : inversion.Clean.ObservedNorm);

    private bool IsRandom => noise.Model != NoiseModel.Split && Delta > 0;

    private NoiseSource Source => _source ??= new NoiseSource(inversion.Forward, noise, Delta, correlation);

    private KrylovSolver Krylov => _krylov ??= new KrylovSolver(inversion, cancellation);

    public Experiment With(Inversion other, NoiseOptions otherNoise) =>
        new(other, otherNoise, otherNoise.Model == NoiseModel.Correlated ? correlation : null, cancellation);

    /// <summary>Takes each replicate by the path that its number decides.</summary>
    public Simulation Simulate(int first, int count, BasisStore bases)
    {
        var result = Allocate(count);
        for (var (next, end) = (first, first); next < first + count; next = end)
        {
            var until = int.MaxValue;
            var model = IsRandom && inversion.Options.Method == MethodKind.Auto ? bases.Find(this, next, out until, cancellation) : null;
            end = Math.Min(until, first + count);
            Fill(result, first, next, end, model);
        }

        return result;
    }

    /// <summary>Takes the replicates by the given model, or by Lanczos if it is null.</summary>
    public Simulation Simulate(int first, int count, ReducedModel? model)
    {
        var result = Allocate(count);
        Fill(result, first, first, first + count, model);
        return result;
    }

    /// <summary>The replicate's data vector, valid until the next call.</summary>
    public double[] Data(int replicate)
    {
        if (noise.Model == NoiseModel.Split)
            return _data ??= SplitNoise.Data(inversion.Forward, inversion.Clean.Exact, Delta, noise.Perp, cancellation);
        _data ??= new double[inversion.Forward.DataSize];
        Source.Perturb(inversion.Clean, replicate, _data);
        return _data;
    }

    /// <summary>The field of a replicate whose outcome is known.</summary>
    public double[]? Solution(int replicate, Outcome outcome)
    {
        if (!ParameterRule.HasSolution(outcome.Status))
            return null;
        if (_solvedByKrylov != replicate)
            Krylov.SolveAt(Data(replicate), outcome.Epsilon);
        _solvedByKrylov = replicate;
        return Krylov.Solution;
    }

    private Simulation Allocate(int count)
    {
        var values = checked(count * inversion.Curve.Length);
        return new Simulation(new Outcome[count], new double[values], new double[values]);
    }

    private Span<double> Curves(double[] all, int index, int count = 1) =>
        new(all, index * inversion.Curve.Length, count * inversion.Curve.Length);

    private void Fill(Simulation result, int origin, int first, int end, ReducedModel? model)
    {
        if (model is not null)
        {
            FillBySpectrum(result, origin, first, end, new SpectralSolver(model, inversion, cancellation));
            return;
        }

        for (var replicate = first; replicate < end; replicate++)
        {
            if (IsRandom || replicate == first)
                FillByKrylov(result, replicate - origin, replicate);
            else
                Repeat(result, first - origin, replicate - origin);
        }
    }

    private void FillBySpectrum(Simulation result, int origin, int first, int end, SpectralSolver solver)
    {
        for (int replicate = first, count; replicate < end; replicate += count)
        {
            cancellation.ThrowIfCancellationRequested();
            var (lane, index) = (Source.Draw(replicate), replicate - origin);
            count = Math.Min(Panel.Width - lane, end - replicate);
            var rejected = solver.Solve(Source.Noise, Delta, lane, result.Outcomes.AsSpan(index, count),
                Curves(result.CurveDiscrepancy, index, count), Curves(result.CurveError, index, count));
            for (var i = 0; i < count; i++)
            {
                if ((rejected & (1 << i)) != 0)
                    FillByKrylov(result, index + i, replicate + i);
            }
        }
    }

    private void FillByKrylov(Simulation result, int index, int replicate)
    {
        cancellation.ThrowIfCancellationRequested();
        result.Outcomes[index] = Krylov.Solve(
            Data(replicate), Delta, Curves(result.CurveDiscrepancy, index), Curves(result.CurveError, index));
        _solvedByKrylov = replicate;
    }

    private void Repeat(Simulation result, int from, int to)
    {
        result.Outcomes[to] = result.Outcomes[from];
        Curves(result.CurveDiscrepancy, from).CopyTo(Curves(result.CurveDiscrepancy, to));
        Curves(result.CurveError, from).CopyTo(Curves(result.CurveError, to));
    }
}
