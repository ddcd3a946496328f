using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The cosines in time from <paramref name="First"/> up to <paramref name="End"/>. At an angle θ per step, the P1 matrices in time act as
/// the numbers Mt = Δt(2 + cos θ)/3, Dt = i sin θ and Kt = (2 − 2cos θ)/Δt, which leaves a problem in space.
/// </summary>
internal sealed record FrequencyBin(TimeGrid Time, int First, int End)
{
    private const int Ratio = 4;

    /// <summary>Near θ = π the derivative fades and the equation is hardly enforced, so those have a bin of their own.</summary>
    private const double Alternating = 0.8;

    /// <summary>|Dt|/Mt in the middle of the bin.</summary>
    public double Rate => Math.Sin(Middle) / Mass(Middle);

    /// <summary>Kt/Mt there.</summary>
    public double SquaredRate => (2 - (2 * Math.Cos(Middle))) / Time.Step / Mass(Middle);

    private int Levels => Time.Steps + 1;

    private double Middle => Math.PI * Math.Sqrt(Math.Max(First, 0.5) * End) / Levels;

    public static List<FrequencyBin> Cover(TimeGrid time)
    {
        List<FrequencyBin> bins = [new(time, (int)(Alternating * (time.Steps + 1)), time.Steps + 1)];
        while (bins[^1].First is > 0 and var end)
            bins.Add(new FrequencyBin(time, end > Ratio + 1 ? (end + Ratio - 1) / Ratio : 0, end));
        return bins;
    }

    /// <summary>
    /// Random sums Ω of the bin's cosines, one in each lane. If δu solves the bin's problem in space for the load rᵀΩ, the squares of its
    /// norms add up, on average, to the square in V of the whole correction for r in these frequencies.
    /// </summary>
    public Panel Sketch(int stream)
    {
        Panel sketch = new(Levels), weights = new(End - First);
        CounterRandom.Draw(stream, 0, [.. Enumerable.Range(First, End - First)], normal: true, weights);
        for (var k = First; k < End; k++)
        {
            var row = weights.Slice(k - First, 1);
            Vectors.Scale(row, Math.Sqrt((k == 0 ? 1.0 : 2.0) / (Levels * Panel.Width * Mass(Math.PI * k / Levels))), row);
        }

        var (table, cosines) = (Array.ConvertAll(Indices.All(4 * Levels), j => double.CosPi(j / (2.0 * Levels))), new double[End - First]);
        for (var level = 0; level < Levels; level++)
        {
            for (var k = First; k < End; k++)
                cosines[k - First] = table[(long)k * ((2 * level) + 1) % table.Length];
            Kernels.MultiplyAdd(cosines, 1, cosines.Length, weights.Values, sketch.Slice(level, 1));
        }

        return sketch;
    }

    private double Mass(double angle) => Time.Step * (2 + Math.Cos(angle)) / 3;
}
