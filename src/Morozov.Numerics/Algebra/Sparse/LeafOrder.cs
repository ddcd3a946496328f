using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Morozov.Numerics.Algebra;

/// <summary>
/// Orders the last small parts of a dissection by minimum degree, with each unknown's links as a set of bits. The links to the
/// separators round the part count too, which leaves the unknowns beside them to the end.
/// </summary>
internal static unsafe class LeafOrder
{
    /// <summary>The part's own unknowns fill the first word of a set.</summary>
    public const int Largest = 64;

    private const int Words = 4;
    private const int Bits = 64 * Words;
    private const int HashBits = 9;

    [MethodImpl(Vectors.Hot)]
    public static void Sort(SparseMatrix graph, Span<int> nodes)
    {
        var sets = stackalloc Vector256<ulong>[nodes.Length];
        var keys = stackalloc int[Largest];
        Span<int> original = stackalloc int[nodes.Length];
        nodes.CopyTo(original);
        Link(graph, nodes, sets);

        // A key holds the degree above the unknown's place, so the least key names the next pivot.
        new Span<int>(keys, Largest).Fill(int.MaxValue);
        for (var i = 0; i < nodes.Length; i++)
            keys[i] = (Count(sets + i) * Largest) + i;
        for (var step = 0; step < nodes.Length; step++)
        {
            var pivot = Least(keys) % Largest;
            (nodes[step], keys[pivot]) = (original[pivot], int.MaxValue);
            var bit = Vector256.CreateScalar(1UL << pivot);
            var clique = sets[pivot] ^ bit;
            for (var rest = clique.ToScalar(); rest != 0; rest &= rest - 1)
            {
                var i = BitOperations.TrailingZeroCount(rest);
                sets[i] = Vector256.AndNot(sets[i] | clique, bit);
                keys[i] = (Count(sets + i) * Largest) + i;
            }
        }
    }

    /// <summary>Numbers the part and its neighbours through a hash table. Neighbours beyond the last bit are left out.</summary>
    [MethodImpl(Vectors.Hot)]
    private static void Link(SparseMatrix graph, ReadOnlySpan<int> nodes, Vector256<ulong>* sets)
    {
        var table = stackalloc int[1 << HashBits];
        var bits = stackalloc byte[1 << HashBits];
        for (var i = 0; i < nodes.Length; i++)
        {
            var slot = Find(table, nodes[i]);
            (table[slot], bits[slot], *(ulong*)(sets + i)) = (nodes[i] + 1, (byte)i, 1UL << i);
        }

        for (int i = 0, next = 64; i < nodes.Length; i++)
        {
            foreach (var node in graph.Columns.AsSpan(graph.Starts[nodes[i]]..graph.Starts[nodes[i] + 1]))
            {
                var slot = Find(table, node);
                if (table[slot] == 0)
                {
                    if (next == Bits)
                        continue;
                    (table[slot], bits[slot]) = (node + 1, (byte)next++);
                }

                ((ulong*)(sets + i))[bits[slot] / 64] |= 1UL << bits[slot];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Find(int* table, int node)
    {
        var slot = (uint)node * 2654435769u >> (32 - HashBits);
        while (table[slot] != node + 1 && table[slot] != 0)
            slot = (slot + 1) % (1 << HashBits);
        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Count(Vector256<ulong>* set)
    {
        var words = (ulong*)set;
        return BitOperations.PopCount(words[0]) + BitOperations.PopCount(words[1])
            + BitOperations.PopCount(words[2]) + BitOperations.PopCount(words[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Least(int* keys)
    {
        var least = Vector128.Load(keys);
        for (var i = Vector128<int>.Count; i < Largest; i += Vector128<int>.Count)
            least = Vector128.Min(least, Vector128.Load(keys + i));
        return Math.Min(Math.Min(least[0], least[1]), Math.Min(least[2], least[3]));
    }
}
