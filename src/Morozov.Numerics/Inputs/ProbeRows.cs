using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// The probes of a forward model, after the totals of its unknowns. Each has a channel: a row on u, plus rows on the unknowns, plus an
/// offset. A flux through imposed values has a second channel, the heat at its nodes, whose change over the step before counts too.
/// A ratio q/d is q itself, and two probes that nobody sees: d, and q + sd, whose variance tells the covariance of the two.
/// Values are laid out probe by probe, with one for each level.
/// </summary>
internal sealed class ProbeRows
{
    /// <summary>A divisor within so many of its deviations of 0 is lost.</summary>
    private const double LeastDivisor = 2;

    private readonly ForwardModel _model;
    private readonly ProbeForm[] _forms;
    private readonly int[] _ratios;

    /// <summary>s.</summary>
    private readonly double _scale;

    public ProbeRows(ForwardModel model, Equation closed, CancellationToken cancellation)
    {
        var (space, unknowns) = (model.Space, model.Problem.Unknowns);
        int[] totals = [.. Indices.All(unknowns.Count).Where(k => unknowns[k].IsProbe)];
        var nothing = new ProbeForm(SparseMatrix.Row(new double[space.Size]));
        (_model, _scale) = (model, model.Conductance);
        ProbeForm[] shown =
            [.. totals.Select(_ => nothing), .. model.Problem.Probes.Select(probe => probe.InSpace(closed, model.Form, cancellation))];
        _ratios = [.. Indices.All(shown.Length).Where(probe => shown[probe].Divisor is not null)];
        (Shown, _forms) = (shown.Length, [.. shown, .. _ratios.SelectMany(probe => Hidden(shown[probe], shown[probe].Divisor!))]);
        int[] stored = model.Time is null
            ? []
            : [.. Indices.All(Count).Where(probe => _forms[probe].Flow is { Shares.Values.Length: > 0 })];
        StorageChannels = Array.ConvertAll(Indices.Positions(stored, Count), place => place < 0 ? place : Count + place);
        OnField = SparseMatrix.Stack([.. _forms.Select(form => form.Row), .. stored.Select(probe => _forms[probe].Storage!)], space.Size);
        OnInputs = [.. model.Inputs.Select((map, k) => DenseAlgebra.OfRows(
            [.. Indices.All(OnField.RowCount).Select(channel => RowOn(channel, k, map))], map.Nodes.Length))];

        ProbeForm[] Hidden(ProbeForm top, ProbeForm divisor) =>
            [divisor, top with { Row = top.Row.Plus(divisor.Row, _scale), Offset = time => _scale * divisor.Offset!(time) }];

        double[] RowOn(int channel, int k, InputMap map)
        {
            if (channel < totals.Length && totals[channel] == k)
                return map.Load.TransposedTimes([.. Enumerable.Repeat(1.0, space.Size)]);
            if (channel >= Count || _forms[channel].Flow is not { } flow)
                return new double[map.Nodes.Length];
            var own =
                Quadrature.Weights(space, unknowns[k].Kind == UnknownKind.Flux ? [.. unknowns[k].Place.Where(flow.Facets.Contains)] : []);
            var taken = map.Load.TransposedTimes(flow.Shares.DenseRow(0));
            return [.. map.Nodes.Select((node, i) => own[node] - taken[i])];
        }
    }

    public int Count => _forms.Length;

    /// <summary>The probes that are reported, which come first.</summary>
    public int Shown { get; }

    /// <summary>Each probe's second channel, or −1.</summary>
    public int[] StorageChannels { get; }

    /// <summary>A row for each channel.</summary>
    public SparseMatrix OnField { get; }

    /// <summary>The same for each unknown.</summary>
    public DenseMatrix[] OnInputs { get; }

    /// <summary>The probes that are the greatest or the least of many nodes. Their channels are empty.</summary>
    public int[] Extremes => field ??= [.. Indices.All(Count).Where(probe => _forms[probe].Extreme is not null)];

    private double[][] KnownOffsets => field ??= [.. TimeGrid.LevelsOf(_model.Time).Take(IsSteady ? 1 : _model.Levels).Select(OffsetsAt)];

    /// <summary>Whether the known loads and the offsets are the same at all times.</summary>
    public bool IsSteady => _model.Known.IsSteady && _ratios.Length == 0;

    /// <summary>What is known of each channel.</summary>
    public double[] OffsetsAt(double time)
    {
        var offsets = new double[OnField.RowCount];
        foreach (var (probe, form) in _forms.Index())
        {
            offsets[probe] = form.Offset?.Invoke(time) ?? 0;
            if (form.Flow is { } flow)
                offsets[probe] += _model.Known.OnBoundary(flow.Own, time).Sum();
            if (form.Flow is { Shares: { Values.Length: > 0 } shares })
                offsets[probe] -= shares.Times(_model.Known.ForcingAt(time).Load)[0];
        }

        return offsets;
    }

    /// <summary>The probes of a whole field, but for the extremes, with the known loads and with the terms that are not linear.</summary>
    public double[] Of(double[] field, DenseMatrix[] inputs)
    {
        var values = Of(field, (level, channels) =>
        {
            Vectors.AddScaled(channels, 1, KnownOffsets[Math.Min(level, KnownOffsets.Length - 1)]);
            for (var k = 0; k < OnInputs.Length; k++)
                Vectors.AddScaled(channels, 1, OnInputs[k].Times(ForwardModel.AtLevel(inputs[k], level)));
        });
        for (var probe = 0; probe < Count && _model.Form.Terms.Length > 0; probe++)
        {
            if (_forms[probe].Flow is { } flow)
                AddTerms(flow, field, values.AsSpan(LevelsOf(probe)));
        }

        return values;
    }

    /// <summary>What a change of the field alone does to them, in a linear model.</summary>
    public double[] OfChange(double[] change) => Of(change, (_, _) => { });

    /// <summary>Writes the extremes of a field among the other probes' values.</summary>
    public double[] WithExtremes(double[] values, double[] field)
    {
        foreach (var probe in Extremes)
            _forms[probe].Extreme!.Evaluate(field).CopyTo(values, probe * _model.Levels);
        return values;
    }

    /// <summary>One of the <see cref="Extremes"/> of one level.</summary>
    public double Extreme(int probe, double[] slice) => slice[_forms[probe].Extreme!.Place(slice)];

    /// <summary>A probe as it is reported, at each level.</summary>
    /// <param name="probe">One that is shown.</param>
    /// <param name="values">Those of all.</param>
    /// <param name="variances">The same; null for exact values.</param>
    public double[] Value(int probe, double[] values, double[]? variances = null) => Divisor(probe) is not { } divisor
        ? values[LevelsOf(probe)]
        : [.. values[LevelsOf(probe)].Zip(values[LevelsOf(divisor)], variances?[LevelsOf(divisor)] ?? new double[_model.Levels])
            .Select(at => Math.Abs(at.Second) > LeastDivisor * Math.Sqrt(at.Third) ? at.First / at.Second : double.NaN)];

    /// <summary>Its variance, or a part of that. For h = q/d it is that of (q − hd)/d.</summary>
    public double[] Variance(int probe, double[] values, double[] variances)
    {
        var own = variances[LevelsOf(probe)];
        for (var level = 0; level < own.Length && Divisor(probe) is { } divisor; level++)
        {
            var (d, spread) = (values[(divisor * own.Length) + level], variances[(divisor * own.Length) + level]);
            var covariance = (variances[((divisor + 1) * own.Length) + level] - own[level] - (_scale * _scale * spread)) / (2 * _scale);
            var ratio = values[(probe * own.Length) + level] / d;
            own[level] = Math.Max(0, own[level] - (2 * ratio * covariance) + (ratio * ratio * spread)) / (d * d);
        }

        return own;
    }

    private Range LevelsOf(int probe) => (probe * _model.Levels)..((probe + 1) * _model.Levels);

    private int? Divisor(int probe) => Array.IndexOf(_ratios, probe) is >= 0 and var place ? Shown + (2 * place) : null;

    /// <summary>A flow loses the outflow of its own conditions, and gains its shares of what all terms leave over.</summary>
    private void AddTerms(Flow flow, double[] field, Span<double> values)
    {
        var (size, own, step) = (_model.Space.Size, _model.Form.TermsOf(flow.Own).ToList(), _model.Time?.Step ?? 0);
        for (var level = 0; level < values.Length; level++)
        {
            double[] U(int at) => field[(at * size)..((at + 1) * size)];
            double[] outflow = new double[size], leftover = new double[size], heat = new double[size];
            own.ForEach(term => term.Add(U(level), level * step, 1, outflow));
            foreach (var term in flow.Shares.Values.Length > 0 ? _model.Form.Terms : [])
            {
                if (term.Kind != TermKind.Heat)
                    term.Add(U(level), level * step, 1, leftover);
                else if (U(Math.Max(level, 1) - 1) is var before)
                    term.AddHeat(before, term.Law(before, 0), U(Math.Max(level, 1)), heat);
            }

            values[level] += flow.Shares.Times(leftover)[0] + (step > 0 ? flow.Shares.Times(heat)[0] / step : 0) - outflow.Sum();
        }
    }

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
