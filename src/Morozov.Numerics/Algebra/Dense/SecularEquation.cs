using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// The singular triplets of diag(d) + e₀zᵀ, where 0 = d₀ &lt; d₁ &lt; … and no z is 0. The values are the roots of
/// 1 + Σ zⱼ²/(dⱼ² − σ²). Each is held as its distance from the nearer pole, so every dⱼ² − σ² keeps its digits.
/// </summary>
internal sealed unsafe class SecularEquation
{
    private const double Rounding = 1.2e-16;
    private const int MaxSteps = 400, Line = Panel.Half;
    private readonly int _count;

    // These three are padded by a line, with poles that have no weight.
    private readonly double[] _poles;
    private readonly double[] _weights;
    private readonly double[] _z;

    private readonly double[] _origins;

    /// <summary>σ² less the square of its origin.</summary>
    private readonly double[] _offsets;

    public SecularEquation(ReadOnlySpan<double> d, ReadOnlySpan<double> z)
    {
        _count = d.Length;
        (_poles, _weights, _z) = (new double[_count + Line], new double[_count + Line], new double[_count + Line]);
        (_origins, _offsets) = (new double[_count], new double[_count]);
        Array.Fill(_poles, 1e30);
        d.CopyTo(_poles);
        Vectors.Multiply(_weights.AsSpan(0, _count), z, z);
        var total = Vectors.Dot(z, z);
        for (var i = 0; i < _count; i++)
            FindRoot(i, total);
        Refit();
        for (var j = 0; j < _count; j++)
            _z[j] = Math.CopySign(Math.Sqrt(Math.Abs(_z[j])), z[j]);
    }

    /// <summary>The length that <see cref="GetVector"/> needs.</summary>
    public int PaddedCount => _poles.Length;

    public double Value(int i) => Math.Sqrt((_origins[i] * _origins[i]) + _offsets[i]);

    /// <summary>The right vector has the entries zⱼ/(dⱼ² − σ²). The left has dⱼ times those, but −1 first.</summary>
    [MethodImpl(Vectors.Hot)]
    public void GetVector(int i, bool isLeft, double[] vector)
    {
        Vector512<double> origin = Vector512.Create(_origins[i]), offset = Vector512.Create(_offsets[i]);
        fixed (double* poles = _poles, z = _z, x = vector.AsSpan(0, PaddedCount))
        {
            for (var j = 0; j < _count; j += Line)
            {
                var entries = Vector512.Load(z + j) / (Squares(poles + j, origin) - offset);
                (isLeft ? entries * Vector512.Load(poles + j) : entries).Store(x + j);
            }
        }

        var unit = vector.AsSpan(0, _count);
        if (isLeft)
            unit[0] = -1;
        Vectors.Scale(unit, 1 / Math.Sqrt(Vectors.Dot(unit, unit)), unit);
    }

    /// <summary>d² − origin², without cancellation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Squares(double* poles, Vector512<double> origin) =>
        (Vector512.Load(poles) - origin) * (Vector512.Load(poles) + origin);

    /// <summary>The root between 0 and the gap of c − near/x + far/(gap − x).</summary>
    private static double Between(double c, double near, double far, double gap)
    {
        var b = (c * gap) + near + far;
        var root = Math.Sqrt(Math.Abs((b * b) - (4 * c * near * gap)));
        return b > 0 ? 2 * near * gap / (b + root) : (b - root) / (2 * c);
    }

    /// <summary>Each side's terms are fitted by a constant and its nearest pole, in value and slope, within a shrinking bracket.</summary>
    [MethodImpl(Vectors.Hot)]
    private void FindRoot(int i, double totalWeight)
    {
        var (isLast, origin) = (i + 1 == _count, _poles[i]);
        var gap = isLast ? 4 * totalWeight : (_poles[i + 1] - origin) * (_poles[i + 1] + origin);
        var (x, low, high) = (gap / 2, 0.0, gap / 2);
        for (var step = 0; step < MaxSteps; step++)
        {
            double below = Sum(0, i + 1, origin, x, out var belowSlope), above = Sum(i + 1, _count, origin, x, out var aboveSlope);
            var value = 1 + below + above;
            if (step == 0 && value < 0)
                (origin, x, low, high) = (_poles[i + 1], -x, -x, 0);
            (_origins[i], _offsets[i]) = (origin, x);
            (low, high) = value < 0 ? (x, high) : (low, x);
            var noise = 1 + above - below + (Math.Abs(x) * (belowSlope + aboveSlope));
            if (Math.Abs(value) <= 2 * Rounding * noise || high - low <= 4 * Rounding * Math.Abs(x))
                return;

            var (toBelow, toAbove) = x > 0 ? (x, gap - x) : (gap + x, -x);
            var constant = value + (toBelow * belowSlope) - (toAbove * aboveSlope);
            var (belowWeight, aboveWeight) = (toBelow * toBelow * belowSlope, toAbove * toAbove * aboveSlope);
            var next = isLast ? belowWeight / constant
                : x > 0 ? Between(constant, belowWeight, aboveWeight, gap)
                : -Between(-constant, aboveWeight, belowWeight, gap);
            if (Math.Abs(next - x) <= 4 * Rounding * Math.Abs(x))
                return;
            x = next > low && next < high ? next : (low + high) / 2;
        }

        throw new ArithmeticException("The iteration for the singular values did not converge.");
    }

    /// <summary>Some terms of the equation at σ² = origin² + x, and their derivative.</summary>
    [MethodImpl(Vectors.Hot)]
    private double Sum(int first, int end, double origin, double x, out double slope)
    {
        Vector512<double> centre = Vector512.Create(origin), offset = Vector512.Create(x), values = default, slopes = default;
        fixed (double* poles = _poles, weights = _weights)
        {
            for (var j = first; j < end; j += Line)
            {
                var reciprocals = Vector512<double>.One / (Squares(poles + j, centre) - offset);
                reciprocals &= Vector512.LessThan(Vector512<double>.Indices, Vector512.Create((double)(end - j)));
                var terms = Vector512.Load(weights + j) * reciprocals;
                values += terms;
                slopes += terms * reciprocals;
            }
        }

        slope = Vector512.Sum(slopes);
        return Vector512.Sum(values);
    }

    /// <summary>
    /// Löwner's formula zⱼ² = Π (σᵢ² − dⱼ²) / Π (dᵢ² − dⱼ²), without the factor i = j below. It gives the z of which the computed values
    /// are the exact ones, so that the vectors are orthogonal however close those lie.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    private void Refit()
    {
        fixed (double* poles = _poles, z = _z)
        {
            for (var j = 0; j < _count; j += Line)
            {
                var product = Vector512<double>.One;
                for (var i = 0; i < _count; i++)
                {
                    var toPole = Squares(poles + j, Vector512.Create(poles[i]));
                    toPole = Vector512.ConditionalSelect(Vector512.Equals(toPole, default), Vector512<double>.One, toPole);
                    product *= (Squares(poles + j, Vector512.Create(_origins[i])) - Vector512.Create(_offsets[i])) / toPole;
                }

                product.Store(z + j);
            }
        }

        _z.AsSpan(_count).Clear();
    }
}
