using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// The probes of a forward model, after the totals of its unknowns. Each has a channel: a row on u, plus rows on the unknowns, plus an
/// offset. A flux through imposed values has a second channel, the heat at its nodes, whose change over the step before counts too.
/// Values are laid out probe by probe, with one for each level.
/// </summary>
internal sealed class ProbeRows
{
    private readonly ForwardModel _model;
    private readonly ProbeForm[] _forms;

    public ProbeRows(ForwardModel model, Equation closed, CancellationToken cancellation)
    {
        var (space, unknowns) = (model.Space, model.Problem.Unknowns);
        int[] totals = [.. Indices.All(unknowns.Count).Where(k => unknowns[k].IsProbe)];
        var nothing = new ProbeForm(SparseMatrix.Row(new double[space.Size]));
        _model = model;
        _forms = [.. totals.Select(_ => nothing), .. model.Problem.Probes.Select(probe => probe.InSpace(closed, model.Form, cancellation))];
        int[] stored = model.Time is null ? [] : [.. Indices.All(Count).Where(probe => _forms[probe].Storage is { Values.Length: > 0 })];
        StorageChannels = Array.ConvertAll(Indices.Positions(stored, Count), place => place < 0 ? place : Count + place);
        OnField = SparseMatrix.Stack([.. _forms.Select(form => form.Row), .. stored.Select(probe => _forms[probe].Storage!)], space.Size);
        OnInputs = [.. model.Inputs.Select((map, k) => DenseAlgebra.OfRows(
            [.. Indices.All(OnField.RowCount).Select(channel => RowOn(channel, k, map))], map.Nodes.Length))];

        double[] RowOn(int channel, int k, InputMap map)
        {
            if (channel < totals.Length && totals[channel] == k)
                return map.Load.TransposedTimes([.. Enumerable.Repeat(1.0, space.Size)]);
            if (channel >= Count || _forms[channel].Flow is not { } flow)
                return new double[map.Nodes.Length];
            var own = unknowns[k].Kind == UnknownKind.Flux ? Quadrature.Weights(space, [.. unknowns[k].Place.Where(flow.Facets.Contains)]) : null;
            var taken = map.Load.TransposedTimes(flow.Shares.DenseRow(0));
            return [.. map.Nodes.Select((node, i) => (own?[node] ?? 0) - taken[i])];
        }
    }

    public int Count => _forms.Length;

    /// <summary>Each probe's second channel, or −1.</summary>
    public int[] StorageChannels { get; }

    /// <summary>A row for each channel.</summary>
    public SparseMatrix OnField { get; }

    /// <summary>The same for each unknown.</summary>
    public DenseMatrix[] OnInputs { get; }

    /// <summary>The probes that are the greatest or the least of many nodes. Their channels are empty.</summary>
    public int[] Extremes => field ??= [.. Indices.All(Count).Where(probe => _forms[probe].Extreme is not null)];

    /// <summary>What the known loads add to each channel.</summary>
    public double[] OffsetsAt(double time)
    {
        var offsets = new double[OnField.RowCount];
        for (var probe = 0; probe < Count; probe++)
        {
            if (_forms[probe].Flow is { } flow)
                offsets[probe] = _model.Known.OnBoundary(flow.Own, time).Sum() - flow.Shares.Times(_model.Known.ForcingAt(time).Load)[0];
        }

        return offsets;
    }

    /// <summary>The probes of a whole field, but for the extremes, with the known loads.</summary>
    public double[] Of(double[] field, DenseMatrix[] inputs) => Of(field, (level, channels) =>
    {
        Vectors.AddScaled(channels, 1, KnownOffsets[Math.Min(level, KnownOffsets.Length - 1)]);
        for (var k = 0; k < inputs.Length; k++)
            Vectors.AddScaled(channels, 1, OnInputs[k].Times(ForwardModel.AtLevel(inputs[k], level)));
    });

    /// <summary>What a change of the field alone does to them.</summary>
    public double[] OfChange(double[] change) => Of(change, (_, _) => { });

    /// <summary>Writes the extremes of a field among the other probes' values.</summary>
    public double[] WithExtremes(double[] values, double[] field)
    {
        foreach (var probe in Extremes)
            _forms[probe].Extreme!.Evaluate(field).CopyTo(values, probe * _model.Levels);
        return values;
    }

    private double[][] KnownOffsets => field ??= _model.Known.IsSteady ? [OffsetsAt(0)] : [.. _model.Time!.Times().Select(OffsetsAt)];

    private double[] Of(double[] field, Action<int, double[]> complete)
    {
        var (levels, values) = (_model.Levels, new double[Count * _model.Levels]);
        var channels = Array.ConvertAll(Indices.All(levels), level => OnField.Times(field.AsSpan(level * _model.Space.Size)));
        for (var level = 0; level < levels; level++)
        {
            complete(level, channels[level]);
            for (var probe = 0; probe < Count; probe++)
            {
                var (stored, end) = (StorageChannels[probe], Math.Max(level, 1));
                var rate = stored < 0 ? 0 : (channels[end][stored] - channels[end - 1][stored]) / _model.Time!.Step;
                values[(probe * levels) + level] = channels[level][probe] + rate;
            }
        }

        return values;
    }
}
