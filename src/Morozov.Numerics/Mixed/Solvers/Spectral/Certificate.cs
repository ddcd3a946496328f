using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>How far a model is from Lanczos, whose error is bounded, on a scenario's own first replicates.</summary>
internal sealed record Certificate(double Error)
{
    // Well inside the 1e-6 that is promised, since other replicates may be somewhat worse than the probes.
    private const double Tolerance = 2e-7;
    private const int Probes = 2;

    public bool IsValid => Error <= Tolerance;

    public static Certificate Examine(ReducedModel model, Experiment experiment)
    {
        try
        {
            return new Certificate(WorstDistance(model, experiment));
        }
        catch (ArithmeticException)
        {
            // A probe that cannot be solved proves nothing. Lanczos takes over, and reports the fault if the scenario shares it.
            return new Certificate(double.PositiveInfinity);
        }
    }

    private static double WorstDistance(ReducedModel model, Experiment experiment)
    {
        var (fast, worst) = (experiment.ByModel(Probes, model), 0.0);
        for (var replicate = 0; replicate < Probes && worst <= Tolerance; replicate++)
        {
            var (reference, slot) = Reference(experiment, replicate, fast[replicate]);
            worst = Math.Max(worst, Distance(fast[replicate], reference[slot], experiment.Inversion));
            var (negligible, negligibleError) = (1e-7 * fast[replicate].DataNorm, 1e-4 * experiment.Inversion.Clean.ShiftedNorm);
            for (var i = 0; i < experiment.Inversion.Curve.Length; i++)
            {
                worst = Math.Max(worst, Distance(fast.Discrepancies(replicate)[i], reference.Discrepancies(slot)[i], negligible));
                worst = Math.Max(worst, Distance(fast.Errors(replicate)[i], reference.Errors(slot)[i], negligibleError));
            }
        }

        return worst;
    }

    /// <summary>A flat optimum does not fix ε to many digits, so for such a rule the two paths are compared at one ε.</summary>
    private static (ResultSlots Results, int Slot) Reference(Experiment experiment, int replicate, Outcome fast)
    {
        var inversion = experiment.Inversion;
        if (inversion.Options.Rule != RuleKind.Morozov && fast.Epsilon is not null)
        {
            var options = inversion.Options with { Rule = RuleKind.Fixed, Epsilon = fast.Epsilon };
            experiment = experiment.With(inversion with { Options = options }, experiment.Data.Options);
        }

        return experiment.ByLanczos(replicate);
    }

    private static double Distance(Outcome fast, Outcome reference, Inversion inversion)
    {
        var (size, noise) = (reference.DataNorm, 1e-7 * reference.DataNorm);
        double[] distances =
        [
            fast.Status == reference.Status ? 0 : 1,
            Distance(fast.Epsilon, reference.Epsilon, 0),
            Distance(fast.Discrepancy, reference.Discrepancy, noise),
            Distance(fast.Floor, reference.Floor, noise) / 100,
            Distance(fast.PerpNorm, reference.PerpNorm, noise),
            Distance(fast.SolutionNorm, reference.SolutionNorm, noise),
            Distance(fast.ErrorH1, reference.ErrorH1, 1e-7 * inversion.Clean.ShiftedNorm),
            Distance(fast.ErrorObs, reference.ErrorObs, noise),
            Distance(fast.IntegralSolution, reference.IntegralSolution, 1e-2 * size * inversion.Unit),
            Distance(fast.ConstraintNorm, reference.ConstraintNorm, 1e-4 * size),
        ];
        return distances.Max();
    }

    /// <summary>The relative difference, where a value below <paramref name="negligible"/> counts as that size.</summary>
    private static double Distance(double? fast, double? reference, double? negligible) =>
        fast == reference ? 0
            : Math.Abs((fast - reference) ?? double.PositiveInfinity) / Math.Max(Math.Abs(reference ?? 1), negligible ?? 0);
}
