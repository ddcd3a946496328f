using Morozov.Studies.Settings;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Sweeps;

/// <summary>Draws points of the unit cube, one coordinate for each range that is sampled.</summary>
internal sealed record Sampler(SamplingMethod Method, int Points, long Seed)
{
    public static Sampler Read(Node node)
    {
        var map = node.AsMap(SweepKeys.Sample, "sample: {method: sobol, points: 64}");
        UnknownKeys.Refuse(map, SweepKeys.Sample, [.. SweepKeys.OfSample.Select(setting => setting.Leaf)]);
        return new Sampler(
            SweepKeys.SampleMethod.ReadFrom(map), (int)SweepKeys.SamplePoints.ReadFrom(map), SweepKeys.SampleSeed.ReadFrom(map));
    }

    /// <summary>One coordinate of every point, in [0, 1).</summary>
    public double[] Coordinates(int dimension)
    {
        var stream = Mix(Mix((ulong)Seed, 0), dimension);
        double Uniform(int index) => Math.ScaleB(Mix(stream, index) >> 11, -53);

        return Method switch
        {
            SamplingMethod.Sobol => Sobol.Coordinates(dimension, Points, shift: (uint)stream),
            SamplingMethod.Random => [.. Enumerable.Range(0, Points).Select(Uniform)],
            _ => [.. Enumerable.Range(0, Points)
                .OrderBy(stratum => Uniform(Points + stratum))
                .Select(stratum => (stratum + Uniform(stratum)) / Points)],
        };
    }

    /// <summary>An output of SplitMix64. System.Random does not promise the same numbers in every version of .NET.</summary>
    private static ulong Mix(ulong state, int index)
    {
        var bits = state + (((ulong)index + 1) * 0x9e3779b97f4a7c15);
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31);
    }
}
