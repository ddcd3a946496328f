using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Reports.Plots;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Reports.Fields;

/// <summary>One realisation of a study at the nodes of its mesh. Fields are not stored, so it is solved again.</summary>
public sealed record StudyField
{
    internal StudyField(ScenarioField values, string[] heading) => (Values, Heading) = (values, heading);

    /// <summary>The times of a heat problem; empty for a steady one.</summary>
    public IReadOnlyList<double> Times => Values.Times;

    public ScenarioField Values { get; }

    internal IReadOnlyList<PlacedUnknown> Unknowns => field ??= PlacedUnknown.Of(Values);

    internal double[] Solution => Values.Solution ?? throw new InvalidOperationException("A field has a solution.");

    internal string[] Heading { get; }

    /// <summary>Where the colours of u end; null to suit its values.</summary>
    internal ValueRange? Scale { get; init; }

    /// <summary>Gives what follows the study in a file's name, from the file's kind.</summary>
    internal Func<string, string> FileSuffix { get; private init; } = kind => kind;

    private List<(double[] Times, FittedReading[] Readings)> Records => field ??=
    [
        .. Values.Readings.OrderBy(reading => reading.Time).GroupBy(reading => reading.Sensor)
            .Select(record => (record.Select(reading => reading.Time).ToArray(), record.ToArray())),
    ];

    /// <param name="needsDeviation">Whether sd is wanted. It can cost far more than the field.</param>
    /// <param name="notify">Hears of choices made for the user, a difference from the stored result, and an odd status.</param>
    public static async Task<StudyField> ComputeAsync(
        IStudyCatalog catalog, string name, RealisationChoice choice, Recomputation solver, Func<StoredScenario, bool> needsDeviation,
        Action<string> notify, CancellationToken cancellation)
    {
        var chosen = await choice.ResolveAsync(catalog, name, notify, cancellation);
        var values = await solver.FieldAsync(await chosen.LoadAsync(catalog, notify, cancellation), needsDeviation, cancellation);
        var outcome = values.Outcome;
        var status = Escape.Terminal($"status is {outcome.Status.ToName()}. {outcome.Message}".TrimEnd());
        if (values.Solution is null)
            throw new InputException($"That realisation has no solution: its {status}");
        if (outcome.Status != SolveStatus.Solved)
            notify($"The realisation's {status}");
        else if (outcome.Message is { } message)
            notify($"notice: {Escape.Terminal(message)}");
        return new StudyField(values, chosen.Heading) { FileSuffix = kind => chosen.FileSuffix(kind) };
    }

    /// <summary>The index of the time step nearest to a time, which must lie within the problem's.</summary>
    public int StepAt(double time)
    {
        if (Times.Count == 0)
            throw new InputException("--time is for heat problems, and this one is steady. Leave it out.");

        var slack = (Times[^1] - Times[0]) * 1e-6;
        if (!(time >= Times[0] - slack && time <= Times[^1] + slack))
            throw new InputException($"The time {time} lies outside the problem's, which run from {Times[0]} to {Times[^1]}.");
        return Times.Index().MinBy(step => Math.Abs(step.Item - time)).Index;
    }

    /// <summary>Each sensor's reading that is nearest to a time step. A sensor that was never read has none.</summary>
    internal IEnumerable<FittedReading> ReadingsAt(int step) => Records.Select(record =>
    {
        var time = Times.ElementAtOrDefault(step);
        var next = Array.BinarySearch(record.Times, time) is var found && found < 0 ? ~found : found;
        return record.Readings[Math.Max(0, next - 1)..Math.Min(next + 1, record.Times.Length)].MinBy(one => Math.Abs(one.Time - time));
    });

    /// <summary>A title with the unit of u.</summary>
    internal string InUnit(string title) => title.In(Values.Units.Of(UnitKind.Value));

    /// <summary>The named quantities at the nodes, for one time step. NaN stands where one does not exist.</summary>
    internal List<(string Name, double[] Values)> Slice(int step)
    {
        var nodes = Values.Domain.Mesh.NodeCount;
        double[] Of(double[] all) => all.AsSpan(step * nodes, nodes).ToArray();

        var solution = Of(Solution);
        List<(string Name, double[] Values)> quantities = [("u", solution)];
        if (Values.Exact is { } exact)
            quantities.AddRange(("exact", Of(exact)), ("error", [.. solution.Zip(Of(exact), (u, truth) => u - truth)]));
        if (!Values.Domain.IsIndexed)
            quantities.Add(("data", Of(Values.Data)));
        if (Values.Deviation is { } deviation)
            quantities.Add(("sd", Of(deviation)));
        foreach (var unknown in Unknowns)
        {
            // One unknown may be called a, and another a_sd.
            var name = unknown.Column;
            while (quantities.Exists(other => other.Name == name || other.Name == $"{name}_sd"))
                name += "_";
            quantities.Add((name, unknown.Spread(unknown.Found.Values, step)));
            if (unknown.Found.Deviations is { } deviations)
                quantities.Add(($"{name}_sd", unknown.Spread(deviations, step)));
        }

        return quantities;
    }
}
