using System.Collections.Immutable;
using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

internal enum AxisKind { Amplitude, Length, Duration, Noise, Jump, Rise }

/// <summary>One size that is to be found.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Field">Its place among the <see cref="Sizes"/>.</param>
/// <param name="Least">The lowest point.</param>
/// <param name="Most">The highest.</param>
/// <param name="Stride">The points to a factor of two; 1 where they are a list of choices.</param>
internal sealed record Axis(AxisKind Kind, int Field, int Least, int Most, int Stride);

/// <summary>What a search may vary besides the unknowns' sizes.</summary>
/// <param name="IsSigmaFree">Whether σ is found.</param>
/// <param name="HasOffsets">Whether each sensor has an error of its own that no number of readings averages away.</param>
/// <param name="HasDrift">Whether that error changes slowly. It is then as large as σ, since a free one would swallow the signal.</param>
internal readonly record struct NoiseModelChoice(bool IsSigmaFree, bool HasOffsets, bool HasDrift = false);

/// <summary>A point of a <see cref="SizeLattice"/>, with a coordinate on each axis.</summary>
internal sealed record LatticePoint(ImmutableArray<int> Coordinates)
{
    public int this[int axis] => Coordinates[axis];

    public LatticePoint With(int axis, int coordinate) => new(Coordinates.SetItem(axis, coordinate));

    public bool Equals(LatticePoint? other) => other is not null && Coordinates.SequenceEqual(other.Coordinates);

    public override int GetHashCode() => Coordinates.Aggregate(0, HashCode.Combine);
}

/// <summary>
/// The sizes that a search may try. They are pure numbers on a fixed lattice, so the answer does not depend on units, and other frames
/// and draws meet the same filters again. The more readings there are, the sharper the evidence, and the finer the lattice.
/// </summary>
internal sealed class SizeLattice
{
    /// <summary>In powers of two: a field far below what all readings together can see is as good as none.</summary>
    private const int LeastAmplitude = -12;

    /// <summary>Where σ has an axis of its own, it is so many times as fine as an amplitude's, since every reading tells of σ.</summary>
    private const int NoiseFineness = 4;

    /// <summary>An offset that drifts lasts four steps or more, so that it is no noise, and needs a choice of such durations.</summary>
    private const int LeastDriftSteps = 16;

    /// <summary>A jump may take 2ʳ − 1 more steps on each side, for r up to this.</summary>
    private const int MostRise = 3;

    private readonly UnknownPrior[] _priors;
    private readonly int _steps;
    private readonly double? _sigma;
    private readonly double[] _drifts;
    private readonly Jumps?[]? _jumps;

    /// <summary>For each field whose deviation is stated, that in the readings' units.</summary>
    private readonly double?[] _stated;

    /// <param name="design">The readings.</param>
    /// <param name="sigma">Null unless it is stated.</param>
    /// <param name="offset">The same for the deviation of the sensors' offsets.</param>
    /// <param name="jumps">Those of each unknown; null for none at all.</param>
    public SizeLattice(ReadingDesign design, double? sigma, double? offset, Jumps?[]? jumps)
    {
        var (responses, axes) = (design.Responses, new List<Axis>());
        (_priors, _steps, _sigma, _jumps) = (responses.Priors, responses.Steps, sigma, jumps);
        var mayBeOffset = responses.Timetable.ReadChannels > 1 && !design.IsCompressed
            && design.Taps.Count > 2 * responses.Timetable.ReadChannels;
        _stated = [.. _priors.Select((prior, k) => prior.HasField ? prior.Unknown.Sd * responses.Gains[k] : 0),
            design.IsCompressed ? 0 : offset ?? (mayBeOffset ? null : 0)];
        var (stride, most) =
            (1 << (int)Math.Max(0, Math.Ceiling(Math.Log2(Math.Sqrt(design.Taps.Count) / 6))), (int)Math.Log2(Sizes.MostAmplitude));
        for (var k = 0; k < _stated.Length; k++)
        {
            if (_stated[k] is null)
                axes.Add(new Axis(AxisKind.Amplitude, k, LeastAmplitude * stride, most * stride, stride));
            if (k < _priors.Length && _priors[k].HasField)
            {
                axes.Add(new Axis(AxisKind.Duration, k, 0, _priors[k].Durations.Length - 1, 1));
                axes.Add(new Axis(AxisKind.Length, k, 0, _priors[k].Lengths.Length - 1, 1));
                if (jumps?[k] is not null)
                    axes.AddRange(new Axis(AxisKind.Jump, k, LeastAmplitude, most, 1), new Axis(AxisKind.Rise, k, 0, MostRise, 1));
            }
        }

        _drifts = UnknownPrior.DurationsOf(responses.Step * responses.Steps, responses.Steps);
        if (_stated[^1] is null && responses.Steps >= LeastDriftSteps)
            axes.Add(new Axis(AxisKind.Duration, _priors.Length, 2, _drifts.Length - 1, 1));
        if (_stated.Max() > 0)
            axes.Add(new Axis(
                AxisKind.Noise, -1, LeastAmplitude * NoiseFineness * stride, most * NoiseFineness * stride, NoiseFineness * stride));
        IsFlat = stride == 1;
        Axes = [.. axes.Where(axis => axis.Most > axis.Least)];
    }

    public Axis[] Axes { get; }

    /// <summary>
    /// Whether the readings are so few that their evidence is flat. Its maximum would then often leave a field out, with a band that is
    /// far too narrow, so the sizes have a prior of their own.
    /// </summary>
    public bool IsFlat { get; }

    public bool MayHaveOffsets => AmplitudeAxis(_priors.Length) >= 0;

    public bool MayDrift => Find(AxisKind.Duration, _priors.Length) >= 0;

    /// <summary>The axis of a field's amplitude, or −1.</summary>
    public int AmplitudeAxis(int field) => Find(AxisKind.Amplitude, field);

    /// <summary>The axis of the amplitude that goes with a length, a duration or a time to rise; or −1.</summary>
    public int ScaleOf(int axis) => Find(Axes[axis].Kind == AxisKind.Rise ? AxisKind.Jump : AxisKind.Amplitude, Axes[axis].Field);

    /// <summary>The point with no field for one unknown, which lies just below the axis of its amplitude.</summary>
    public LatticePoint Without(LatticePoint point, int field) => new([.. Axes.Select((axis, i) =>
        axis.Field != field ? point[i] : axis.Kind == AxisKind.Amplitude ? axis.Least - 1 : axis.Least)]);

    /// <summary>Whether a point has the field that an axis belongs to.</summary>
    public bool Has(LatticePoint point, int axis) =>
        AmplitudeAxis(Axes[axis].Field) is var own && (own < 0 || point[own] >= Axes[own].Least);

    /// <summary>The axes that matter under a choice.</summary>
    public int[] Active(NoiseModelChoice choice) =>
    [
        .. Indices.All(Axes.Length).Where(axis => Axes[axis] switch
        {
            { Kind: AxisKind.Noise } => choice.IsSigmaFree,
            { Kind: var kind, Field: var field } when field == _priors.Length =>
                kind == AxisKind.Amplitude ? choice.HasOffsets && !choice.HasDrift : choice.HasDrift,
            _ => true,
        }),
    ];

    /// <summary>Middling lengths and durations, fields of one amplitude, offsets as large as the noise, and that noise.</summary>
    public LatticePoint Start(double amplitude, double sigma) => new([.. Axes.Select(axis => Math.Clamp(axis.Kind switch
    {
        AxisKind.Amplitude or AxisKind.Jump => axis.Field < _priors.Length ? axis.Stride * (int)Math.Round(Math.Log2(amplitude)) : 0,
        AxisKind.Noise => (int)Math.Round(axis.Stride * Math.Log2(_stated.Max()!.Value / sigma)),
        AxisKind.Length => axis.Most - 1,
        AxisKind.Rise => 1,
        _ => axis.Most - 2,
    }, axis.Least, axis.Most))]);

    /// <summary>
    /// The logarithm of a point's prior where fields jump. The likeliest sizes would often be the briefest jumps and nothing between
    /// them, with a band that holds nothing else. So any amplitude, any rate of change and any time to rise is as likely as another.
    /// </summary>
    public double JumpPrior(LatticePoint point) => _jumps is null ? 0 : Math.Log(2) * Axes.Select((axis, i) =>
        _jumps.ElementAtOrDefault(axis.Field) is not { } jumps ? 0 : axis.Kind switch
        {
            AxisKind.Amplitude => (double)point[i] / axis.Stride,
            AxisKind.Duration => -point[i],
            AxisKind.Rise => point[i] * jumps.Runs.Count(),
            _ => 0,
        }).Sum();

    /// <summary>The sizes at a point, and σ unless it is to follow from the misfit.</summary>
    public (Sizes Sizes, double? Sigma) At(LatticePoint point, NoiseModelChoice choice)
    {
        double? Power(int axis) => axis < 0 ? null : Math.Pow(2, (double)point[axis] / Axes[axis].Stride);
        int Choice(AxisKind kind, int field) => Find(kind, field) is >= 0 and var axis ? point[axis] : 0;
        var sigma = choice.IsSigmaFree ? _stated.Max() / Power(Find(AxisKind.Noise, -1)) : _sigma;
        double Amplitude(int k) => _stated[k] switch
        {
            null => (k < _priors.Length || choice.HasOffsets) && Has(point, AmplitudeAxis(k)) ? Power(AmplitudeAxis(k))!.Value : 0,
            0 => 0,
            { } stated => Math.Min(stated / sigma!.Value, Sizes.MostAmplitude),
        };
        var fields = _priors.Select((prior, k) => new FieldSize(
            Amplitude(k), prior.Lengths[Choice(AxisKind.Length, k)], prior.Durations[Choice(AxisKind.Duration, k)])
        {
            Jumps = _jumps?[k]?.Widened((1 << Choice(AxisKind.Rise, k)) - 1, _steps),
            JumpAmplitude = Power(Find(AxisKind.Jump, k)) ?? 0,
        });
        var offsets = choice.HasDrift
            ? new FieldSize(1, double.PositiveInfinity, _drifts[Choice(AxisKind.Duration, _priors.Length)])
            : new FieldSize(Amplitude(_priors.Length), double.PositiveInfinity, double.PositiveInfinity);
        return (new Sizes(fields.Append(offsets)), sigma);
    }

    private int Find(AxisKind kind, int field)
    {
        for (var axis = 0; axis < Axes.Length; axis++)
        {
            if (Axes[axis].Kind == kind && Axes[axis].Field == field)
                return axis;
        }

        return -1;
    }
}
