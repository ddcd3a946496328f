namespace Morozov.Numerics;

/// <summary>Part of every scenario's identity, so that results of different numerics never mix.</summary>
public static class NumericsVersion
{
    /// <summary>Raised by any change that alters a mesh, a noise draw or a result beyond rounding.</summary>
    public static int Current => 1;
}
