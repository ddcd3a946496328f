using System.Collections.Concurrent;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Observations;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// The shapes of an unknown's field at one length, each with a white coefficient, in the order of what they do to the channels.
/// </summary>
/// <param name="Weights">What each does, as a share of what the unknown's constant does to the readings.</param>
/// <param name="Steps">The columns of each, on the balanced states, for each knot.</param>
/// <param name="Shapes">A row of nodal values for each.</param>
/// <param name="Basis">A row for each, which takes the white ξ of a draw to its coefficient.</param>
internal sealed record Modes(double[] Weights, StepMatrices[] Steps, DenseMatrix Shapes, DenseMatrix Basis);

/// <summary>
/// All that the readings and the probes owe to the unknowns, whatever the sizes and the data: the responses to what is known and to
/// each constant, and a small model in time for the fields. Each unknown is measured in its own gain, so that nothing depends on units.
/// A linearised model has its matrices at several knots, between which each step blends.
/// </summary>
internal sealed class ModalResponses
{
    /// <summary>A shape that does less than this share of what the first does is rounding error.</summary>
    private const double Floor = 3e-8;

    /// <summary>
    /// An iteration needs one model whatever the sizes, so it keeps every state that does more than this share of the first.
    /// </summary>
    private const double LinearisedFloor = 1e-6;

    /// <summary>For each unknown and knot.</summary>
    private readonly StepMatrices[][] _nodal;
    private readonly DenseMatrix[] _effects;
    private readonly SparseMatrix? _blend;
    private readonly ConcurrentDictionary<(int, double), CancellableLazy<Modes>> _modes = [];

    private ModalResponses(
        ForwardModel model, UnknownPrior[] priors, Timetable timetable, ReducedSystem[] reduced, SparseMatrix? blend,
            CancellationToken cancellation)
    {
        SolveHost.Report("finding the responses");
        (Priors, Timetable, Steps, Step, _blend) = (priors, timetable, model.Time?.Steps ?? 1, model.Time?.Step ?? 1, blend);
        var (sampled, full) = (new SampledSystem[reduced.Length], new StepMatrices[reduced.Length][]);
        SharedLoop.For(reduced.Length, knot =>
        {
            sampled[knot] = new SampledSystem(reduced[knot], timetable, model.Time, cancellation);
            full[knot] = [.. priors.Select((_, k) => sampled[knot].Of(k))];
        });
        Known = IsLinearised ? null : sampled[0].ToKnown(model.Probes.IsSteady, cancellation);
        Constants = [.. priors.Select((_, k) => sampled[0].ToConstant(k, cancellation))];
        ConstantCheck.Require(priors, [.. Constants.Select(constant => constant.Readings)]);
        Gains = Array.ConvertAll(Constants, Gain);

        // The first knots are those that differ most.
        var weighed = SparseMatrix.Selection(WeighedSlots(timetable), timetable.Slots.Length);
        var (states, outputs) = Balance([.. sampled.Zip(full).Take(3)], weighed, cancellation);
        Weights = states.Weights;
        Transitions = Array.ConvertAll(sampled, one => states.Left.Times(one.Transition).Times(states.Right));
        Outputs = Array.ConvertAll(sampled, one => one.Outputs.Times(states.Right));
        _nodal = [.. priors.Select((_, k) =>
            Array.ConvertAll(
                full, knot => knot[k] with { Gain = states.Left.Times(knot[k].Gain), Start = states.Left.Times(knot[k].Start) }))];
        _effects = Array.ConvertAll(_nodal, knots => DenseAlgebra.Stack([.. knots.Take(2).SelectMany(one => (DenseMatrix[])
        [
            one.Gain.Scaled(row => Math.Sqrt(Weights[row])), one.Start.Scaled(row => Math.Sqrt(Weights[row] / Steps)),
            outputs.Times(one.Now), model.Time is null ? new(0, one.Now.Columns) : outputs.Times(one.Next),
        ])]));
        for (var k = 0; k < priors.Length && IsLinearised; k++)
        {
            var ones = new DenseMatrix(1, model.Inputs[k].Nodes.Length);
            ones[0].Fill(1);
            Gains[k] = Gain(Constants[k] = Respond(k, ones));
        }
    }

    /// <summary>All that were planned.</summary>
    public IReadOnlyList<PointReading> Readings { get; private init; } = [];

    /// <summary>Null where the sensors are the channels.</summary>
    public PictureBasis? Basis { get; private init; }

    public bool IsLinearised => _blend is not null;

    public UnknownPrior[] Priors { get; }

    public Timetable Timetable { get; }

    /// <summary>The steps, of which a steady problem has one.</summary>
    public int Steps { get; }

    public double Step { get; }

    /// <summary>To all that is known; null for a linearised model.</summary>
    public Response? Known { get; }

    /// <summary>To each unknown at 1.</summary>
    public Response[] Constants { get; }

    /// <summary>The root mean square of the readings of each unknown at 1.</summary>
    public double[] Gains { get; }

    /// <summary>What each state does, on the scale of <see cref="Modes.Weights"/>.</summary>
    public double[] Weights { get; }

    /// <summary>For each knot.</summary>
    public DenseMatrix[] Transitions { get; }

    /// <summary>Takes the states to the slots, likewise.</summary>
    public DenseMatrix[] Outputs { get; }

    public long Bytes => Priors.Sum(prior => prior.Bytes) + _effects.Sum(effects => 2 * effects.Bytes)
        + _nodal.Sum(one => 2 * one[0].Now.Bytes) + (Basis?.Patterns.Bytes ?? 0)
        + _modes.Values.Select(lazy => lazy.IfBuilt).OfType<Modes>()
        .Sum(modes => modes.Shapes.Bytes + modes.Basis.Bytes + (2 * modes.Steps[0].Now.Bytes));

    /// <summary>Each sensor's own slow error, as if it were one more unknown.</summary>
    public Modes Offsets => field ??= OffsetModes();

    /// <param name="model">A linear one; or the middle of some knots.</param>
    /// <param name="priors">Those of its unknowns.</param>
    /// <param name="readings">All that are planned.</param>
    /// <param name="knots">Null unless it is linearised.</param>
    /// <param name="others">What else than the unknowns can do to the readings.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ModalResponses Of(
        ForwardModel model, UnknownPrior[] priors, IReadOnlyList<PointReading> readings, TangentKnots? knots, double[][] others,
        CancellationToken cancellation)
    {
        TrialResponses trials = null!;
        SharedLoop.Do(
            () => trials = new TrialResponses(model, priors, cancellation),
            () => Array.ForEach(priors, prior => Array.ForEach(prior.EndLengths, length => prior.Factor(length))));
        var basis = PictureBasis.Of(model, trials,
            others.SelectMany(values => Indices.All(values.Length).GroupBy(i => readings[i].Time).Select(Picture(values))), cancellation);
        var channels = basis?.Channels(model.Sensors) ?? model.Sensors;
        var timetable = new Timetable(model, channels.RowCount, ReadingDesign.Schedule(readings, basis));
        var reduced = ReducedSystem.Of(model, channels, trials, knots, cancellation);
        return new ModalResponses(model, priors, timetable, reduced, knots?.Blend, cancellation) { Readings = readings, Basis = basis };

        Func<IEnumerable<int>, double[]> Picture(double[] values) => taken =>
        {
            var picture = new double[model.Sensors.RowCount];
            foreach (var i in taken)
                picture[readings[i].Sensor] = values[i];
            return picture;
        };
    }

    /// <summary>The weight of each knot, a share of the way through a step.</summary>
    public IEnumerable<(int Knot, double Weight)> Blend(int step, double share) => Transitions.Length == 1 ? [(0, 1)] : (
        from end in Enumerable.Range(0, 2)
        from k in _blend!.Entries(step + end)
        select (Knot: _blend!.Columns[k], Weight: _blend.Values[k] * (end == 0 ? 1 - share : share))).Where(one => one.Weight != 0);

    /// <summary>The same at the time of a tap.</summary>
    public IEnumerable<(int Knot, double Weight)> Blend(Taps taps, int tap) =>
        Blend(taps.Steps[tap], (double)Timetable.Slots[taps.Rows.Columns[taps.Rows.Starts[taps.RowOf[tap]]]].Tick / Timetable.Ticks);

    /// <summary>To one unknown's nodal values, on all the balanced states.</summary>
    public Response Respond(int unknown, DenseMatrix values)
    {
        var (nodal, response) = (_nodal[unknown], new Response(new double[Timetable.Readings.Count], new double[Timetable.Probes.Count]));
        double[] Sum(IEnumerable<(int Knot, double Weight)> blend, Func<int, double[]> at) =>
            blend.Aggregate(new double[Weights.Length], (sum, one) => Vectors.Mix(1, sum, one.Weight, at(one.Knot)));
        var state = Sum(Blend(0, 0), knot => nodal[knot].Start.Times(values[0]));
        for (var step = 0; step < Steps; step++)
        {
            double[] now = ForwardModel.AtLevel(values, step).ToArray(), next = ForwardModel.AtLevel(values, step + 1).ToArray();
            double Slot(int knot, int slot) =>
                Vectors.Dot(Outputs[knot][slot], state) + Vectors.Dot(nodal[knot].Now[slot], now)
                    + Vectors.Dot(nodal[knot].Next[slot], next);
            foreach (var (taps, taken) in new[] { (Timetable.Readings, response.Readings), (Timetable.Probes, response.Probes) })
            {
                foreach (var tap in taps.ByStep[step])
                    taken[tap] = Blend(taps, tap).Sum(one => one.Weight * taps.Value(tap, slot => Slot(one.Knot, slot)));
            }

            state = Sum(Blend(step, 0.5), knot => Vectors.Mix(1, Transitions[knot].Times(state), 1, nodal[knot].Gain.Times(now)));
        }

        return response;
    }

    /// <summary>What each node of an unknown does to the slots at once, which in a steady problem is all that it does.</summary>
    public DenseMatrix Direct(int unknown) => _nodal[unknown][0].Now;

    public Modes ModesOf(int unknown, double length, CancellationToken cancellation) =>
        _modes.GetOrAdd((unknown, length), _ => new()).Get(token => FindModes(unknown, length, token), cancellation);

    private Modes FindModes(int unknown, double length, CancellationToken cancellation)
    {
        var factor = Priors[unknown].Factor(length);
        var (weights, basis) = factor.Project(_effects[unknown]).Scaled(1 / Gains[unknown]).Directions(Floor, cancellation);
        var shapes = factor.Expand(basis).Scaled(1 / Gains[unknown]);
        var columns = shapes.Transpose();
        var steps = Array.ConvertAll(_nodal[unknown], one =>
            new StepMatrices(one.Gain.Times(columns), one.Start.Times(columns), one.Now.Times(columns), one.Next.Times(columns)));
        return new Modes(weights, steps, shapes, basis);
    }

    private static double Gain(Response constant) => Math.Sqrt(constant.Readings.Average(value => value * value));

    /// <summary>
    /// The slots that weigh states and shapes. Fast modes fade early in a step, so each channel gives one for each doubling of the tick.
    /// </summary>
    private static int[] WeighedSlots(Timetable timetable) =>
    [
        .. timetable.Slots.Index().OrderBy(slot => slot.Item.Tick)
            .DistinctBy(slot => (slot.Item.Channel, slot.Item.IsStart, int.Log2((2 * slot.Item.Tick) + 1))).Select(slot => slot.Index),
    ];

    /// <summary>
    /// Also gives the weighed slots, scaled so that the readings' mean square is 1, and each probe counts as much as all of them.
    /// </summary>
    private (BalancedStates States, SparseMatrix Outputs) Balance(
        (SampledSystem Sampled, StepMatrices[] Inputs)[] knots, SparseMatrix weighed, CancellationToken cancellation)
    {
        var (size, count) = (knots[0].Sampled.Transition.Rows, weighed.RowCount);
        var (excited, variances) = (new DenseMatrix(size, size), new double[count]);
        foreach (var (sampled, inputs) in knots)
        {
            var sources = new DenseMatrix(size, size);
            foreach (var (k, (gain, start, now, next)) in inputs.Index())
            {
                var rows = DenseAlgebra.Stack(gain, start.Scaled(1 / Math.Sqrt(Steps)), weighed.Times(now), weighed.Times(next))
                    .Scaled(1 / Gains[k]);
                double[] lengths = [.. Priors[k].EndLengths.Union(IsLinearised ? [double.PositiveInfinity] : [])];
                var whites = new DenseMatrix[lengths.Length];
                SharedLoop.For(lengths.Length, i => whites[i] = Priors[k].Factor(lengths[i]).Project(rows));
                foreach (var white in whites)
                {
                    sources.Add(white.Block(0, size, 0, white.Columns).Gram()).Add(white.Block(size, size, 0, white.Columns).Gram());
                    for (var row = 2 * size; row < white.Rows; row++)
                        variances[(row - (2 * size)) % count] += Vectors.Dot(white[row], white[row]);
                }
            }

            excited.Add(BalancedStates.Gramian(sampled.Transition, sources, Steps, cancellation));
        }

        var seen = weighed.Times(knots[0].Sampled.Outputs);
        var spread = seen.Times(excited);
        var groups =
            Indices.All(count).ToLookup(row => Math.Max(-1, Timetable.Slots[weighed.Columns[row]].Channel - Timetable.ReadChannels));
        double Total(IEnumerable<int> rows) => rows.Sum(row => variances[row] + Vectors.Dot(spread[row], seen[row]));
        var (level, scales) = (Total(groups[-1]) / groups[-1].Count(), new double[count]);
        foreach (var group in groups)
        {
            var scale = Total(group) is > 0 and var total ? Math.Sqrt(level / total) : 0;
            foreach (var row in group)
                scales[row] = scale;
        }

        var (outputs, observed) = (SparseMatrix.WithDiagonal(scales).Times(weighed), new DenseMatrix(size, size));
        foreach (var (sampled, _) in knots)
            observed.Add(BalancedStates.Gramian(
                sampled.Transition.Transpose(), outputs.Times(sampled.Outputs).Transpose().Gram(), Steps, cancellation));
        return (BalancedStates.Of(excited, observed, IsLinearised ? LinearisedFloor : Floor, cancellation), outputs);
    }

    private Modes OffsetModes()
    {
        var (count, slots) = (Timetable.ReadChannels, Timetable.Slots);
        DenseMatrix now = new(slots.Length, count), next = new(slots.Length, count);
        foreach (var (row, slot) in slots.Index().Where(slot => slot.Item.Channel < count))
            now[row, slot.Channel] = 1 - (next[row, slot.Channel] = (double)slot.Tick / Timetable.Ticks);
        var (none, identity) = (new DenseMatrix(Weights.Length, count), DenseAlgebra.Identity(count));
        return new Modes(
            [.. Enumerable.Repeat(1.0, count)], [.. Transitions.Select(_ => new StepMatrices(none, none, now, next))], identity, identity);
    }
}
