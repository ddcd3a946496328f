using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Algebra;

/// <summary>Work on a vector that has one slice for each time level, a panel of levels at a time.</summary>
internal static unsafe class LevelBlocks
{
    /// <summary>So few levels cost less one by one than as a panel.</summary>
    public const int FewLevels = 2;

    /// <summary>A thread is worth waking for this many entries.</summary>
    private const int LeastEntries = 16_000;

    /// <summary>Takes the first level of a block, the whole source, and the block's own slices of the target.</summary>
    public delegate void Work(int first, ReadOnlySpan<double> source, Span<double> target);

    /// <summary>Runs the work for each block of the target, whose slices have the given length.</summary>
    public static void Each(ReadOnlySpan<double> source, Span<double> target, int length, Work work)
    {
        if (target.IsEmpty)
            return;
        var (levels, sourceLength) = (target.Length / length, source.Length);
        var share = Panel.Width * (1 + (LeastEntries / (Panel.Width * length)));
        fixed (double* from = source, to = target)
        {
            var (x, y) = ((nint)from, (nint)to);
            SharedLoop.For((levels + share - 1) / share, piece =>
            {
                for (var first = piece * share; first < Math.Min(levels, (piece + 1) * share); first += Panel.Width)
                {
                    var block = new Span<double>((double*)y + ((nint)first * length), Math.Min(Panel.Width, levels - first) * length);
                    work(first, new ReadOnlySpan<double>((double*)x, sourceLength), block);
                }
            });
        }
    }

    /// <summary>Solves for each slice of a block.</summary>
    public static void Solve(IFactor factor, Span<double> block, Pool<Panel> panels)
    {
        if (block.Length <= FewLevels * factor.Size)
        {
            for (var first = 0; first < block.Length; first += factor.Size)
                factor.Solve(block[first..]);
            return;
        }

        using var panel = panels.Rent();
        Transposition.ToLanes(block, factor.Size, panel.Item.Values);
        factor.Solve(panel.Item);
        Transposition.FromLanes(panel.Item.Values, factor.Size, block);
    }
}
