using System.Numerics;
using System.Runtime.CompilerServices;

namespace Morozov.Numerics.Algebra;

/// <summary>Matérn's correlation of smoothness 3/2: k = (1 + r) exp(−r), with r = √3 × the distance in lengths.</summary>
internal static class Matern
{
    /// <summary>Beyond this r the correlation is nothing, and its products would be subnormal, which is slow.</summary>
    private const double Farthest = 100;

    /// <summary>At squared distances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> At(Vector<double> squares, double length)
    {
        var r = Vector.Min(Vector.SquareRoot(squares) * (Math.Sqrt(3) / length), new Vector<double>(Farthest));
        return (Vector<double>.One + r) * Vector.Exp(-r);
    }

    /// <summary>At a squared distance in lengths, with the derivative by that square.</summary>
    public static (double Value, double Slope) At(double square)
    {
        var r = Math.Min(Math.Sqrt(3 * square), Farthest);
        var decay = Math.Exp(-r);
        return ((1 + r) * decay, -1.5 * decay);
    }
}
