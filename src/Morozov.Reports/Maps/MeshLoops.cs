namespace Morozov.Reports.Maps;

/// <summary>An edge with the set that it bounds on its left.</summary>
public readonly record struct Side(int From, int To);

/// <summary>Long lines and closed loops from single steps.</summary>
internal static class MeshLoops
{
    public static List<List<int>> Chain(IEnumerable<Side> sides) => Chain<int>([.. sides.Select(side => (side.From, side.To))]);

    /// <summary>
    /// Joins steps end to start. Where as many leave each point as reach it, every chain closes, and ends on its first
    /// point.
    /// </summary>
    public static List<List<T>> Chain<T>(IReadOnlyList<(T From, T To)> steps) where T : notnull
    {
        var onward = new Dictionary<T, Stack<T>>();
        foreach (var (from, to) in steps)
        {
            if (!onward.TryGetValue(from, out var targets))
                onward[from] = targets = new Stack<T>(1);
            targets.Push(to);
        }

        var chains = new List<List<T>>();
        foreach (var (start, _) in steps)
        {
            List<T> chain = [start];
            while (onward.TryGetValue(chain[^1], out var targets) && targets.TryPop(out var next))
                chain.Add(next);
            if (chain.Count > 1)
                chains.Add(chain);
        }

        return chains;
    }
}
