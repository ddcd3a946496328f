namespace Morozov.Numerics.Inputs;

/// <summary>The prior of one field.</summary>
/// <param name="Amplitude">Its deviation times its unknown's gain, over σ; 0 for no field.</param>
/// <param name="Length">Its length.</param>
/// <param name="Duration">Its duration.</param>
internal readonly record struct FieldSize(double Amplitude, double Length, double Duration)
{
    /// <summary>Null for a field that is smooth throughout.</summary>
    public Jumps? Jumps { get; init; }

    /// <summary>The amplitude of each jump, which has the field's length.</summary>
    public double JumpAmplitude { get; init; }

    /// <summary>Amplitudes are rounded, so that two ways to the same sizes share a filter.</summary>
    public FieldSize Scaled(double factor) =>
        this with { Amplitude = (float)(factor * Amplitude), JumpAmplitude = (float)(factor * JumpAmplitude) };
}

/// <summary>
/// The size of each unknown's field, and last that of the sensors' offsets. Equal sizes give the same filter, bit for bit.
/// </summary>
internal sealed class Sizes : IEquatable<Sizes>
{
    /// <summary>The filter subtracts variances, and beyond this amplitude the noise's is lost in their rounding.</summary>
    public const double MostAmplitude = 1e6;

    public Sizes(IEnumerable<FieldSize> fields) => Fields = [.. fields.Select(field => field.Scaled(1))];

    public FieldSize[] Fields { get; }

    public double Largest => Fields.Max(one => Math.Max(one.Amplitude, one.JumpAmplitude));

    /// <summary>The first and the last level of every jump of every field.</summary>
    public IEnumerable<(int From, int To)> JumpRuns => Fields.SelectMany(size => size.Jumps?.Runs ?? []);

    public Sizes Scaled(double factor) => new(Fields.Select(field => field.Scaled(factor)));

    public bool Equals(Sizes? other) => other is not null && Fields.AsSpan().SequenceEqual(other.Fields);

    public override bool Equals(object? obj) => Equals(obj as Sizes);

    public override int GetHashCode() => Fields.Aggregate(0, (hash, field) => HashCode.Combine(hash, field));
}
