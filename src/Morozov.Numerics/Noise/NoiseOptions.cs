namespace Morozov.Numerics.Noise;

/// <summary>
/// Synthetic noise. Set <see cref="Level"/> or <see cref="Delta"/>, and every draw is scaled to exactly that size; or set
/// <see cref="Sigma"/>.
/// </summary>
public sealed record NoiseOptions
{
    /// <summary>δ over the exact solution's L² norm.</summary>
    public double? Level { get; init; }

    /// <summary>δ itself.</summary>
    public double? Delta { get; init; }

    /// <summary>The deviation of each reading's noise. Draws are not rescaled, so their norm scatters round δ as real ones do.</summary>
    public double? Sigma { get; init; }

    /// <summary>Where the norms of the noise and of the exact solution are taken.</summary>
    public NoiseScale Scale { get; init; }

    /// <summary>The distribution.</summary>
    public NoiseModel Model { get; init; }

    /// <summary>With the replicate's number, and the mesh unless sensors observe it, this decides the draw.</summary>
    public long Seed { get; init; }

    /// <summary>The correlation length of <see cref="NoiseModel.Correlated"/>.</summary>
    public double? Length { get; init; }

    /// <summary>‖g_⊥‖/δ in <see cref="NoiseModel.Split"/>.</summary>
    public double Perp { get; init; } = 0.5;

    internal void Check(bool isNodal)
    {
        if (new[] { Level, Delta, Sigma }.OfType<double>().ToArray() is not [>= 0 and < double.PositiveInfinity])
            throw new InputException("Noise needs either a level or a delta or a sigma, of zero or more.");
        if ((Sigma is not null || !isNodal) && (Scale != NoiseScale.Observed || Model is NoiseModel.Correlated or NoiseModel.Split))
            throw new InputException("Noise at sensors, and noise of a given sigma, is uniform or Gaussian, on the observed set.");
        if (Model == NoiseModel.Correlated && Length is not (> 0 and < double.PositiveInfinity))
            throw new InputException("Correlated noise needs a positive length.");
        if (Perp is not (>= 0 and <= 1))
            throw new InputException("The orthogonal share of split noise must be between 0 and 1.");
    }
}
