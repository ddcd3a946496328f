using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// Roughly the inverse of aₖX + bₖY for each slice k, where bₖ/aₖ ascends. Slices whose ratios are within a factor of four share the
/// factor of one X + sY, so it is right to a factor of two either way, and needs a few factors where the exact inverse needs all.
/// </summary>
internal sealed unsafe class BinnedFactor : IFactor
{
    private const double Spread = 4;
    private readonly double[] _weights;
    private readonly IFactor[] _factors;
    private readonly List<(int First, int Count, int Bin)> _blocks = [];
    private readonly Pool<Panel> _panels;

    /// <param name="a">The weights of X.</param>
    /// <param name="b">The weights of Y.</param>
    /// <param name="factorise">Gives the factor of X + sY.</param>
    public BinnedFactor(double[] a, double[] b, Func<double, IFactor> factorise)
    {
        double Ratio(int slice) => b[slice] / a[slice];
        var shifts = new List<double>();
        for (int first = 0, end = 0; first < a.Length; first = end)
        {
            while (end < a.Length && Ratio(end) <= 1.1 * Spread * Ratio(first))
                end++;
            for (var start = first; start < end; start += Panel.Width)
                _blocks.Add((start, Math.Min(Panel.Width, end - start), shifts.Count));
            shifts.Add(Math.Sqrt(Ratio(first) * Ratio(end - 1)));
        }

        var factors = new IFactor[shifts.Count];
        SharedLoop.For(factors.Length, bin => factors[bin] = factorise(shifts[bin]));
        (_weights, _factors, _panels) = (a, factors, new(() => new Panel(factors[0].Size)));
    }

    public int Size => _weights.Length * _factors[0].Size;

    public long Bytes => _factors.Sum(factor => factor.Bytes);

    public void Solve(Span<double> vector)
    {
        var length = _factors[0].Size;
        fixed (double* start = vector[..Size])
        {
            var address = (nint)start;
            SharedLoop.For(_blocks.Count, index =>
            {
                var (first, count, bin) = _blocks[index];
                var block = new Span<double>((double*)address + ((nint)first * length), count * length);
                for (var i = 0; i < count; i++)
                    Vectors.Scale(block.Slice(i * length, length), 1 / _weights[first + i], block[(i * length)..]);
                LevelBlocks.Solve(_factors[bin], block, _panels);
            });
        }
    }
}
