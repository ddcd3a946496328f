namespace Morozov.Numerics.Noise;

/// <summary>The distribution of synthetic noise.</summary>
public enum NoiseModel
{
    /// <summary>Independent and uniform at each node.</summary>
    Uniform,

    /// <summary>Independent and normal at each node.</summary>
    Gaussian,

    /// <summary>Normal, with a correlation length in space.</summary>
    Correlated,

    /// <summary>Not random: a set share of δ orthogonal to the range of A, and the rest inside it.</summary>
    Split,
}

/// <summary>Where a relative noise level is measured.</summary>
public enum NoiseScale
{
    /// <summary>On the observed set.</summary>
    Observed,

    /// <summary>On the whole domain, before the data are restricted.</summary>
    WholeDomain,
}
