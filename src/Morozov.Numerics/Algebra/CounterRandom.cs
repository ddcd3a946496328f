using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Morozov.Numerics.Algebra;

/// <summary>Random numbers as a pure function of seed, replicate and node: SplitMix64, entered at any place of its sequence.</summary>
internal static unsafe class CounterRandom
{
    private const ulong Golden = 0x9E3779B97F4A7C15;
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;

    /// <summary>A fixed vector with entries in [−1, 1), for starting iterations.</summary>
    public static void Fill(Span<double> vector, int stream)
    {
        var key = Key(long.MinValue, stream);
        for (var i = 0; i < vector.Length; i++)
            vector[i] = (long)Mix(key += Golden) / -(double)long.MinValue;
    }

    /// <summary>A fixed vector of standard normal numbers.</summary>
    public static double[] Normals(int count, int stream)
    {
        var panel = new Panel(Panel.RoundUp(count) / Panel.Width);
        Draw(long.MinValue + stream, first: 0, Indices.All(panel.Rows), normal: true, panel);
        return panel.Values[..count].ToArray();
    }

    /// <summary>An endless sequence in (0, 1).</summary>
    public static IEnumerable<double> Uniforms(long seed, long stream)
    {
        for (var key = Key(seed, stream); ;)
            yield return Math.ScaleB((Mix(key += Golden) >> 12) + 0.5, -52);
    }

    /// <summary>Row i of lane j gets the draw of replicate first + j at nodes[i]: standard normal, or uniform in (−1, 1).</summary>
    [MethodImpl(Vectors.Hot)]
    public static void Draw(long seed, int first, int[] nodes, bool normal, Panel panel)
    {
        var keys = stackalloc ulong[Panel.Width];
        for (var lane = 0; lane < Panel.Width; lane++)
            keys[lane] = Key(seed, (long)first + lane);
        fixed (double* values = panel.Slice(0, nodes.Length))
        {
            for (var i = 0; i < nodes.Length; i++)
            {
                var counter = Vector512.Create(2 * (ulong)nodes[i] * Golden);
                for (var lane = 0; lane < Panel.Width; lane += Panel.Half)
                {
                    var state = Vector512.Load(keys + lane) + counter;
                    var unit = Unit(state);
                    (normal ? Normal(unit, state) : unit + unit - Vector512<double>.One).Store(values + (i * Panel.Width) + lane);
                }
            }
        }
    }

    /// <summary>The Box-Muller transform.</summary>
    [MethodImpl(Vectors.Hot | MethodImplOptions.NoInlining)]
    private static Vector512<double> Normal(Vector512<double> unit, Vector512<ulong> state) =>
        Vector512.Sqrt(Vector512.Log(unit) * -2) * Vector512.Cos(Unit(state + Vector512.Create(Golden)) * Math.PI);

    /// <summary>In (0, 1): 52 mixed bits become the fraction of a number in [1, 2), moved down by just under one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Unit(Vector512<ulong> z)
    {
        z = (z ^ (z >>> 30)) * FirstMultiplier;
        z = (z ^ (z >>> 27)) * SecondMultiplier;
        z ^= z >>> 31;
        return Vector512.AsDouble((z >>> 12) | Vector512.Create(0x3FF0000000000000UL)) - Vector512.Create(1 - (1.0 / (1L << 53)));
    }

    private static ulong Key(long seed, long replicate) => Mix(Mix((ulong)seed + Golden) + ((ulong)replicate * Golden));

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * FirstMultiplier;
        z = (z ^ (z >> 27)) * SecondMultiplier;
        return z ^ (z >> 31);
    }
}
