using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Morozov.Numerics.Algebra;

/// <summary>Finds the best plane through a set of unknowns. Each direction has a lane and a bit, so one pass tries them all.</summary>
internal sealed unsafe class PlaneCuts
{
    private const int MostDirections = 16;
    private const int Lanes = 4;
    private const int MostSamples = 63;
    private const int LeastForOffCentre = 4000;

    // A part may have a neck that is not quite in its middle.
    private static readonly double[] Shares = [0.5, 0.4, 0.6];

    private readonly SparseMatrix _graph;
    private readonly CutSide[] _sides;
    private readonly int _directions;
    private readonly int _groups;
    private readonly Vector128<float>[] _coordinates;

    // Bit d says that an unknown is below the plane across direction d, and bit 16 + d that it is not. A separator has neither.
    private readonly uint[] _marks;

    public PlaneCuts(SparseMatrix graph, double[][] directions, CutSide[] sides)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(directions.Length, MostDirections);
        (_graph, _sides, _directions, _groups) = (graph, sides, directions.Length, (directions.Length + Lanes - 1) / Lanes);
        _marks = new uint[sides.Length];
        _coordinates = new Vector128<float>[sides.Length * _groups];
        for (var direction = 0; direction < directions.Length; direction++)
            Store(direction, directions[direction]);
    }

    /// <summary>Sets the sides of the best cut. Null if no plane parts the unknowns.</summary>
    [SkipLocalsInit]
    public CutSizes? Cut(ReadOnlySpan<int> nodes)
    {
        var samples = Math.Min(MostSamples, (int)Math.Sqrt(2 * nodes.Length) | 1);
        var sorted = stackalloc Vector128<float>[samples * _groups];
        Sample(nodes, sorted, samples);
        Plane best = default;
        foreach (var share in Shares.AsSpan(0, nodes.Length < LeastForOffCentre ? 1 : Shares.Length))
        {
            var plane = Try(nodes, sorted + ((int)(share * samples) * _groups));
            if (plane.Cost < best.Cost)
                Adopt(nodes, best = plane);
        }

        return double.IsFinite(best.Cost) ? best.Sizes : null;
    }

    /// <summary>Takes a separator out of the graph.</summary>
    public void Remove(ReadOnlySpan<int> separator)
    {
        foreach (var node in separator)
            (_sides[node], _marks[node]) = (CutSide.Outside, 0);
    }

    /// <summary>Single precision is enough once the coordinates are moved and scaled to [0, 1].</summary>
    private void Store(int direction, double[] coordinates)
    {
        var (least, most) = (double.MaxValue, double.MinValue);
        foreach (var value in coordinates)
        {
            least = value < least ? value : least;
            most = value > most && value != GraphDistances.Unreached ? value : most;
        }

        var scale = most > least ? 1 / (most - least) : 1;
        fixed (Vector128<float>* rows = _coordinates)
        {
            for (var node = 0; node < _sides.Length; node++)
                ((float*)(rows + ((nint)node * _groups)))[direction] = (float)((coordinates[node] - least) * scale);
        }
    }

    /// <summary>An even sample, with each lane sorted by itself.</summary>
    private void Sample(ReadOnlySpan<int> nodes, Vector128<float>* sorted, int samples)
    {
        for (var i = 0; i < samples; i++)
        {
            var node = nodes[(int)(((2L * i) + 1) * nodes.Length / (2 * samples))];
            for (var group = 0; group < _groups; group++)
            {
                var value = _coordinates[(node * _groups) + group];
                var place = sorted + group;
                for (var j = 0; j < i; j++, place += _groups)
                    (*place, value) = (Vector128.MinNative(*place, value), Vector128.MaxNative(*place, value));
                *place = value;
            }
        }
    }

    private Plane Try(ReadOnlySpan<int> nodes, Vector128<float>* levels)
    {
        int* below = stackalloc int[MostDirections], bordering = stackalloc int[2 * MostDirections];
        var (groups, all) = (_groups, (1u << _directions) - 1);
        fixed (Vector128<float>* coordinates = _coordinates)
        fixed (uint* marks = _marks)
        fixed (int* starts = _graph.Starts, links = _graph.Columns)
        {
            foreach (var node in nodes)
            {
                var mark = 0u;
                for (var group = 0; group < groups; group++)
                {
                    var isBelow = Vector128.LessThan(coordinates[((nint)node * groups) + group], levels[group]);
                    (Vector128.Load(below + (Lanes * group)) - isBelow.AsInt32()).Store(below + (Lanes * group));
                    mark |= isBelow.ExtractMostSignificantBits() << (Lanes * group);
                }

                marks[node] = mark | ((mark ^ all) << MostDirections);
            }

            foreach (var node in nodes)
            {
                var crossed = Crossed(marks, node, links + starts[node], links + starts[node + 1]);
                for (; crossed != 0; crossed &= crossed - 1)
                    bordering[BitOperations.TrailingZeroCount(crossed)]++;
            }
        }

        Plane best = default;
        for (var direction = 0; direction < _directions; direction++)
        {
            var (low, high) = (below[direction], nodes.Length - below[direction]);
            var (lowBorder, highBorder) = (bordering[direction], bordering[MostDirections + direction]);
            Plane lower = new(direction, new(low - lowBorder, high, lowBorder));
            Plane upper = new(MostDirections + direction, new(low, high - highBorder, highBorder));
            best = lower.Cost < best.Cost ? lower : best;
            best = upper.Cost < best.Cost ? upper : best;
        }

        return best;
    }

    private void Adopt(ReadOnlySpan<int> nodes, Plane plane)
    {
        fixed (uint* marks = _marks)
        fixed (int* starts = _graph.Starts, links = _graph.Columns)
        {
            foreach (var node in nodes)
            {
                var isSeparator = (marks[node] >> plane.Bit & 1) != 0
                    && (Crossed(marks, node, links + starts[node], links + starts[node + 1]) >> plane.Bit & 1) != 0;
                _sides[node] = isSeparator ? CutSide.Separator : CutSide.High - (byte)(marks[node] >> (plane.Bit % MostDirections) & 1);
            }
        }
    }

    /// <summary>Those of an unknown's marks for which it has a neighbour on the other side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Crossed(uint* marks, int node, int* link, int* end)
    {
        var near = 0u;
        for (; link < end; link++)
            near |= marks[*link];
        return marks[node] & BitOperations.RotateLeft(near, MostDirections);
    }

    /// <summary>A cut whose separator is the border of the unknowns that have one bit of the marks.</summary>
    private readonly record struct Plane(int Bit, CutSizes Sizes)
    {
        public double Cost => Sizes.Cost;
    }
}
