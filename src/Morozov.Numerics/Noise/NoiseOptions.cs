namespace Morozov.Numerics.Noise;

/// <summary>Synthetic noise. Set one of <see cref="Level"/> and <see cref="Delta"/>: every draw is scaled to exactly that size.</summary>
public sealed record NoiseOptions
{
    /// <summary>δ over the exact solution's L² norm.</summary>
    public double? Level { get; init; }

    /// <summary>δ itself.</summary>
    public double? Delta { get; init; }

    /// <summary>Where the norms of the noise and of the exact solution are taken.</summary>
    public NoiseScale Scale { get; init; }

    /// <summary>The distribution.</summary>
    public NoiseModel Model { get; init; }

    /// <summary>With the mesh and the replicate's number, this decides the draw.</summary>
    public long Seed { get; init; }

    /// <summary>The correlation length of <see cref="NoiseModel.Correlated"/>.</summary>
    public double? Length { get; init; }

    /// <summary>‖g_⊥‖/δ in <see cref="NoiseModel.Split"/>.</summary>
    public double Perp { get; init; } = 0.5;

    internal void Check()
    {
        if (Level.HasValue == Delta.HasValue || (Level ?? Delta) is not (>= 0 and < double.PositiveInfinity))
            throw new InputException("Noise needs either a level or a delta, of zero or more.");
        if (Model == NoiseModel.Correlated && Length is not (> 0 and < double.PositiveInfinity))
            throw new InputException("Correlated noise needs a positive length.");
        if (Perp is not (>= 0 and <= 1))
            throw new InputException("The orthogonal share of split noise must be between 0 and 1.");
    }
}
