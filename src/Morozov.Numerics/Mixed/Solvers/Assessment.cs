using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>The numbers of a realisation that come from its whole field: norms, errors and probes. It is one thread's workspace.</summary>
internal sealed class Assessment(Inversion inversion, CancellationToken cancellation)
{
    private readonly ForwardOperator _forward = inversion.Forward;
    private readonly double[] _residual = new double[inversion.Forward.DataSize];
    private readonly double[] _error = new double[inversion.Forward.Size];

    private OrthogonalPart Orthogonal => field ??= _forward.Orthogonal(cancellation);

    private double[] Work => field ??= new double[3 * Orthogonal.Size];

    /// <summary>Completes a slot whose ε is chosen. The solution v = u − z is read only if the status has one.</summary>
    public void Complete(Realisation realisation, double[] v, ResultSlots results, int slot)
    {
        ref var outcome = ref results[slot];
        outcome.DataNorm = _forward.DataGram.Norm(realisation.Data);
        outcome.PerpNorm = Orthogonal.HasMeaning ? Orthogonal.Norm(realisation.Data, Work) : null;
        outcome.IntegralData = realisation.Integral;
        if (outcome.HasSolution)
        {
            MeasureFit(realisation, v, ref outcome);
            MeasureErrors(realisation, v, ref outcome);
        }

        if (results.All.Probes.Count > 0)
            Probe(outcome.HasSolution ? realisation.Solution(v) : null, results, slot);
        inversion.Complete(ref outcome, results.Discrepancies(slot));
    }

    private void MeasureFit(Realisation realisation, double[] v, ref Outcome outcome)
    {
        _forward.Apply(v, _residual);
        outcome.IntegralSolution = _forward.Integral(_residual) + (realisation.Integral - _forward.Integral(realisation.Data));
        Vectors.AddScaled(_residual, -1, realisation.Data);
        outcome.Discrepancy = _forward.DataGram.Norm(_residual);
        outcome.ConstraintNorm = inversion.Reported.Violation(_residual);
        outcome.SolutionNorm = Math.Sqrt(Math.Max(0, realisation.Penalty + _forward.V.Inner(v, v)));
    }

    private void MeasureErrors(Realisation realisation, double[] v, ref Outcome outcome)
    {
        if (realisation.Truth is { Values: var truth } && Vectors.Dot(truth, truth) is > 0 and var size)
            outcome.ErrorTruthRel = Math.Sqrt(realisation.TruthDistanceSquared(v) / size);
        if (realisation.Exact is null)
            return;

        var clean = inversion.Clean;
        v.CopyTo(_error, 0);
        Vectors.AddScaled(_error, -1, realisation.Exact);
        outcome.ErrorH1 = _forward.Discretisation.ErrorNorm.Norm(_error);
        _forward.C.Multiply(_error, _residual);
        outcome.ErrorObs = _forward.O.Norm(_residual);
        if (clean.Known.Target?.Norm(_error) is not { } onTarget)
            return;
        outcome.ErrorTargetRms = onTarget / Math.Sqrt(clean.TargetMeasure);
        outcome.ErrorTargetRel = clean.TargetNorm > 0 ? onTarget / clean.TargetNorm : null;
    }

    private void Probe(double[]? u, ResultSlots results, int slot)
    {
        foreach (var (probe, (functional, _)) in inversion.Clean.Known.Probes.Index())
        {
            Span<double> values = results.ProbeValues(probe, slot), deviations = results.ProbeDeviations(probe, slot);
            values.Fill(double.NaN);
            deviations.Fill(double.NaN);
            if (u is null)
                continue;
            functional.Evaluate(u).CopyTo(values);
            if (results[slot].Epsilon is not { } epsilon
                || _forward.Posterior.Variances(epsilon, functional, u, cancellation) is not { } variances)
                continue;
            var scale = _forward.Posterior.Scale(results[slot], unit: 1);
            for (var level = 0; level < variances.Length; level++)
                deviations[level] = Math.Sqrt(scale * variances[level]);
        }
    }
}
