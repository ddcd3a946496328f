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
internal sealed record FieldPart(int Index, Modes Modes, int First, int Count, double Variance, MarkovStep? Step);

/// <summary>
/// The fields of some sizes as a Markov chain w⁺ = Fw + noise, whose taps are rows times w. The state of a step is: the part's balanced
/// states ζ; every coefficient at the step's start; those that change, at its end; and their slopes there. An initial state's
/// coefficients only set the first ζ. Coefficients are laid out level by level: those that change, the constant ones, the initial ones.
/// </summary>
internal sealed class StateModel
{
    /// <summary>States and shapes are left out while all of them together change a reading by less than this many σ, or this share.</summary>
    private const double Negligible = 2e-3, MostShare = 3e-4;

    private readonly ReadingDesign _design;
    private readonly int _states, _held, _changing;

    /// <summary>Takes ζ and the coefficients at a step's start to the next ζ.</summary>
    private readonly DenseMatrix _transition;

    /// <summary>What each coefficient at t = 0, and then each slope, adds to the first state.</summary>
    private readonly SparseMatrix _origin;
    private readonly double[] _originVariances;

    public StateModel(ReadingDesign design, Sizes sizes, CancellationToken cancellation)
    {
        var (responses, parts) = ((_design = design).Responses, new List<FieldPart>());
        bool IsInitial(int k) => k < responses.Priors.Length && responses.Priors[k].Unknown.Kind == UnknownKind.Initial;
        foreach (var (k, (amplitude, length, duration)) in sizes.Fields.Index().Where(field => field.Item.Amplitude > 0)
            .OrderBy(field => (double.IsInfinity(field.Item.Duration), IsInitial(field.Index))))
        {
            var modes = k < responses.Priors.Length ? responses.ModesOf(k, length, cancellation) : responses.Offsets;
            var step = double.IsFinite(duration) ? new MarkovStep(responses.Step, duration) : (MarkovStep?)null;
            parts.Add(new FieldPart(k, modes, Width, Kept(modes.Weights, amplitude), amplitude * amplitude, step));
            Width += parts[^1].Count;
            (_changing, _held) = (step is null ? _changing : Width, IsInitial(k) ? _held : Width);
        }

        (Parts, _states) = ([.. parts], parts.Count == 0 ? 0 : Kept(responses.Weights, sizes.Largest));
        (Size, Changing) = (_states + _held + (2 * _changing), Array.FindAll(Parts, part => part.Step is not null));
        _transition = Join(_states, _states + _held, responses.Transition, isSlots: false);
        var slots = Join(responses.Outputs.Rows, Size, responses.Outputs, isSlots: true);
        (Rows, ProbeRows) = (design.Taps.Rows.Times(slots), responses.Timetable.Probes.Rows.Times(slots));
        _originVariances = [.. Parts.Concat(Changing).SelectMany(part => Enumerable.Repeat(part.Variance, part.Count))];
        _origin = Origin();
    }

    public FieldPart[] Parts { get; }

    /// <summary>The length of a state.</summary>
    public int Size { get; }

    /// <summary>The coefficients of one level.</summary>
    public int Width { get; }

    /// <summary>Those of the design's taps, on a state.</summary>
    public DenseMatrix Rows { get; }

    public DenseMatrix ProbeRows { get; }

    /// <summary>The levels of the coefficients, of which there is one unless some change.</summary>
    public int Levels => _changing > 0 ? Steps + 1 : 1;

    public long Bytes => Rows.Bytes + ProbeRows.Bytes + _transition.Bytes + _origin.Bytes;

    private int Steps => _design.Responses.Steps;

    private int Next => _states + _held;

    private FieldPart[] Changing { get; }

    /// <summary>The covariance of the first state.</summary>
    public DenseMatrix Covariance()
    {
        var covariance = new DenseMatrix(Size, Size).Add(_origin.Transpose().Times(SparseMatrix.WithDiagonal(_originVariances).Times(_origin)));
        AddNoise(covariance);
        return covariance;
    }

    /// <summary>P becomes FPFᵀ + Q; or going back, N becomes FᵀNF.</summary>
    public void Propagate(DenseMatrix matrix, DenseMatrix work, bool isBack = false)
    {
        MultiplyRows(matrix, work, isBack);
        matrix.SetTranspose(work);
        MultiplyRows(matrix, work, isBack);
        work.Values.CopyTo(matrix.Values);
        if (!isBack)
            AddNoise(matrix);
    }

    /// <summary>w becomes Fw.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Advance(Span<double> state, Span<double> work)
    {
        AdvancePart(state, work);
        foreach (var part in Changing)
        {
            var step = part.Step!.Value;
            for (int i = part.First, at = Next + i; i < part.First + part.Count; i++, at++)
                (state[_states + i], (state[at], state[at + _changing])) = (state[at], step.Advance(state[at], state[at + _changing]));
        }
    }

    /// <summary>r becomes Fᵀr.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Retreat(Span<double> adjoint, Span<double> work)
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
            Vectors.AddScaled(adjoint[..Next], work[row], _transition[row]);
    }

    /// <summary>The covariance of the coefficients with the taps, times weights α on the taps: by the adjoint chain, and then the chain.</summary>
    [MethodImpl(Vectors.Hot)]
    public double[] Coefficients(double[] weights)
    {
        var (adjoint, work, pulls) = (new double[Size], new double[Size], new double[Steps * 2 * _changing]);
        for (var step = Steps - 1; step >= 0; step--)
        {
            for (var tap = _design.Starts[step]; tap < _design.Starts[step + 1]; tap++)
                Vectors.AddScaled(adjoint, weights[tap], Rows[_design.Taps.RowOf[tap]]);
            adjoint.AsSpan(Next).CopyTo(pulls.AsSpan(step * 2 * _changing));
            if (step > 0)
                Retreat(adjoint, work);
        }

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
                    value += part.Variance * ((markov.Variance * pulls[at]) + (markov.Covariance * pulls[at + _changing]));
                    slope += part.Variance * ((markov.Covariance * pulls[at]) + (markov.SlopeVariance * pulls[at + _changing]));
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
                AdvancePart(state, work);
            if (_changing > 0)
            {
                coefficients.AsSpan(step * Width, _changing).CopyTo(state.AsSpan(_states));
                coefficients.AsSpan((step + 1) * Width, _changing).CopyTo(state.AsSpan(Next));
            }

            for (var tap = _design.Starts[step]; tap < _design.Starts[step + 1]; tap++)
                response.Readings[tap] = Vectors.Dot(Rows[_design.Taps.RowOf[tap]], state);
            foreach (var tap in probes.ByStep[step])
                response.Probes[tap] = Vectors.Dot(ProbeRows[probes.RowOf[tap]], state);
        }

        return response;
    }

    /// <summary>How many of some descending weights must be kept for a field of an amplitude.</summary>
    private static int Kept(double[] weights, double amplitude)
    {
        var (count, tail, allowed) = (weights.Length, 0.0, Math.Min(MostShare * weights.FirstOrDefault(), Negligible / amplitude));
        while (count > 0 && (tail += weights[count - 1] * weights[count - 1]) < allowed * allowed)
            count--;
        return count;
    }

    [MethodImpl(Vectors.Hot)]
    private void AdvancePart(Span<double> state, Span<double> work)
    {
        for (var row = 0; row < _states; row++)
            work[row] = Vectors.Dot(_transition[row], state);
        work[.._states].CopyTo(state);
    }

    /// <summary>The rows of the slots or of the next ζ on a state, from their columns on ζ and on each field.</summary>
    private DenseMatrix Join(int rows, int columns, DenseMatrix onStates, bool isSlots)
    {
        var joined = new DenseMatrix(rows, columns);
        for (var row = 0; row < rows; row++)
        {
            onStates[row][.._states].CopyTo(joined[row]);
            foreach (var (_, modes, first, count, _, step) in Parts.Where(part => part.First < _held))
            {
                (isSlots ? modes.Step.Now : modes.Step.Gain)[row][..count].CopyTo(joined[row][(_states + first)..]);
                if (isSlots)
                    Vectors.AddScaled(joined[row].Slice((step is null ? _states : Next) + first, count), 1, modes.Step.Next[row]);
            }
        }

        return joined;
    }

    private SparseMatrix Origin()
    {
        var origin = new SparseBuilder(Width + _changing, Size, (Width * (_states + 1)) + (4 * _changing));
        foreach (var part in Parts)
        {
            for (var i = part.First; i < part.First + part.Count; i++)
            {
                for (var row = 0; row < _states; row++)
                    origin.Add(i, row, part.Modes.Step.Start[row, i - part.First]);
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
    private void AddNoise(DenseMatrix covariance)
    {
        foreach (var part in Changing)
        {
            var step = part.Step!.Value;
            for (int at = Next + part.First, slope = at + _changing; at < Next + part.First + part.Count; at++, slope++)
            {
                covariance[at, at] += part.Variance * step.Variance;
                covariance[at, slope] += part.Variance * step.Covariance;
                covariance[slope, at] += part.Variance * step.Covariance;
                covariance[slope, slope] += part.Variance * step.SlopeVariance;
            }
        }
    }

    /// <summary>result = F × matrix, or Fᵀ × matrix.</summary>
    [MethodImpl(Vectors.Hot)]
    private void MultiplyRows(DenseMatrix matrix, DenseMatrix result, bool isTransposed)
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

        result.AddToFirstRows(_transition, matrix, isTransposed);
    }
}
