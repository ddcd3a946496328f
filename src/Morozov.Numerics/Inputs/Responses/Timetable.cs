using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Inputs;

/// <summary>Values that are taken of the channels, each within one time step.</summary>
/// <param name="Steps">The step of each.</param>
/// <param name="RowOf">The row of each. Those that are taken alike in different steps share one.</param>
/// <param name="Rows">A combination of the timetable's <see cref="Timetable.Slots"/> in each row.</param>
internal sealed record Taps(int[] Steps, int[] RowOf, SparseMatrix Rows)
{
    public int Count => Steps.Length;

    /// <summary>A tap, from the value of each slot.</summary>
    public double Value(int tap, Func<int, double> ofSlot)
    {
        var sum = 0.0;
        for (var k = Rows.Starts[RowOf[tap]]; k < Rows.Starts[RowOf[tap] + 1]; k++)
            sum += Rows.Values[k] * ofSlot(Rows.Columns[k]);
        return sum;
    }

    public ILookup<int, int> ByStep => field ??= Indices.All(Count).ToLookup(tap => Steps[tap]);
}

/// <summary>A channel at one of the ticks into which every step is divided.</summary>
/// <param name="Tick">From 0 to <see cref="Timetable.Ticks"/>.</param>
/// <param name="Channel">The channel.</param>
/// <param name="IsStart">Whether it is t = 0 with a known state, where nothing has yet flowed.</param>
internal readonly record struct Slot(int Tick, int Channel, bool IsStart = false);

/// <summary>
/// When each reading and each probe is taken. Between two ticks a channel is linear, which is 4,096 times as near as a step.
/// </summary>
internal sealed class Timetable
{
    public const int Ticks = 64;

    /// <param name="model">The time levels and the probes.</param>
    /// <param name="channels">How many channels are read.</param>
    /// <param name="readings">The channel and the time of each reading.</param>
    public Timetable(ForwardModel model, int channels, IReadOnlyList<(int Channel, double Time)> readings)
    {
        var (time, slots) = (model.Time, new Dictionary<Slot, int>());
        var isStartKnown = model.Problem.Equation.Initial is not null;
        var read = Collect(readings.Select(reading => (reading.Channel, Storage: -1, Place: Locate(time, reading.Time))));
        var probed = Collect(
            from probe in Indices.All(model.Probes.Count)
            from level in TimeGrid.LevelsOf(time)
            let stored = model.Probes.StorageChannels[probe]
            select (channels + probe, stored < 0 ? stored : channels + stored, Locate(time, level)));
        (Slots, Readings, Probes, ReadChannels) = ([.. slots.Keys], read(), probed(), channels);

        // The rows can only be built once the slots of both are known.
        Func<Taps> Collect(IEnumerable<(int Channel, int Storage, (int Step, double Tick) Place)> taps)
        {
            var (steps, rowOf, rows, entries) =
                (new List<int>(), new List<int>(), new Dictionary<(int, double), int>(), new List<(int, int, double)>());
            foreach (var (channel, stored, (step, tick)) in taps)
            {
                if (rows.TryAdd((channel, tick), rows.Count))
                {
                    var (earlier, share) = ((int)tick, tick - (int)tick);
                    Add(new Slot(earlier, channel, tick == 0 && time is not null && isStartKnown), 1 - share);
                    Add(new Slot(earlier + 1, channel), share);
                    Add(new Slot(Ticks, stored), stored < 0 ? 0 : 1 / time!.Step);
                    Add(new Slot(0, stored), stored < 0 ? 0 : -1 / time!.Step);
                }

                steps.Add(step);
                rowOf.Add(rows[(channel, tick)]);
            }

            return () =>
            {
                var matrix = new SparseBuilder(rows.Count, slots.Count, entries.Count);
                entries.ForEach(entry => matrix.Add(entry.Item1, entry.Item2, entry.Item3));
                return new Taps([.. steps], [.. rowOf], matrix.Build());
            };

            void Add(Slot slot, double weight)
            {
                if (weight != 0)
                    entries.Add((rows.Count - 1, slots.TryAdd(slot, slots.Count) ? slots.Count - 1 : slots[slot], weight));
            }
        }
    }

    public Slot[] Slots { get; }

    public Taps Readings { get; }

    /// <summary>Probe by probe, with a tap for each level.</summary>
    public Taps Probes { get; }

    public int ReadChannels { get; }

    /// <summary>A level ends its step, and only t = 0 begins one. Rounding lets the readings of an even record share their rows.</summary>
    private static (int Step, double Tick) Locate(TimeGrid? time, double at)
    {
        if (time is null)
            return (0, 0);
        var ticks = Math.Round(Math.Clamp(at / time.End, 0, 1) * time.Steps * Ticks * 4096) / 4096;
        var step = Math.Max(0, (int)Math.Ceiling(ticks / Ticks) - 1);
        return (step, ticks - (step * Ticks));
    }
}
