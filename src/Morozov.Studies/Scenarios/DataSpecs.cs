using Morozov.Numerics.Noise;

namespace Morozov.Studies.Scenarios;

/// <summary>Synthetic noise, of a relative <see cref="Level"/> or an absolute <see cref="Delta"/>.</summary>
public sealed record NoiseSpec
{
    public double? Level { get; init; }

    public double? Delta { get; init; }

    public NoiseScale Scale { get; init; }

    public NoiseModel Model { get; init; }

    public long Seed { get; init; }

    /// <summary>The correlation length of the correlated model.</summary>
    public double? Length { get; init; }

    /// <summary>‖g_⊥‖/δ in the split model.</summary>
    public double? Perp { get; init; }
}

/// <summary>Measurements. With none of the three noise settings, the file's own deviation column gives δ.</summary>
public sealed record DataSpec
{
    /// <summary>The hash of the file.</summary>
    public required string File { get; init; }

    public double? Delta { get; init; }

    /// <summary>δ relative to the norm of the data.</summary>
    public double? Level { get; init; }

    /// <summary>The standard deviation of one reading.</summary>
    public double? Sigma { get; init; }
}
