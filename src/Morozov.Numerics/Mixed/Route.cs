namespace Morozov.Numerics.Mixed;

/// <summary>How the mixed system is solved. docs/solvers.md gives each method.</summary>
internal enum Route
{
    /// <summary>By a sparse factorisation of all of it.</summary>
    Direct,

    /// <summary>Sensors in time on a mesh of few nodes: level by level, in dense blocks.</summary>
    Levels,

    /// <summary>In time, for a large enough ε: by Lanczos on the normal equations, with no mixed system.</summary>
    Iterative,
}
