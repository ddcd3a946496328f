using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>Householder's reflections I − vvᵀ, with ‖v‖² = 2, or v = 0 for none.</summary>
internal static class Reflections
{
    /// <summary>The square of a smaller norm would lose digits to underflow.</summary>
    private const double Negligible = 1e-140;

    /// <summary>Turns x into the v that reflects it on its first axis, and returns its coordinate there.</summary>
    public static double Make(Span<double> x)
    {
        var norm = Math.Sqrt(Vectors.Dot(x, x));
        if (norm < Negligible)
        {
            x.Clear();
            return 0;
        }

        var image = -Math.CopySign(norm, x[0]);
        x[0] -= image;
        Vectors.Scale(x, 1 / Math.Sqrt(norm * Math.Abs(x[0])), x);
        return image;
    }

    /// <summary>The first columns of H₀H₁…, one for each vector. Vector i holds the v of Hᵢ from its entry i + offset on.</summary>
    public static RotatedBasis Product(VectorSet vectors, int offset, CancellationToken cancellation)
    {
        var (count, length) = (vectors.Count, vectors.Length);
        var (basis, panels) = (new RotatedBasis(count, length, cancellation), new Pool<Panel>(() => new Panel(length)));
        SharedLoop.For(Panel.RoundUp(count) / Panel.Width, piece =>
        {
            cancellation.ThrowIfCancellationRequested();
            using var loan = panels.Rent();
            var (first, columns) = (piece * Panel.Width, loan.Item);
            columns.Values.Clear();
            var end = Math.Min(count, first + Panel.Width);
            for (var j = first; j < end; j++)
                columns[j, j - first] = 1;
            if (end > offset)
                Apply(vectors, offset, end - 1 - offset, columns);
            basis.Set(first, end - first, columns);
        });
        return basis;
    }

    /// <summary>Applies the reflections from the last down to 0 in each lane. The pass of one finds the next one's products.</summary>
    [MethodImpl(Vectors.Hot)]
    private static unsafe void Apply(VectorSet vectors, int offset, int last, Panel columns)
    {
        const int Half = Panel.Width / 2;
        Vector512<double> low = default, high = default;
        for (var i = last + 1; i >= 0; i--)
        {
            // The first pass has nothing to apply, and what the last one finds is not used.
            fixed (double* v = vectors[Math.Min(i, last)], next = vectors[Math.Max(i - 1, 0)], start = columns.Values)
            {
                var row = i + offset;
                var x = start + ((nint)row * Panel.Width);
                Vector512<double> lowSum = default, highSum = default, lowSpare = default, highSpare = default;
                if (i > 0)
                    (lowSum, highSum) = (Vector512.Load(x - Panel.Width) * next[row - 1], Vector512.Load(x - Half) * next[row - 1]);
                for (; row < vectors.Length; row++, x += Panel.Width)
                {
                    Vector512<double> weight = Vector512.Create(v[row]), nextWeight = Vector512.Create(next[row]);
                    var lowRow = Vector512.MultiplyAddEstimate(weight, low, Vector512.Load(x));
                    var highRow = Vector512.MultiplyAddEstimate(weight, high, Vector512.Load(x + Half));
                    lowRow.Store(x);
                    highRow.Store(x + Half);

                    // Two sums take turns, so that neither waits for its last term.
                    (lowSum, lowSpare) = (lowSpare, Vector512.MultiplyAddEstimate(nextWeight, lowRow, lowSum));
                    (highSum, highSpare) = (highSpare, Vector512.MultiplyAddEstimate(nextWeight, highRow, highSum));
                }

                (low, high) = (-(lowSum + lowSpare), -(highSum + highSpare));
            }
        }
    }
}
