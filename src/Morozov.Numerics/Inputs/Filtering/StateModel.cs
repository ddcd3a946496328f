using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>The coefficients of one field in a state.</summary>
/// <param name="Index">Its place among the <see cref="Sizes"/>.</param>
/// <param name="Modes">Its shapes.</param>
/// <param name="First">Its first coefficient among those of all fields.</param>
/// <param name="Count">The shapes that are kept.</param>
/// <param name="Variance">That of each coefficient, over σ².</param>
/// <param name="Step">Null for a field that does not change.</param>
internal sealed record FieldPart(int Index, Modes Modes, int First, int Count, double Variance, MarkovStep? Step)
{
    /// <summary>For the part that holds a field's jumps, whether it moves in each step.</summary>
    public bool[]? Moves { get; init; }

    /// <summary>What the noise of a step is multiplied by.</summary>
    public double VarianceIn(int step) => Moves?[step] is false ? 0 : Variance;
}

/// <summary>
/// The fields of some sizes as a Markov chain w⁺ = Fw + noise, whose taps are rows times w. The state of a step is: the part's balanced
/// states ζ; every coefficient at the step's start; those that change, at its end; and their slopes there. An initial state's
/// coefficients only set the first ζ. Coefficients are laid out level by level: those that change, the constant ones, the initial ones.
/// </summary>
internal sealed class StateModel
{
    /// <summary>
    /// States and shapes are left out while all of them together change a reading by less than this many σ, or this share.
    /// </summary>
    private const double Negligible = 2e-3, MostShare = 3e-4;

    private readonly ReadingDesign _design;
    private readonly int _states, _held, _changing;

    /// <summary>Takes ζ and the coefficients at a step's start to the next ζ: one for all steps, or one for each.</summary>
    private readonly DenseMatrix[] _transitions;

    /// <summary>The rows of the design's taps and of the probes on a state, and which each tap has.</summary>
    private readonly (DenseMatrix Rows, int[] RowOf) _readings, _probes;

    /// <summary>What each coefficient at t = 0, and then each slope, adds to the first state.</summary>
    private readonly SparseMatrix _origin;
    private readonly double[] _originVariances;

    public StateModel(ReadingDesign design, Sizes sizes, CancellationToken cancellation)
    {
        var (responses, parts) = ((_design = design).Responses, new List<FieldPart>());
        bool IsInitial(int k) => k < responses.Priors.Length && responses.Priors[k].Unknown.Kind == UnknownKind.Initial;
        foreach (var (k, size) in sizes.Fields.Index().Where(field => field.Item.Amplitude > 0)
            .OrderBy(field => (double.IsInfinity(field.Item.Duration), IsInitial(field.Index))))
        {
            var modes = k < responses.Priors.Length ? responses.ModesOf(k, size.Length, cancellation) : responses.Offsets;
            var step = double.IsFinite(size.Duration) ? new MarkovStep(responses.Step, size.Duration) : (MarkovStep?)null;
            FieldPart Part(double amplitude) => new(k, modes, Width, Kept(modes.Weights, amplitude), amplitude * amplitude, step);
            parts.Add(Part(size.Amplitude));
            Width += parts[^1].Count;
            if (size.Jumps is { } jumps)
            {
                var moves = Array.ConvertAll(Indices.Positions([.. jumps.Steps], Steps), place => place >= 0);
                parts.Add(Part(size.JumpAmplitude) with { Step = MarkovStep.Walk, Moves = moves });
                Width += parts[^1].Count;
            }

            (_changing, _held) = (step is null ? _changing : Width, IsInitial(k) ? _held : Width);
        }

        (Parts, _states) =
            ([.. parts], parts.Count == 0 ? 0 : responses.IsLinearised ? responses.Weights.Length : Kept(responses.Weights, sizes.Largest));
        (Size, Changing) = (_states + _held + (2 * _changing), Array.FindAll(Parts, part => part.Step is not null));
        var transitions = Array.ConvertAll(Indices.All(responses.Transitions.Length), knot => Join(knot, isSlots: false));
        var slots = Array.ConvertAll(Indices.All(transitions.Length), knot => Join(knot, isSlots: true));
        _transitions = transitions.Length == 1 ? transitions : Array.ConvertAll(Indices.All(Steps), step =>
            responses.Blend(step, 0.5).Aggregate(new DenseMatrix(_states, Next), (sum, one) => sum.Add(transitions[one.Knot], one.Weight)));
        (_readings, _probes) = (RowsOf(design.Taps, slots), RowsOf(responses.Timetable.Probes, slots));
        _originVariances = [.. Parts.Concat(Changing).SelectMany(part => Enumerable.Repeat(part.Variance, part.Count))];
        _origin = Origin();
    }

    public FieldPart[] Parts { get; }

    /// <summary>The length of a state.</summary>
    public int Size { get; }

    /// <summary>The coefficients of one level.</summary>
    public int Width { get; }

    /// <summary>The levels of the coefficients, of which there is one unless some change.</summary>
    public int Levels => _changing > 0 ? Steps + 1 : 1;

    public long Bytes => _readings.Rows.Bytes + _probes.Rows.Bytes + _transitions.Sum(one => one.Bytes) + _origin.Bytes;

    /// <summary>Where a state's coefficients at the step's end begin. All that the noise drives lies from there on.</summary>
    public int Next => _states + _held;

    private int Steps => _design.Responses.Steps;

    private FieldPart[] Changing { get; }

    public Span<double> Row(int tap) => _readings.Rows[_readings.RowOf[tap]];

    public Span<double> ProbeRow(int tap) => _probes.Rows[_probes.RowOf[tap]];

    /// <summary>The covariance of the first state.</summary>
    public DenseMatrix Covariance()
    {
        var covariance =
            new DenseMatrix(Size, Size).Add(_origin.Transpose().Times(SparseMatrix.WithDiagonal(_originVariances).Times(_origin)));
        AddNoise(0, covariance);
        return covariance;
    }

    /// <summary>On the way into a step, P becomes FPFᵀ + Q; or going back, N becomes FᵀNF.</summary>
    public void Propagate(int step, DenseMatrix matrix, DenseMatrix work, bool isBack = false)
    {
        MultiplyRows(Into(step), matrix, work, isBack);
        matrix.SetTranspose(work);
        MultiplyRows(Into(step), matrix, work, isBack);
        work.Values.CopyTo(matrix.Values);
        if (!isBack)
            AddNoise(step, matrix);
    }

    /// <summary>w becomes Fw.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Advance(int into, Span<double> state, Span<double> work)
    {
        AdvancePart(Into(into), state, work);
        foreach (var part in Changing)
        {
            var step = part.Step!.Value;
            for (int i = part.First, at = Next + i; i < part.First + part.Count; i++, at++)
                (state[_states + i], (state[at], state[at + _changing])) = (state[at], step.Advance(state[at], state[at + _changing]));
        }
    }

    /// <summary>r becomes Fᵀr.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Retreat(int from, Span<double> adjoint, Span<double> work)
    {
        foreach (var part in Changing)
        {
            var step = part.Step!.Value;
            for (int i = part.First, at = Next + i; i < part.First + part.Count; i++, at++)
            {
                var (value, slope) = (adjoint[at], adjoint[at + _changing]);
                adjoint[at] = adjoint[_states + i] + (step.Keep * value) - (step.Push * slope);
                (adjoint[_states + i], adjoint[at + _changing]) = (0, (step.Push * value) + (step.SlopeKeep * slope));
            }
        }

        adjoint[.._states].CopyTo(work);
        adjoint[.._states].Clear();
        for (var row = 0; row < _states; row++)
            Vectors.AddScaled(adjoint[..Next], work[row], Into(from)[row]);
    }

    /// <summary>
    /// By the adjoint chain, the slopes of weights α on the taps: along the first state, and along each step's noise, whose values come
    /// before its slopes.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public (double[] First, double[] Noise) Pulls(double[] weights)
    {
        var (adjoint, work, pulls) = (new double[Size], new double[Size], new double[Steps * 2 * _changing]);
        for (var step = Steps - 1; step >= 0; step--)
        {
            for (var tap = _design.Starts[step]; tap < _design.Starts[step + 1]; tap++)
                Vectors.AddScaled(adjoint, weights[tap], Row(tap));
            adjoint.AsSpan(Next).CopyTo(pulls.AsSpan(step * 2 * _changing));
            if (step > 0)
                Retreat(step, adjoint, work);
        }

        return (adjoint, pulls);
    }

    /// <summary>The covariance of the coefficients with the taps, times weights on the taps: the chain, driven by their pulls.</summary>
    [MethodImpl(Vectors.Hot)]
    public double[] Coefficients(double[] weights)
    {
        var (adjoint, pulls) = Pulls(weights);
        var (first, coefficients) = (_origin.Times(adjoint), new double[Levels * Width]);
        Vectors.Multiply(first, _originVariances);
        for (var level = 0; level < Levels; level++)
            first.AsSpan(0, Width).CopyTo(coefficients.AsSpan(level * Width));
        foreach (var part in Changing)
        {
            var markov = part.Step!.Value;
            for (var i = part.First; i < part.First + part.Count; i++)
            {
                var (value, slope) = (first[i], first[Width + i]);
                for (int step = 0, at = i; step < Steps; step++, at += 2 * _changing)
                {
                    (value, slope) = markov.Advance(value, slope);
                    value += part.VarianceIn(step) * ((markov.Variance * pulls[at]) + (markov.Covariance * pulls[at + _changing]));
                    slope += part.VarianceIn(step) * ((markov.Covariance * pulls[at]) + (markov.SlopeVariance * pulls[at + _changing]));
                    coefficients[((step + 1) * Width) + i] = value;
                }
            }
        }

        return coefficients;
    }

    /// <summary>The design's taps and the probes of some coefficients.</summary>
    public Response Respond(double[] coefficients)
    {
        var probes = _design.Responses.Timetable.Probes;
        var (response, work) = (new Response(new double[_design.Taps.Count], new double[probes.Count]), new double[Size]);
        var state = _origin.TransposedTimes([.. coefficients.AsSpan(0, Width), .. new double[_changing]]);
        for (var step = 0; step < Steps; step++)
        {
            if (step > 0)
                AdvancePart(Into(step), state, work);
            if (_changing > 0)
            {
                coefficients.AsSpan(step * Width, _changing).CopyTo(state.AsSpan(_states));
                coefficients.AsSpan((step + 1) * Width, _changing).CopyTo(state.AsSpan(Next));
            }

            for (var tap = _design.Starts[step]; tap < _design.Starts[step + 1]; tap++)
                response.Readings[tap] = Vectors.Dot(Row(tap), state);
            foreach (var tap in probes.ByStep[step])
                response.Probes[tap] = Vectors.Dot(ProbeRow(tap), state);
        }

        return response;
    }

    /// <summary>The design's taps of one field's coefficients alone.</summary>
    public double[] RespondTo(int field, double[] coefficients) => Array.Find(Parts, part => part.Index == field) is { } part
        ? Respond([.. coefficients.Select((value, i) => (uint)((i % Width) - part.First) < part.Count ? value : 0)]).Readings
        : new double[_design.Taps.Count];

    /// <summary>How many of some descending weights must be kept for a field of an amplitude.</summary>
    private static int Kept(double[] weights, double amplitude)
    {
        var (count, tail, allowed) = (weights.Length, 0.0, Math.Min(MostShare * weights.FirstOrDefault(), Negligible / amplitude));
        while (count > 0 && (tail += weights[count - 1] * weights[count - 1]) < allowed * allowed)
            count--;
        return count;
    }

    [MethodImpl(Vectors.Hot)]
    private void AdvancePart(DenseMatrix transition, Span<double> state, Span<double> work)
    {
        for (var row = 0; row < _states; row++)
            work[row] = Vectors.Dot(transition[row], state);
        work[.._states].CopyTo(state);
    }

    /// <summary>The rows of the slots or of the next ζ on a state, from their columns on ζ and on each field.</summary>
    private DenseMatrix Join(int knot, bool isSlots)
    {
        var onStates = isSlots ? _design.Responses.Outputs[knot] : _design.Responses.Transitions[knot];
        var joined = isSlots ? new DenseMatrix(onStates.Rows, Size) : new DenseMatrix(_states, Next);
        for (var row = 0; row < joined.Rows; row++)
        {
            onStates[row][.._states].CopyTo(joined[row]);
            foreach (var (_, modes, first, count, _, step) in Parts.Where(part => part.First < _held))
            {
                (isSlots ? modes.Steps[knot].Now : modes.Steps[knot].Gain)[row][..count].CopyTo(joined[row][(_states + first)..]);
                if (isSlots)
                    Vectors.AddScaled(joined[row].Slice((step is null ? _states : Next) + first, count), 1, modes.Steps[knot].Next[row]);
            }
        }

        return joined;
    }

    private DenseMatrix Into(int step) => _transitions[Math.Min(step, _transitions.Length) - 1];

    private (DenseMatrix, int[]) RowsOf(Taps taps, DenseMatrix[] slots)
    {
        var knots = Array.ConvertAll(slots, one => taps.Rows.Times(one));
        if (knots.Length == 1)
            return (knots[0], taps.RowOf);
        var rows = new DenseMatrix(taps.Count, Size);
        for (var tap = 0; tap < taps.Count; tap++)
        {
            foreach (var (knot, weight) in _design.Responses.Blend(taps, tap))
                Vectors.AddScaled(rows[tap], weight, knots[knot][taps.RowOf[tap]]);
        }

        return (rows, Indices.All(taps.Count));
    }

    private SparseMatrix Origin()
    {
        var origin = new SparseBuilder(Width + _changing, Size, (Width * (_states + 1)) + (4 * _changing));
        foreach (var part in Parts)
        {
            var start = _design.Responses.Blend(0, 0).Select(one => part.Modes.Steps[one.Knot].Start.Scaled(one.Weight))
                .Aggregate((sum, one) => sum.Add(one));
            for (var i = part.First; i < part.First + part.Count; i++)
            {
                for (var row = 0; row < _states; row++)
                    origin.Add(i, row, start[row, i - part.First]);
                if (i < _held)
                    origin.Add(i, _states + i, 1);
                if (part.Step is not { } step)
                    continue;
                origin.Add(i, Next + i, step.Keep);
                origin.Add(i, Next + _changing + i, -step.Push);
                origin.Add(Width + i, Next + i, step.Push);
                origin.Add(Width + i, Next + _changing + i, step.SlopeKeep);
            }
        }

        return origin.Build();
    }

    [MethodImpl(Vectors.Hot)]
    private void AddNoise(int within, DenseMatrix covariance)
    {
        foreach (var part in Changing)
        {
            var (step, variance) = (part.Step!.Value, part.VarianceIn(within));
            for (int at = Next + part.First, slope = at + _changing; at < Next + part.First + part.Count; at++, slope++)
            {
                covariance[at, at] += variance * step.Variance;
                covariance[at, slope] += variance * step.Covariance;
                covariance[slope, at] += variance * step.Covariance;
                covariance[slope, slope] += variance * step.SlopeVariance;
            }
        }
    }

    /// <summary>result = F × matrix, or Fᵀ × matrix.</summary>
    [MethodImpl(Vectors.Hot)]
    private void MultiplyRows(DenseMatrix transition, DenseMatrix matrix, DenseMatrix result, bool isTransposed)
    {
        result.Values[..((_states + _changing) * result.Stride)].Clear();
        for (var row = _states + _changing; row < Next; row++)
            matrix[row].CopyTo(result[row]);
        foreach (var part in Changing)
        {
            var step = part.Step!.Value;
            var push = isTransposed ? -step.Push : step.Push;
            for (int now = _states + part.First, at = Next + part.First; at < Next + part.First + part.Count; now++, at++)
            {
                Vectors.Mix(result[at], step.Keep, matrix[at], push, matrix[at + _changing]);
                Vectors.Mix(result[at + _changing], -push, matrix[at], step.SlopeKeep, matrix[at + _changing]);
                Vectors.AddScaled(result[isTransposed ? at : now], 1, matrix[isTransposed ? now : at]);
            }
        }

        result.AddToFirstRows(transition, matrix, isTransposed);
    }
}
