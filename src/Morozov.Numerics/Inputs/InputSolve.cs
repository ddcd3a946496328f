using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Rules;

namespace Morozov.Numerics.Inputs;

/// <summary>One measurement's way from its readings to its answer: the sizes, the rule's ε, the posterior, and the bands.</summary>
internal sealed class InputSolve(
    InputSolver solver, IPartModel model, Measurement measurement, SolveOptions options, bool isMeasured, CancellationToken cancellation)
{
    private ScreenedFit Screened => field ??= new ScreenedFit(Part, model, measurement, cancellation);

    private SizeFit Fit => Screened.Fit;

    private NoiseAmplitude Noise => new(Fit.Best.Sigma, Fit.Choice.IsSigmaFree ? null : measurement.StatedAs, isMeasured);

    private DiscretePart Part => solver.Part;

    private bool HasTruth => solver.Truth is not null || measurement.Truth is not null;

    public LCurve LCurve() => LCurveTrace.Of(Path(withErrors: HasTruth), options, Noise, HasTruth);

    public Reconstruction Finish(Detail detail)
    {
        Reconstruction result;
        try
        {
            result = Solve(detail);
        }
        catch (DivergedException fault)
        {
            result = new(
                new Outcome { Status = SolveStatus.NotConverged, Message = fault.Message }, null, [], Missing(options.Curve.Count), null)
            {
                CurveError = HasErrorCurve ? Missing(options.Curve.Count) : null,
                CurveScore = options.Rule == RuleKind.LeaveOneOut ? Missing(options.Curve.Count) : null,
            };
        }

        var problem = Part.Problem;
        var lengths = Enumerable.Repeat(Part.Levels, problem.Unknowns.Count(unknown => unknown.IsProbe) + problem.Probes.Count)
            .Concat(problem.Numbers.Select(_ => 1));
        var probes = result.Outcome.HasSolution
            ? result.Probes
            : [.. lengths.Select(length => new ProbeSeries(Missing(length), Missing(length), null))];
        return result with
        {
            Probes = [.. probes.Select((probe, i) => probe with { Exact = solver.Truth?.Probes[i] })],
            Readings = detail == Detail.Numbers ? [] : measurement.Readings,
            Data = detail == Detail.Numbers ? [] : Part.Rows.AtNodes(measurement.Readings),
        };
    }

    /// <summary>Each of its points costs a forward solve, so only the rule that needs it has one.</summary>
    private bool HasErrorCurve => options.Rule == RuleKind.Oracle && measurement.Truth is null;

    private static double[] Missing(int count) => [.. Enumerable.Repeat(double.NaN, count)];

    private static double Distance(MeasuredTruth truth, double[] field)
    {
        var difference = Vectors.Mix(1, truth.Rows.Times(field), -1, truth.Values);
        return Math.Sqrt(Vectors.Dot(difference, difference));
    }

    private static string? Joined(IEnumerable<string?> sentences) =>
        string.Join(' ', sentences.OfType<string>()) is [_, ..] text ? text : null;

    private Reconstruction Solve(Detail detail)
    {
        var (path, rule, sigma) = (Path(withErrors: options.Rule == RuleKind.Oracle), options.CreateRule(), Fit.Best.Sigma);

        // With constants alone there is nothing for ε to weigh, and no rule has a choice.
        var hasChoice = path.Traits.Evidence is not null;
        var outcome = hasChoice ? rule.Choose(path, Noise) : default;
        (outcome.Delta, outcome.Sigma, outcome.LogEvidence, outcome.DataNorm) = (sigma, sigma, Fit.Best.LogEvidence, path.Ceiling);
        outcome.MorozovEpsilon = options.Rule == RuleKind.Morozov ? outcome.Epsilon
            : hasChoice && options.Curve.Count > 0 ? path.Within(options.Curve, options.Tau * sigma) : null;
        (outcome.Warning, outcome.Message) = (Joined(Screened.Warnings), Joined([outcome.Message, .. Screened.Notes()]));
        double[]? Trace(bool isWanted, Func<double, double> value) => isWanted ? [.. options.Curve.Select(value)] : null;
        var result = new Reconstruction(
            outcome, null, [], Trace(true, path.Discrepancy)!, Trace(HasErrorCurve, epsilon => Math.Sqrt(path.NormsAt(epsilon).Error)))
        {
            CurveScore = Trace(rule is LeaveOneOutRule, epsilon => ((LeaveOneOutRule)rule).Score(path, epsilon)),
        };

        // Another rule puts its own ε in the place of the evidence's, and then nothing is averaged.
        return !outcome.HasSolution
            ? result
            : WithAnswer(result, detail, options.Rule == RuleKind.Evidence || !hasChoice ? Fit : model.Settle(
            Fit with { Candidates = [Fit.Best with { Sizes = path.SizesAt(outcome.Epsilon ?? double.PositiveInfinity) }] }, cancellation));
    }

    private InputPath Path(bool withErrors)
    {
        var path = new InputPath(Fit, cancellation) { Error = withErrors ? SquaredError : null };
        path.Prepare(options.Curve);
        return path;
    }

    /// <summary>NaN where the part has no solution.</summary>
    private double SquaredError(Conditional conditional, Estimate estimate)
    {
        try
        {
            var field = Part.OnUsersMesh(model.Field(AveragedPosterior.Sum(model.Model, [(conditional, estimate, 1)]), cancellation));
            return Math.Pow(measurement.Truth is { } truth ? Distance(truth, field) : solver.Truth!.Error(field), 2);
        }
        catch (DivergedException)
        {
            return double.NaN;
        }
    }

    private Reconstruction WithAnswer(Reconstruction result, Detail detail, SizeFit fit)
    {
        var (outcome, posterior) = (result.Outcome, new AveragedPosterior(model.Model, fit, cancellation));
        var answer = new BandedAnswer(model, posterior, detail == Detail.Deviations ? Part.Space.Size : 0, cancellation);
        var misfit = posterior.Components[0].Estimate.Misfit;
        var (squared, count) = (Vectors.Dot(misfit, misfit), fit.Design.Count);
        outcome.Discrepancy = Math.Sqrt((squared + fit.Readout.Rest) / count);
        outcome.SolutionNorm = Math.Sqrt(
            Math.Max(0, posterior.Best.Quadratic(fit.Readout.Values) - squared) / count / (outcome.Epsilon ?? double.PositiveInfinity));
        outcome.Warning = Joined([
            .. PartDoubts.OfNumbers(Part.Problem.Numbers, fit, posterior), outcome.Warning,
            .. Part.Problem.Equation is { IsLinear: true, AbsoluteZero: null } ? [] : PartDoubts.OfField(model.Model, answer.Field)]);

        var field = detail != Detail.Numbers || HasTruth ? Part.OnUsersMesh(answer.Field) : null;
        var fitted = field is null ? null : Fitted(fit.Design, answer.Field, posterior.Misfit);
        solver.Truth?.Measure(field!, fitted!, ref outcome);
        if (measurement.Truth is { } truth && Vectors.Dot(truth.Values, truth.Values) is > 0 and var size)
            outcome.ErrorTruthRel = Distance(truth, field!) / Math.Sqrt(size);
        return result with
        {
            Outcome = outcome,
            Probes = [.. answer.Series()],
            Correlations = [.. answer.Correlations()],
            Unknowns = [.. Indices.All(model.Model.Inputs.Length).Select(k => Found(k, posterior, answer, detail))],
            Solution = detail == Detail.Numbers ? null : field,
            Fitted = detail == Detail.Numbers ? null : fitted,
            Deviation = answer.FieldVariances?.Select(Math.Sqrt).ToArray(),
        };
    }

    /// <summary>The filter's own where it has them, since the field is only linear between its levels.</summary>
    private double[] Fitted(ReadingDesign design, double[] field, double[] misfit)
    {
        var fitted = Part.Rows.Timing.Times(model.Model.AtSensors(field));
        for (var tap = 0; tap < misfit.Length && !design.IsCompressed; tap++)
            fitted[design.Used[tap]] = Screened.Values[design.Used[tap]] - misfit[tap];
        return fitted;
    }

    private FoundUnknown Found(int k, AveragedPosterior posterior, BandedAnswer answer, Detail detail)
    {
        var ((amplitude, length, duration), responses) = (posterior.Best.Sizes.Fields[k], posterior.Design.Responses);
        var (unknown, nodes) = (responses.Priors[k].Unknown, Array.FindAll(model.Model.Inputs[k].Nodes, node => node < Part.Space.Size));
        var sd = (options.Rule == RuleKind.Evidence ? unknown.Sd : null) ?? (amplitude * Fit.Best.Sigma / responses.Gains[k]);
        double[] Slices(DenseMatrix values) =>
            [.. Indices.All(Part.Levels).SelectMany(level => ForwardModel.AtLevel(values, level)[..nodes.Length].ToArray())];
        return new FoundUnknown(unknown.Name, unknown.Kind, responses.Priors[k].HasField ? sd : null, length, duration)
        {
            Nodes = detail == Detail.Numbers ? [] : nodes,
            Values = detail == Detail.Numbers ? [] : Slices(posterior.Inputs[k]),
            Deviations = answer.InputVariances is { } variances ? Array.ConvertAll(Slices(variances[k]), Math.Sqrt) : null,
        };
    }
}
