using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Inputs;

/// <summary>One set of sizes in an average.</summary>
/// <param name="Conditional">The posterior at those sizes.</param>
/// <param name="Weight">Its share.</param>
/// <param name="Sigma">What its deviations are multiplied by.</param>
/// <param name="Estimate">Its mean.</param>
internal sealed record Component(Conditional Conditional, double Weight, double Sigma, Estimate Estimate);

/// <summary>The posterior of the unknowns, averaged over the sizes by their evidence: what the readings alone leave open.</summary>
internal sealed class AveragedPosterior
{
    private readonly ForwardModel _model;

    /// <param name="model">The part.</param>
    /// <param name="fit">The readings and the sizes.</param>
    /// <param name="cancellation">Stops the work.</param>
    public AveragedPosterior(ForwardModel model, SizeFit fit, CancellationToken cancellation)
    {
        var (candidates, readout) = (fit.Candidates, fit.Readout);
        var (top, variances) = (candidates.Max(candidate => candidate.Score), new double[candidates.Count][]);
        var total = candidates.Sum(candidate => Math.Exp(candidate.Score - top));
        (_model, Design, Components) = (model, fit.Design, new Component[candidates.Count]);
        SharedLoop.For(candidates.Count, i =>
        {
            var conditional = fit.Design.At(candidates[i].Sizes, cancellation)
                ?? throw new ArithmeticException("The ε is too small for double precision. Choose a larger one.");
            var (weight, sigma) = (Math.Exp(candidates[i].Score - top) / total, candidates[i].Sigma * Math.Sqrt(fit.Inflation));
            (Components[i], variances[i]) = (new(conditional, weight, sigma, conditional.Estimate(readout.Values, readout.Pull)),
                conditional.ProbeVariances(cancellation));
        });

        (Probes, Variances) = (new double[variances[0].Length], new double[variances[0].Length]);
        Array.ForEach(Components, component => Vectors.AddScaled(Probes, component.Weight, component.Estimate.Probes));
        foreach (var (component, own) in Components.Zip(variances))
        {
            for (var i = 0; i < own.Length; i++)
                Variances[i] += component.Weight
                    * ((component.Sigma * component.Sigma * own[i]) + Math.Pow(component.Estimate.Probes[i] - Probes[i], 2));
        }

        Vectors.AddScaled(Probes, 1, readout.Probes);
    }

    public ReadingDesign Design { get; }

    public Component[] Components { get; }

    /// <summary>The posterior at the best sizes.</summary>
    public Conditional Best => Components[0].Conditional;

    /// <summary>Their means, but for the extremes; and then the numbers' coordinates.</summary>
    public double[] Probes { get; }

    public double[] Variances { get; }

    /// <summary>The means of the unknowns at their nodes.</summary>
    public DenseMatrix[] Inputs =>
        field ??= Sum(_model, Components.Select(component => (component.Conditional, component.Estimate, component.Weight)));

    /// <summary>The taps, less their fitted values.</summary>
    public double[] Misfit =>
        Components.Aggregate(new double[Design.Taps.Count], (sum, one) => Vectors.Mix(1, sum, one.Weight, one.Estimate.Misfit));

    /// <summary>What the sensors' own offsets add to the taps.</summary>
    public double[] Offsets => Components.Aggregate(new double[Design.Taps.Count], (sum, one) =>
        Vectors.Mix(1, sum, one.Weight, one.Conditional.Model.RespondTo(Design.Responses.Priors.Length, one.Estimate.Coefficients)));

    /// <summary>Independent errors of the numbers' coordinates at the best sizes, whose outer products sum to their covariance.</summary>
    public IEnumerable<double[]> NumberSpreads() =>
        Best.Freedoms().Select(free => Array.ConvertAll(free[^Design.Numbers.Length..], share => Components[0].Sigma * share));

    /// <summary>The nodal values of a weighted sum of estimates.</summary>
    public static DenseMatrix[] Sum(ForwardModel model, IEnumerable<(Conditional Conditional, Estimate Estimate, double Weight)> terms)
    {
        DenseMatrix[] inputs = [.. model.NoInputs(), new(1, model.Problem.Numbers.Count)];
        foreach (var (conditional, estimate, weight) in terms)
            conditional.AddInputs(estimate, weight, inputs);
        return inputs;
    }
}
