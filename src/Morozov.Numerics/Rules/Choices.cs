namespace Morozov.Numerics.Regularisation;

/// <summary>The constraints PAu = Pg that a solution meets exactly.</summary>
public enum ProjectorKind
{
    /// <summary>No constraint.</summary>
    None,

    /// <summary>P_O: the solution has the mean of the data.</summary>
    Mean,

    /// <summary>P⁰: the mean, and the lowest Dirichlet modes of the unobserved part.</summary>
    Admissible,

    /// <summary>P: the mean, and the lowest Dirichlet modes of the whole domain. Its range is not in that of A.</summary>
    Natural,
}

/// <summary>The algorithm that finds Morozov's solution.</summary>
public enum MethodKind
{
    /// <summary>The spectral fast paths.</summary>
    Auto,

    /// <summary>Minimisation of the dual functional G from its gradient.</summary>
    DualGradient,

    /// <summary>The fixed-point iteration ε = δ/‖(I − P)p‖.</summary>
    DualFixedPoint,
}
