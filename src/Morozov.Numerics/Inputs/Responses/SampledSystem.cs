using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Inputs;

/// <summary>The readings' taps and the probes' taps of one input.</summary>
internal sealed record Response(double[] Readings, double[] Probes)
{
    public Response Plus(Response other, double factor) =>
        new(Vectors.Mix(1, Readings, factor, other.Readings), Vectors.Mix(1, Probes, factor, other.Probes));
}

/// <summary>
/// What an unknown does in one step, as matrices on its nodal values a at the step's start and a⁺ at its end:
/// ζ⁺ = Eζ + Gain a, ζ₀ = Start a₀, and the slots are Hζ + Now a + Next a⁺.
/// </summary>
internal sealed record StepMatrices(DenseMatrix Gain, DenseMatrix Start, DenseMatrix Now, DenseMatrix Next);

/// <summary>
/// A <see cref="ReducedSystem"/> integrated exactly from one time level to the next, for inputs that are linear between them. Its state
/// is ζ = z − Ramp Ba/Δt, which has no part in the modes that settle within a step.
/// </summary>
internal sealed class SampledSystem
{
    /// <summary>Known data that change are followed in so many steps at least, and in four from one level to the next.</summary>
    private const double LeastKnownSteps = 512;

    private readonly ReducedSystem _system;
    private readonly Timetable _timetable;
    private readonly TimeGrid? _time;

    /// <summary>Those of the state over 1, 2, 4 and so on ticks, up to a step.</summary>
    private readonly List<StepIntegrals> _doublings = [];

    /// <summary>Those of the channels over 0, 1, 2 and so on ticks, as far as they were asked for.</summary>
    private readonly StepIntegrals?[] _ticks = new StepIntegrals?[Timetable.Ticks + 1];

    public SampledSystem(ReducedSystem system, Timetable timetable, TimeGrid? time, CancellationToken cancellation)
    {
        (_system, _timetable, _time) = (system, timetable, time);
        var identity = DenseAlgebra.Identity(system.Decay.Rows);
        _doublings.Add(StepIntegrals.Of(system.Decay, Step / Timetable.Ticks, cancellation));
        while (1 << _doublings.Count <= Timetable.Ticks)
            _doublings.Add(_doublings[^1].Then(_doublings[^1], identity));
        _ticks[0] = StepIntegrals.None(system.Output.Rows, identity.Rows);
        Transition = identity.Add(_doublings[^1].Change);
        Outputs = AtSlots(ticks => ticks.Change).Add(Channels(system.Output)).Scaled(slot => timetable.Slots[slot].IsStart ? 0 : 1);
    }

    /// <summary>E.</summary>
    public DenseMatrix Transition { get; }

    /// <summary>H.</summary>
    public DenseMatrix Outputs { get; }

    private double Step => _time?.Step ?? 1;

    public StepMatrices Of(int unknown)
    {
        var ((b, z, d), step, slots) = (_system.Inputs[unknown], _doublings[^1], _timetable.Slots);
        var (lag, ramps, direct) = (step.Ramp.Times(b).Scaled(1 / Step), AtSlots(ticks => ticks.Ramp).Scaled(1 / Step), Channels(d));
        double Share(int slot) => (double)slots[slot].Tick / Timetable.Ticks;
        var now = direct.Scaled(slot => 1 - Share(slot)).AddProduct(Outputs, lag).AddProduct(AtSlots(ticks => ticks.Step).Add(ramps, -1), b)
            .Add(Channels(_system.Output.Times(z)).Scaled(slot => slots[slot].IsStart ? 1 : 0));
        return new StepMatrices(
            step.Step.Times(b).AddProduct(step.Change, lag), z.Scaled(1).Add(lag, -1), now, direct.Scaled(Share).AddProduct(ramps, b));
    }

    /// <summary>To an unknown that is 1 everywhere and always.</summary>
    public Response ToConstant(int unknown, CancellationToken cancellation)
    {
        var (b, z, d) = _system.Inputs[unknown];
        double[] ones = [.. Enumerable.Repeat(1.0, d.Columns)];
        var drive = new Drive(b.Times(ones), d.Times(ones));
        return Respond(z.Times(ones), _ => drive, substeps: 1, cancellation);
    }

    /// <summary>
    /// To all that is known. Data that change are followed between the levels, at least as closely as the readings are taken.
    /// </summary>
    public Response ToKnown(bool isSteady, CancellationToken cancellation)
    {
        var perStep = (double)_timetable.Readings.Count / _timetable.ReadChannels / (_time?.Steps ?? 1);
        var substeps = isSteady
            ? 1
            : 1 << (int)Math.Ceiling(Math.Log2(Math.Clamp(Math.Max(perStep, LeastKnownSteps / (_time?.Steps ?? 1)), 4, Timetable.Ticks)));
        return Respond(_system.KnownStart, _system.KnownAt, substeps, cancellation);
    }

    private StepIntegrals After(int ticks) =>
        _ticks[ticks] ??= After(ticks & (ticks - 1)).Then(_doublings[int.TrailingZeroCount(ticks)], _system.Output);

    private DenseMatrix Channels(DenseMatrix rows) =>
        SparseMatrix.Selection(Array.ConvertAll(_timetable.Slots, slot => slot.Channel), rows.Rows).Times(rows);

    private DenseMatrix AtSlots(Func<StepIntegrals, DenseMatrix> part) =>
        DenseAlgebra.OfRows([.. _timetable.Slots.Select(slot => part(After(slot.Tick))[slot.Channel].ToArray())], _system.Decay.Rows);

    /// <summary>For a drive that is linear within each of so many parts of a step, a power of two.</summary>
    private Response Respond(double[] start, Func<double, Drive> driveAt, int substeps, CancellationToken cancellation)
    {
        var (ticks, response) =
            (Timetable.Ticks / substeps, new Response(new double[_timetable.Readings.Count], new double[_timetable.Probes.Count]));
        var (part, states, slopes, drives) =
            (_doublings[int.Log2(ticks)], new double[substeps + 1][], new double[substeps][], new Drive[substeps + 1]);
        (states[substeps], drives[substeps]) = (start, driveAt(0));
        for (var step = 0; step < (_time?.Steps ?? 1); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            (states[0], drives[0]) = (states[substeps], drives[substeps]);
            for (var s = 0; s < substeps; s++)
            {
                drives[s + 1] = driveAt(Step * (step + ((s + 1.0) / substeps)));
                slopes[s] = Vectors.Mix(1 / part.Length, drives[s + 1].State, -1 / part.Length, drives[s].State);
                states[s + 1] = new double[start.Length];
                for (var row = 0; row < start.Length; row++)
                    states[s + 1][row] = states[s][row] + part.Gain(row, states[s], drives[s].State, slopes[s]);
            }

            foreach (var (taps, values) in new[] { (_timetable.Readings, response.Readings), (_timetable.Probes, response.Probes) })
            {
                foreach (var tap in taps.ByStep[step])
                    values[tap] = taps.Value(tap, slot => At(_timetable.Slots[slot]));
            }
        }

        return response;

        double At(Slot slot)
        {
            var (s, channel) = (Math.Max(0, slot.Tick - 1) / ticks, slot.Channel);
            var within = slot.Tick - (s * ticks);
            return Vectors.Dot(_system.Output[channel], states[s]) + After(within).Gain(channel, states[s], drives[s].State, slopes[s])
                + double.Lerp(drives[s].Output[channel], drives[s + 1].Output[channel], (double)within / ticks);
        }
    }
}
