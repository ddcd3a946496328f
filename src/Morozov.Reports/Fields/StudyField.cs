using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Reports.Plots;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Reports.Fields;

/// <summary>One realisation of a study at the nodes of its mesh. Fields are not stored, so it is solved again.</summary>
public sealed class StudyField
{
    internal StudyField(ScenarioField values, string[] heading) => (Values, Heading) = (values, heading);

    /// <summary>The times of a heat problem; empty for a steady one.</summary>
    public IReadOnlyList<double> Times => Values.Times;

    public ScenarioField Values { get; }

    internal IReadOnlyList<PlacedUnknown> Unknowns => field ??= PlacedUnknown.Of(Values);

    internal double[] Solution => Values.Solution ?? throw new InvalidOperationException("A field has a solution.");

    internal string[] Heading { get; }

    /// <param name="needsDeviation">Whether sd is wanted, for the mesh's dimension. It can cost far more than the field.</param>
    /// <param name="notify">Hears of choices made for the user, a difference from the stored result, and an odd status.</param>
    public static async Task<StudyField> ComputeAsync(
        IStudyCatalog catalog, string name, RealisationChoice choice, Recomputation solver, Func<int, bool> needsDeviation,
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
        return new StudyField(values, chosen.Heading);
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
