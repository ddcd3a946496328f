using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Hosting;
using static System.FormattableString;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// A part that is not linear, or has numbers to find: Gauss-Newton's loop round the linear solver. It iterates on the mesh before its
/// last halving, and adds what that halving changes as a defect, which needs only a few solves on the finer mesh. It is one solve's
/// workspace. Steps are measured by what they do to all readings together, in σ.
/// </summary>
internal sealed class GaussNewton(DiscretePart part) : IPartModel
{
    private const int MostIterations = 40, MostHalvings = 8, MostSubsteps = 64;

    /// <summary>The last step is at most this long, and moves no number by more than this share of its deviation.</summary>
    private const double LastStep = 0.5, LastShare = 0.25;

    /// <summary>
    /// After a longer step the sizes are searched again; later only after one that is far, and at last never, as they may flip.
    /// </summary>
    private const double SearchedStep = 3, FarStep = 30;
    private const int EagerIterations = 8, SearchedIterations = 25;

    /// <summary>So many steps are taken whole, as most problems need no more.</summary>
    private const int FreeIterations = 5;

    /// <summary>A combination of numbers is weakly told from this deviation of its coordinates on, and not at all from that.</summary>
    private const double WeakDeviation = 0.05, UntoldDeviation = 1;

    /// <summary>No step changes a positive number by more than this in its logarithm.</summary>
    private const double LongestStep = 0.7;

    /// <summary>A linearisation serves while u and the numbers stay within this share.</summary>
    private const double NearShare = 0.02;

    /// <summary>Time steps are halved until that changes the readings by less than this, within so many nodes times steps.</summary>
    private const double TimeError = 0.5, MostWork = 4e6;

    /// <summary>A change of the inputs is taken at this share for its response. A solve costs so many linear ones.</summary>
    private const double Nudge = 0.1, Effort = 20;

    private Iterate? _iterate;
    private UnknownPrior[] _priors = [];
    private Linearisation? _linear;
    private (double[] Values, double? Sigma, double? Offset) _data;

    /// <summary>What the last halving adds; null until it is first found, and with no halving.</summary>
    private Trace? _defect;

    /// <summary>
    /// The σ at which the steps and the defect were last checked, and the share of a step by which the defect may have moved since.
    /// </summary>
    private double _checkedSigma = double.PositiveInfinity, _drift, _staleness;

    public ForwardModel Model => Current.Model;

    public double Cost => Effort * Model.Space.Size * Model.Levels * part.Substeps;

    public int Batch => Model.Batch;

    public bool HasOthers => part.Halvings > 0 || part.Problem.Tolerances.Count > 0;

    private Iterate Current => _iterate!;

    public SizeFit Fit(double[] values, double? sigma, double? offset, CancellationToken cancellation)
    {
        (_data, _linear) = ((values, sigma, offset), null);
        if (_iterate is null)
        {
            _iterate = Iterate.Start(part, values.Where(double.IsFinite).Average(), cancellation).Solved(cancellation);
            _priors = UnknownPrior.AllOf(Model);
        }

        return Converge(null, cancellation);
    }

    public SizeFit Settle(SizeFit fit, CancellationToken cancellation)
    {
        var before = (_iterate, _linear, _defect, _checkedSigma, _drift, _staleness);
        try
        {
            return Converge(fit, cancellation);
        }
        catch (DivergedException)
        {
            (_iterate, _linear, _defect, _checkedSigma, _drift, _staleness) = before;
            throw;
        }
    }

    public double[] Field(DenseMatrix[] inputs, CancellationToken cancellation) =>
        Corrected(Current.Plus(1, Current.Toward(inputs), cancellation).March(Trace.Tolerance, cancellation)).Field;

    public IEnumerable<double[][]> Respond(DenseMatrix[][] changes, CancellationToken cancellation)
    {
        var (quick, fields) = (Current with { Substeps = part.Substeps }, new double[changes.Length + 1][]);
        SharedLoop.For(fields.Length, i =>
            fields[i] = (i < changes.Length ? quick.Plus(Nudge, changes[i], cancellation) : quick)
                .March(Trace.Tolerance, cancellation).Field);
        return Indices.All(Model.Levels).Select(level => (level * Model.Space.Size)..((level + 1) * Model.Space.Size)).Select(slice =>
            Array.ConvertAll(fields[..^1], field => Vectors.Mix(1 / Nudge, field.AsSpan(slice), -1 / Nudge, fields[^1].AsSpan(slice))));
    }

    public IEnumerable<OtherModel> Others(DenseMatrix[] inputs, double[] field, CancellationToken cancellation)
    {
        OtherModel Other(string cause, Trace change) =>
            new(cause, Model, change.Readings, change.Probes, change.Field);
        if (_defect is not null)
            yield return Other(OtherModel.Mesh, _defect.Mix(-1, 0, _defect));
        var (quick, problem) = (Current with { Substeps = part.Substeps }, Current.Problem);
        var traces = new Trace[problem.Tolerances.Count + Math.Sign(problem.Tolerances.Count)];
        SharedLoop.For(traces.Length, i => traces[i] = (i == problem.Tolerances.Count
            ? quick
            : quick.In(problem.Tolerances[i].Apply(problem), Math.Max(0, part.Halvings - 1), cancellation))
                .March(Trace.Tolerance, cancellation));
        foreach (var (tolerance, trace) in problem.Tolerances.Zip(traces))
            yield return Other(tolerance.Name, trace.Mix(1, -1, traces[^1]));
    }

    private Trace Corrected(Trace trace) => _defect is null ? trace : trace.Mix(1, 1, _defect);

    /// <summary>The norm over the readings that are used.</summary>
    private double Distance(double[] one, double[] other) =>
        Math.Sqrt(_data.Values.Select((value, i) => double.IsNaN(value) ? 0 : Math.Pow(one[i] - other[i], 2)).Sum());

    /// <param name="held">One whose sizes are kept; null to search them.</param>
    /// <param name="cancellation">Stops the loop.</param>
    private SizeFit Converge(SizeFit? held, CancellationToken cancellation)
    {
        var (fit, step, isUsed) = (held, double.PositiveInfinity, Array.ConvertAll(_data.Values, value => !double.IsNaN(value)));
        var relaxation = new Relaxation();
        for (var iteration = 1; iteration <= MostIterations; iteration++)
        {
            using var stage = SolveHost.Within($"iteration {iteration}");
            var sigma = fit?.Best.Sigma ?? _data.Sigma
                ?? (1e-3 * Distance(_data.Values, Current.Trace.Readings) / Math.Sqrt(isUsed.Length));
            if (_linear is null || !_linear.IsNear(Current, NearShare)
                || (Current.Coordinates.Length > 0 && Math.Abs(Math.Log2(sigma / _linear.Sigma)) > 1))
                _linear = new Linearisation(Current, _priors, isUsed, sigma, cancellation);
            var readout = _linear.Read(_data.Values, Current, Corrected(Current.Trace));
            fit = fit is null
                || (held is null && iteration <= SearchedIterations && step > (iteration <= EagerIterations ? SearchedStep : FarStep))
                ? SizeFit.Of(_linear.Design, readout, _data.Sigma, _data.Offset, jumps: null, cancellation)
                : fit with { Design = _linear.Design, Readout = readout };
            fit = fit with { Readout = readout with { Pull = _linear.Pull(fit.Best, Current.Coordinates, cancellation) } };

            var posterior = new AveragedPosterior(Model, fit, cancellation);
            if (Restraint(posterior, cancellation) is { } restraint)
            {
                fit = fit with { Readout = fit.Readout with { Pull = Vectors.Mix(1, fit.Readout.Pull, 1, restraint) } };
                posterior = new AveragedPosterior(Model, fit, cancellation);
            }

            var unexplained = Vectors.Mix(1, posterior.Misfit, 1, posterior.Offsets);
            var moved = Vectors.Mix(1, fit.Design.Compress(readout.Residuals), -1, unexplained);
            (step, sigma) = (Math.Sqrt(Vectors.Dot(moved, moved)) / fit.Best.Sigma, fit.Best.Sigma);
            var isChecked = sigma > _checkedSigma / 2 && (_staleness += _drift * step) < LastStep;
            var change = Current.Toward(posterior.Inputs);
            if (isChecked && step <= LastStep && AreSettled(change[^1][0].ToArray(), posterior))
                return fit;
            double[] scaled = [.. change.SelectMany((values, k) => k < _priors.Length
                ? values.Scaled(fit.Design.Responses.Gains[k] / sigma / Math.Sqrt(values.Rows * values.Columns)).ToArray()
                : values.ToArray().Zip(posterior.Variances[^values.Columns..], (one, variance) => one / Math.Sqrt(variance)))];
            var share = relaxation.Share(scaled);
            relaxation.Taken = Advance(change, iteration > FreeIterations ? share : 1,
                Math.Sqrt((sigma * sigma * fit.Design.Used.Length) + Vectors.Dot(unexplained, unexplained)), cancellation);
            if (!isChecked && step < FarStep)
            {
                Check(sigma, cancellation);
                step = Math.Max(step, Distance(Corrected(Current.Trace).Readings, Current.Trace.Readings) / sigma);
            }
        }

        throw new DivergedException(Invariant($"Gauss-Newton's method did not settle in {MostIterations} iterations: ")
            + Invariant($"its last step still moved the fit by {step:G2} σ. ")
            + "Check the model and the starts of the numbers, or use more time.steps.");
    }

    /// <summary>
    /// The pull that stops the numbers along each principal axis of their covariance on which the readings say little: always where they
    /// say nothing, and else once the step is lost in the band. Such steps are mostly rounding, and long enough never to settle.
    /// </summary>
    private double[]? Restraint(AveragedPosterior posterior, CancellationToken cancellation)
    {
        var (count, sigma) = (Current.Coordinates.Length, posterior.Components[0].Sigma);
        if (count == 0)
            return null;
        var (deviations, axes) = DenseAlgebra.OfRows([.. posterior.NumberSpreads()], count).Directions(0, cancellation);
        var steps = axes.Times(posterior.Inputs[^1][0]);
        double[] held = [.. deviations.Zip(steps, (deviation, step) =>
            deviation > UntoldDeviation || (deviation > WeakDeviation && Math.Abs(step) < LastShare * deviation)
                ? -step * Math.Pow(sigma / deviation, 2)
                : 0)];
        return Array.TrueForAll(held, pull => pull == 0) ? null : axes.TransposeTimes(held);
    }

    private static bool AreSettled(double[] steps, AveragedPosterior posterior) =>
        steps.Length == 0
            || steps.Zip(posterior.Variances[^steps.Length..]).All(pair => pair.First * pair.First <= LastShare * LastShare * pair.Second);

    /// <summary>Takes as much of a step as has a solution, and does not make the misfit far worse than it was or than the noise.</summary>
    /// <returns>The share that it took.</returns>
    private double Advance(DenseMatrix[] change, double share, double noise, CancellationToken cancellation)
    {
        var longest = part.Problem.Numbers.Select((number, j) => number.IsPositive ? Math.Abs(change[^1][0, j]) : 0).DefaultIfEmpty().Max();
        var allowed = Math.Max(Distance(_data.Values, Corrected(Current.Trace).Readings), 3 * noise);
        share = Math.Min(share, LongestStep / longest);
        (Iterate Iterate, double Misfit, double Share)? best = null;
        var reason = "";
        for (var k = 0; k < MostHalvings && !(best?.Misfit <= 2 * allowed); k++, share /= 2)
        {
            try
            {
                var trial = Current.Plus(share, change, cancellation).Solved(cancellation);
                var misfit = Distance(_data.Values, Corrected(trial.Trace).Readings);
                best = best?.Misfit < misfit ? best : (trial, misfit, share);
            }
            catch (Exception fault) when (fault is DivergedException or InputException)
            {
                reason = fault is InputException input ? input.Problem : fault.Message;
            }
        }

        _iterate = best?.Iterate ?? throw new DivergedException($"The readings lead to where the part has no solution. {reason}");
        return best.Value.Share;
    }

    /// <summary>Halves the time steps until that no longer matters, and finds the defect.</summary>
    private void Check(double sigma, CancellationToken cancellation)
    {
        var quick = Current.Substeps == part.Substeps ? Current.Trace : null;
        for (var error = double.PositiveInfinity; sigma <= _checkedSigma / 2 && Model.Time is not null && error > TimeError * sigma
            && 2 * Current.Substeps <= Math.Min(MostSubsteps * part.Substeps, MostWork / Model.Space.Size / Model.Levels);)
        {
            var finer = (Current with { Substeps = 2 * Current.Substeps }).Solved(cancellation);
            (error, _iterate) = (Distance(finer.Trace.Readings, Current.Trace.Readings), finer);
        }

        (_checkedSigma, _staleness) = (Math.Min(sigma, _checkedSigma), 0);
        if (part.Halvings == 0)
            return;
        var coarse = Current with { Substeps = part.Substeps };
        var fine = coarse.In(Current.Problem, part.Halvings, cancellation);
        var trace = (fine with { Inputs = part.Prolong(Current.Inputs, Model, fine.Model) }).March(Trace.Tolerance, cancellation);
        trace = trace with { Field = ForwardModel.Restrict(trace.Field, Model.Levels, Model.Space.Size) };
        _defect = trace.Mix(1, -1, quick ?? coarse.March(Trace.Tolerance, cancellation));

        // The defect is about the same share of any response, and up to ten times that of a sharp one.
        double[] level = [.. Enumerable.Repeat(Current.Typical, _data.Values.Length)];
        _drift = Math.Min(1, 10 * Distance(_defect.Readings, new double[level.Length]) / Math.Max(Distance(_data.Values, level), sigma));
    }
}
