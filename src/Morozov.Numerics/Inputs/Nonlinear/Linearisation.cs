using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>What a unit step of one number's coordinate does.</summary>
/// <param name="Readings">To the readings, with the unknowns held.</param>
/// <param name="Along">To the taps and the probes besides: the unknowns' own share, and to the probes all of it.</param>
/// <param name="Inputs">To the unknowns.</param>
/// <param name="Ridge">σ over the deviation of its prior.</param>
internal sealed record NumberColumn(double[] Readings, Response Along, DenseMatrix[] Inputs, double Ridge);

/// <summary>
/// The linear problem of a Gauss-Newton step. Each number is one more constant, whose response is a central difference. A flux or a
/// source keeps its effect on the readings while a number moves, and not its size. Otherwise the smaller flux would always seem the
/// likelier, and numbers that only scale it would seem to be told.
/// </summary>
internal sealed class Linearisation
{
    /// <summary>The steps of a coordinate for its response, and for what it does to the gains and to the evidence.</summary>
    private const double ResponseStep = 1e-3, EvidenceStep = 2e-2;

    private readonly Iterate _at;
    private readonly bool[] _isUsed;
    private readonly ModalResponses _responses;

    /// <summary>The responses with each number moved; none where no unknown has a field.</summary>
    private readonly ModalResponses[] _moved = [];
    private readonly List<ReadingDesign> _plain = [];

    public Linearisation(Iterate at, UnknownPrior[] priors, bool[] isUsed, double sigma, CancellationToken cancellation)
    {
        (_at, _isUsed, Sigma) = (at, isUsed, sigma);
        var (numbers, readings) = (at.Part.Problem.Numbers, at.Part.Rows.Readings);
        var traces = new Trace[2 * numbers.Count];
        SharedLoop.For(traces.Length, i => traces[i] =
            at.Moved(i / 2, i % 2 == 0 ? ResponseStep : -ResponseStep, cancellation).March(Trace.FineTolerance, cancellation));
        Trace[] slopes = [.. traces.Chunk(2).Select(pair => pair[0].Mix(0.5 / ResponseStep, -0.5 / ResponseStep, pair[1]))];
        _responses = Responses(at.Model);
        if (priors.Any(prior => prior.HasField))
            _moved = [.. numbers.Select((_, j) => Responses(at.Moved(j, EvidenceStep, cancellation).Model))];

        Response[] own = numbers.Count == 0 ? [] : [.. priors.Select((_, k) => _responses.Respond(k, at.Inputs[k]))];
        Design = new ReadingDesign(_responses, isUsed, [.. numbers.Select((number, j) =>
        {
            double Growth(int k) =>
                _moved.Length > 0 && KeepsEffect(k) ? Math.Log(_moved[j].Gains[k] / _responses.Gains[k]) / EvidenceStep : 0;
            var along = own.Index().Aggregate(
                new Response(new double[_responses.Timetable.Readings.Count], slopes[j].Probes), (sum, one) =>
                    sum.Plus(one.Item, -Growth(one.Index)));
            return new NumberColumn(
                slopes[j].Readings, along, [.. priors.Select((_, k) => at.Inputs[k].Scaled(-Growth(k)))], sigma / number.Reach);
        })], cancellation);

        ModalResponses Responses(ForwardModel model)
        {
            var (knots, middle) = TangentKnots.Along(model, at.Trace.Field, cancellation);
            return ModalResponses.Of(middle, priors, readings, knots, [.. slopes.Select(slope => slope.Readings)], cancellation);
        }
    }

    public ReadingDesign Design { get; }

    /// <summary>The σ that the numbers' priors were weighed against.</summary>
    public double Sigma { get; }

    /// <summary>Whether it still serves: u is within a share of its range, and the numbers within that of their values.</summary>
    public bool IsNear(Iterate other, double share)
    {
        var (least, most) = Vectors.Extremes(other.Trace.Field);
        var (below, above) = Vectors.Extremes(Vectors.Mix(1, other.Trace.Field, -1, _at.Trace.Field));
        return Math.Max(-below, above) <= share * (most - least)
            && other.Coordinates.Zip(_at.Coordinates).All(pair => Math.Abs(pair.First - pair.Second) <= share);
    }

    /// <summary>The readings y as the linear problem has them at an iterate x, whose true response is given: y − F(x) + Gx.</summary>
    public Readout Read(double[] values, Iterate iterate, Trace trace)
    {
        var known = _responses.Priors.Index().Aggregate(
            new Response(new double[_responses.Timetable.Readings.Count], trace.Probes),
            (sum, prior) => sum.Plus(_responses.Respond(prior.Index, iterate.Inputs[prior.Index]), -1));
        return Design.Read(
            values, Vectors.Mix(1, values, -1, trace.Readings), known with { Probes = [.. known.Probes, .. iterate.Coordinates] });
    }

    /// <summary>
    /// σ² times the slope of what the log evidence has besides the misfit, along each number: its prior, and the determinant that the
    /// joint density of the numbers and the fields leaves out.
    /// </summary>
    public double[] Pull(Candidate best, double[] coordinates, CancellationToken cancellation)
    {
        if (_plain.Count == 0 && _moved.Length > 0)
            _plain.AddRange(_moved.Append(_responses).Select(responses => new ReadingDesign(responses, _isUsed, null, cancellation)));
        double Determinant(ReadingDesign design)
        {
            var gains = design.Responses.Gains;
            var sizes = new Sizes(best.Sizes.Fields.Select((field, k) =>
                k == gains.Length || KeepsEffect(k) ? field : field.Scaled(gains[k] / _responses.Gains[k])));
            return (design.At(sizes, cancellation)?.LogDeterminant ?? double.NaN) - gains.Where((_, k) => KeepsEffect(k)).Sum(Math.Log);
        }

        return [.. coordinates.Select((coordinate, j) =>
        {
            var slope = _moved.Length == 0 ? 0 : (Determinant(_plain[j]) - Determinant(_plain[^1])) / EvidenceStep;
            return -(best.Sigma * best.Sigma * (double.IsFinite(slope) ? slope : 0)) - (Math.Pow(Design.Numbers[j].Ridge, 2) * coordinate);
        })];
    }

    private bool KeepsEffect(int unknown) =>
        _responses.Priors[unknown].Unknown is { Kind: UnknownKind.Flux or UnknownKind.Source, Sd: null };
}
