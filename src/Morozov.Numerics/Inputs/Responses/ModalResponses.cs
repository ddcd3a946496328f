using System.Collections.Concurrent;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Inputs;

/// <summary>The shapes of an unknown's field at one length, each with a white coefficient, in the order of what they do to the channels.</summary>
/// <param name="Weights">What each does, as a share of what the unknown's constant does to the readings.</param>
/// <param name="Step">The columns of each, on the balanced states.</param>
/// <param name="Shapes">A row of nodal values for each.</param>
/// <param name="Basis">A row for each, which takes the white ξ of a draw to its coefficient.</param>
internal sealed record Modes(double[] Weights, StepMatrices Step, DenseMatrix Shapes, DenseMatrix Basis);

/// <summary>
/// All that the readings and the probes owe to the unknowns, whatever the sizes and the data: the responses to what is known and to
/// each constant, and a small model in time for the fields. Each unknown is measured in its own gain, so that nothing depends on units.
/// </summary>
internal sealed class ModalResponses
{
    /// <summary>A shape that does less than this share of what the first does is rounding error.</summary>
    private const double Floor = 3e-8;

    private readonly StepMatrices[] _nodal;
    private readonly DenseMatrix[] _effects;
    private readonly ConcurrentDictionary<(int, double), CancellableLazy<Modes>> _modes = [];

    public ModalResponses(ForwardModel model, UnknownPrior[] priors, Timetable timetable, ReducedSystem reduced, CancellationToken cancellation)
    {
        SolveHost.Report("finding the responses");
        (Priors, Timetable, Steps, Step) = (priors, timetable, model.Time?.Steps ?? 1, model.Time?.Step ?? 1);
        var sampled = new SampledSystem(reduced, timetable, model.Time, cancellation);
        Known = sampled.ToKnown(model.Known.IsSteady, cancellation);
        Constants = [.. priors.Select((_, k) => sampled.ToConstant(k, cancellation))];
        Gains = Array.ConvertAll(Constants, constant => Math.Sqrt(constant.Readings.Average(value => value * value)));
        ConstantCheck.Require(priors, [.. Constants.Select(constant => constant.Readings)]);

        StepMatrices[] full = [.. priors.Select((_, k) => sampled.Of(k))];
        var weighed = SparseMatrix.Selection(WeighedSlots(timetable), timetable.Slots.Length);
        var (states, outputs) = Balance(sampled, full, weighed, cancellation);
        (Weights, Transition, Outputs) = (states.Weights, states.Left.Times(sampled.Transition).Times(states.Right), sampled.Outputs.Times(states.Right));
        _nodal = Array.ConvertAll(full, one => one with { Gain = states.Left.Times(one.Gain), Start = states.Left.Times(one.Start) });
        _effects = Array.ConvertAll(_nodal, one => DenseAlgebra.Stack(
            one.Gain.Scaled(row => Math.Sqrt(Weights[row])), one.Start.Scaled(row => Math.Sqrt(Weights[row] / Steps)),
            outputs.Times(one.Now), model.Time is null ? new(0, one.Now.Columns) : outputs.Times(one.Next)));
    }

    public UnknownPrior[] Priors { get; }

    public Timetable Timetable { get; }

    /// <summary>The steps, of which a steady problem has one.</summary>
    public int Steps { get; }

    public double Step { get; }

    public Response Known { get; }

    /// <summary>To each unknown at 1.</summary>
    public Response[] Constants { get; }

    /// <summary>The root mean square of the readings of each unknown at 1.</summary>
    public double[] Gains { get; }

    /// <summary>What each state does, on the scale of <see cref="Modes.Weights"/>.</summary>
    public double[] Weights { get; }

    public DenseMatrix Transition { get; }

    /// <summary>Takes the states to the slots.</summary>
    public DenseMatrix Outputs { get; }

    public long Bytes => Priors.Sum(prior => prior.Bytes) + _effects.Sum(effects => 2 * effects.Bytes) + _nodal.Sum(one => 2 * one.Now.Bytes)
        + _modes.Values.Select(lazy => lazy.IfBuilt).OfType<Modes>().Sum(modes => modes.Shapes.Bytes + modes.Basis.Bytes + (2 * modes.Step.Now.Bytes));

    /// <summary>Each sensor's own constant error, as if it were one more unknown.</summary>
    public Modes Offsets => field ??= OffsetModes();

    /// <summary>What each node of an unknown does to the slots at once, which in a steady problem is all that it does.</summary>
    public DenseMatrix Direct(int unknown) => _nodal[unknown].Now;

    public Modes ModesOf(int unknown, double length, CancellationToken cancellation) =>
        _modes.GetOrAdd((unknown, length), _ => new()).Get(token => FindModes(unknown, length, token), cancellation);

    private Modes FindModes(int unknown, double length, CancellationToken cancellation)
    {
        var (factor, (gain, start, now, next)) = (Priors[unknown].Factor(length), _nodal[unknown]);
        var (weights, basis) = factor.Project(_effects[unknown]).Scaled(1 / Gains[unknown]).Directions(Floor, cancellation);
        var shapes = factor.Expand(basis).Scaled(1 / Gains[unknown]);
        var columns = shapes.Transpose();
        return new Modes(weights, new(gain.Times(columns), start.Times(columns), now.Times(columns), next.Times(columns)), shapes, basis);
    }

    /// <summary>The slots that weigh states and shapes. Fast modes fade early in a step, so each channel gives one for each doubling of the tick.</summary>
    private static int[] WeighedSlots(Timetable timetable) =>
    [
        .. timetable.Slots.Index().OrderBy(slot => slot.Item.Tick)
            .DistinctBy(slot => (slot.Item.Channel, slot.Item.IsStart, int.Log2((2 * slot.Item.Tick) + 1))).Select(slot => slot.Index),
    ];

    /// <summary>Also gives the weighed slots, scaled so that the readings' mean square is 1, and each probe counts as much as all of them.</summary>
    private (BalancedStates States, SparseMatrix Outputs) Balance(
        SampledSystem sampled, StepMatrices[] full, SparseMatrix weighed, CancellationToken cancellation)
    {
        var (size, count) = (sampled.Transition.Rows, weighed.RowCount);
        var (sources, variances) = (new DenseMatrix(size, size), new double[count]);
        foreach (var (k, (gain, start, now, next)) in full.Index().Where(one => Priors[one.Index].HasField))
        {
            var rows = DenseAlgebra.Stack(gain, start.Scaled(1 / Math.Sqrt(Steps)), weighed.Times(now), weighed.Times(next)).Scaled(1 / Gains[k]);
            foreach (var length in new[] { Priors[k].Lengths[0], Priors[k].Lengths[^1] }.Distinct())
            {
                var white = Priors[k].Factor(length).Project(rows);
                sources.Add(white.Block(0, size, 0, white.Columns).Gram()).Add(white.Block(size, size, 0, white.Columns).Gram());
                for (var row = 2 * size; row < white.Rows; row++)
                    variances[(row - (2 * size)) % count] += Vectors.Dot(white[row], white[row]);
            }
        }

        var excited = BalancedStates.Gramian(sampled.Transition, sources, Steps, cancellation);
        var seen = weighed.Times(sampled.Outputs);
        var spread = seen.Times(excited);
        var groups = Indices.All(count).ToLookup(row => Math.Max(-1, Timetable.Slots[weighed.Columns[row]].Channel - Timetable.ReadChannels));
        double Total(IEnumerable<int> rows) => rows.Sum(row => variances[row] + Vectors.Dot(spread[row], seen[row]));
        var (level, scales) = (Total(groups[-1]) / groups[-1].Count(), new double[count]);
        foreach (var group in groups)
        {
            var scale = Total(group) is > 0 and var total ? Math.Sqrt(level / total) : 0;
            foreach (var row in group)
                scales[row] = scale;
        }

        seen = seen.Scaled(row => scales[row]);
        var observed = BalancedStates.Gramian(sampled.Transition.Transpose(), seen.TransposeTimes(seen), Steps, cancellation);
        return (BalancedStates.Of(excited, observed, cancellation), SparseMatrix.WithDiagonal(scales).Times(weighed));
    }

    private Modes OffsetModes()
    {
        var (count, slots) = (Timetable.ReadChannels, Timetable.Slots);
        var now = new DenseMatrix(slots.Length, count);
        foreach (var (row, slot) in slots.Index().Where(slot => slot.Item.Channel < count))
            now[row, slot.Channel] = 1;
        var (none, identity) = (new DenseMatrix(Weights.Length, count), DenseAlgebra.Identity(count));
        return new Modes([.. Enumerable.Repeat(1.0, count)], new(none, none, now, new(slots.Length, count)), identity, identity);
    }
}
