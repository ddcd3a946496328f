using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Tests.Support;

internal static class Near
{
    /// <summary>Asserts that both values exist and agree to a relative tolerance.</summary>
    public static void Equal(
        double? expected, double? actual, double tolerance, [CallerArgumentExpression(nameof(actual))] string name = "")
    {
        var difference = Math.Abs((actual - expected) ?? double.NaN);
        Assert.True(
            difference <= tolerance * Math.Abs(expected ?? 0), $"{name} is {actual}, not {expected}: off by {difference / expected:E1}");
    }
}
