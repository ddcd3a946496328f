using Morozov.Numerics.Algebra;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Inputs;

/// <summary>One measurement's way from its readings to its answer: the sizes, the rule's ε, the posterior, and the bands.</summary>
internal sealed class InputSolve
{
    private readonly InputSolver _solver;
    private readonly Measurement _measurement;
    private readonly SolveOptions _options;
    private readonly CancellationToken _cancellation;
    private readonly ScreenedFit _screened;
    private readonly NoiseAmplitude _noise;

    public InputSolve(InputSolver solver, Measurement measurement, SolveOptions options, bool isMeasured, CancellationToken cancellation)
    {
        (_solver, _measurement, _options, _cancellation) = (solver, measurement, options, cancellation);
        _screened = new ScreenedFit(solver, measurement, cancellation);
        _noise = new NoiseAmplitude(Fit.Best.Sigma, Fit.Choice.IsSigmaFree ? null : measurement.StatedAs, isMeasured);
    }

    private SizeFit Fit => _screened.Fit;

    private DiscretePart Part => _solver.Part;

    private bool HasTruth => _solver.Truth is not null || _measurement.Truth is not null;

    public LCurve LCurve() => LCurveTrace.Of(Path(withErrors: HasTruth), _options, _noise, HasTruth);

    public Reconstruction Finish(Detail detail)
    {
        var (path, rule) = (Path(withErrors: _options.Rule == RuleKind.Oracle), _options.CreateRule());

        // With constants alone there is nothing for ε to weigh, and no rule has a choice.
        var outcome = path.Traits.Evidence is null ? default : rule.Choose(path, _noise);
        (outcome.Delta, outcome.Sigma, outcome.LogEvidence, outcome.DataNorm) = (Fit.Best.Sigma, Fit.Best.Sigma, Fit.Best.LogEvidence, path.Ceiling);
        outcome.MorozovEpsilon = _options.Rule == RuleKind.Morozov ? outcome.Epsilon
            : _options.Curve.Count == 0 || path.Traits.Evidence is null ? null : path.Within(_options.Curve, _options.Tau * Fit.Best.Sigma);
        outcome.Warning = _screened.Warning;
        foreach (var note in _screened.Notes())
            outcome.Note(note);
        double[]? Trace(bool isWanted, Func<double, double> value) => isWanted ? [.. _options.Curve.Select(value)] : null;
        var result = new Reconstruction(
            outcome, null, [], Trace(true, path.Discrepancy)!,
            Trace(_options.Rule == RuleKind.Oracle && _measurement.Truth is null, epsilon => Math.Sqrt(path.NormsAt(epsilon).Error)))
        {
            CurveScore = Trace(rule is LeaveOneOutRule, epsilon => ((LeaveOneOutRule)rule).Score(path, epsilon)),
            Readings = detail == Detail.Numbers ? [] : _measurement.Readings,
        };
        if (outcome.HasSolution)
            return WithAnswer(result, path, detail);
        double[] Missing() => [.. Enumerable.Repeat(double.NaN, Part.Model.Levels)];
        return result with { Probes = [.. Indices.All(Part.Model.Probes.Count).Select(probe => new ProbeSeries(Missing(), Missing(), _solver.Truth?.Probes[probe]))] };
    }

    private InputPath Path(bool withErrors)
    {
        var path = new InputPath(Fit, _cancellation) { Error = withErrors ? SquaredError : null };
        path.Prepare(_options.Curve);
        return path;
    }

    private double SquaredError(Conditional conditional, Estimate estimate)
    {
        var inputs = AveragedPosterior.NoInputs(Part.Model, Fit.Design.Responses);
        conditional.AddInputs(estimate, 1, inputs);
        var field = Part.OnUsersMesh(Part.Model.Field(inputs, _cancellation));
        return Math.Pow(_measurement.Truth is { } truth ? Distance(truth, field) : _solver.Truth!.Error(field), 2);
    }

    private static double Distance(MeasuredTruth truth, double[] field)
    {
        var difference = Vectors.Mix(1, truth.Rows.Times(field), -1, truth.Values);
        return Math.Sqrt(Vectors.Dot(difference, difference));
    }

    private Reconstruction WithAnswer(Reconstruction result, InputPath path, Detail detail)
    {
        // Another rule puts its own ε in the place of the evidence's, and then nothing is averaged.
        var (outcome, model) = (result.Outcome, Part.Model);
        var candidates = _options.Rule == RuleKind.Evidence || path.Traits.Evidence is null
            ? Fit.Candidates
            : [Fit.Best with { Sizes = path.SizesAt(outcome.Epsilon ?? double.PositiveInfinity) }];
        var posterior = new AveragedPosterior(model, Fit, candidates, _cancellation);
        var answer = new BandedAnswer(model, Part.Errors, posterior, detail == Detail.Deviations ? Part.Space.Size : 0, _cancellation);
        var misfit = posterior.Best.Misfit(Fit.Readout.Values);
        var squared = Vectors.Dot(misfit, misfit);
        outcome.Discrepancy = Math.Sqrt((squared + Fit.Readout.Rest) / Fit.Design.Count);
        outcome.SolutionNorm = Math.Sqrt(Math.Max(0, posterior.Best.Quadratic(Fit.Readout.Values) - squared) / Fit.Design.Count / (outcome.Epsilon ?? double.PositiveInfinity));

        var field = detail != Detail.Numbers || HasTruth ? Part.OnUsersMesh(answer.Field) : null;
        var fitted = field is null ? null : Fitted(answer.Field, misfit);
        _solver.Truth?.Measure(field!, fitted!, ref outcome);
        if (_measurement.Truth is { } truth && Vectors.Dot(truth.Values, truth.Values) is > 0 and var size)
            outcome.ErrorTruthRel = Distance(truth, field!) / Math.Sqrt(size);
        return result with
        {
            Outcome = outcome,
            Probes = [.. Indices.All(model.Probes.Count).Select(probe => answer.Probe(probe, _solver.Truth?.Probes[probe]))],
            Unknowns = [.. Indices.All(model.Inputs.Length).Select(k => Found(k, posterior, answer, detail))],
            Solution = detail == Detail.Numbers ? null : field,
            Fitted = detail == Detail.Numbers ? null : fitted,
            Deviation = answer.FieldVariances?.Select(Math.Sqrt).ToArray(),
            Data = detail == Detail.Numbers ? [] : Part.Rows.AtNodes(_measurement.Readings),
        };
    }

    /// <summary>The filter's own where it has them, since the field is only linear between its levels.</summary>
    private double[] Fitted(double[] field, double[] misfit)
    {
        var fitted = Part.Rows.Timing.Times(Part.Model.AtSensors(field));
        for (var tap = 0; tap < misfit.Length && !Fit.Design.IsCompressed; tap++)
            fitted[Fit.Design.Used[tap]] = _screened.Values[Fit.Design.Used[tap]] - misfit[tap];
        return fitted;
    }

    private FoundUnknown Found(int k, AveragedPosterior posterior, BandedAnswer answer, Detail detail)
    {
        var ((amplitude, length, duration), prior) = (posterior.Best.Sizes.Fields[k], Part.Priors[k]);
        var sd = _options.Rule == RuleKind.Evidence ? prior.Unknown.Sd : null;
        var nodes = Array.FindAll(Part.Model.Inputs[k].Nodes, node => node < Part.Space.Size);
        double[] Slices(DenseMatrix values) =>
            [.. Indices.All(Part.Model.Levels).SelectMany(level => ForwardModel.AtLevel(values, level)[..nodes.Length].ToArray())];
        return new FoundUnknown(
            prior.Unknown.Name, prior.Unknown.Kind, prior.HasField ? sd ?? (amplitude * Fit.Best.Sigma / Fit.Design.Responses.Gains[k]) : null, length, duration)
        {
            Nodes = detail == Detail.Numbers ? [] : nodes,
            Values = detail == Detail.Numbers ? [] : Slices(posterior.Inputs[k]),
            Deviations = answer.InputVariances is { } variances ? Array.ConvertAll(Slices(variances[k]), Math.Sqrt) : null,
        };
    }
}
