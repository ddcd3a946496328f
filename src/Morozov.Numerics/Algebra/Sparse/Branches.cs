namespace Morozov.Numerics.Algebra;

/// <summary>A run of supernodes that one thread works through.</summary>
internal sealed class Branch(int first, bool isLeaf)
{
    public int First { get; } = first;

    public int End { get; set; }

    /// <summary>Whether it is made of whole subtrees, and so waits for no other.</summary>
    public bool IsLeaf { get; } = isLeaf;

    public long Entries { get; set; }

    /// <summary>Its slots, in which it keeps its own copies of later branches' rows.</summary>
    public (int First, int End) Slots { get; set; }

    /// <summary>The slots of earlier branches that stand for its own rows.</summary>
    public List<int> Inflow { get; } = [];

    /// <summary>−L, supernode after supernode.</summary>
    public ArraySegment<double> Columns { get; set; }
}

/// <summary>
/// Divides a tree of supernodes among threads. The division depends on the tree alone, and no two branches write to one place, so
/// every sum has the same order with any number of threads.
/// </summary>
internal sealed class Branches
{
    /// <summary>Zeros before a branch's columns, into which a sweep's first SIMD load may reach.</summary>
    public const int Margin = 8;

    private const int Leaves = 16;

    // About 50 µs of a sweep.
    private const int LeastEntries = 100_000;

    /// <summary>Renumbers the tree's rows: each that lies beyond its branch becomes a slot of that branch.</summary>
    public Branches(Supernodes tree)
    {
        var (all, owners) = Divide(tree);
        var depths = new int[all.Count];
        for (var b = all.Count - 1; b >= 0; b--)
        {
            var parent = tree.Parents[all[b].End - 1];
            depths[b] = all[b].IsLeaf ? all.Count : parent == Supernodes.None ? 0 : depths[owners[parent]] + 1;
        }

        var stages = new List<Branch[]>();
        for (var depth = all.Count; depth >= 0; depth--)
        {
            var stage = new List<Branch>();
            for (var b = 0; b < all.Count; b++)
            {
                if (depths[b] == depth)
                    stage.Add(all[b]);
            }

            stage.Sort((a, b) => b.Entries.CompareTo(a.Entries));
            if (stage.Count > 0)
                stages.Add([.. stage]);
        }

        (Stages, Steps) = ([.. stages], AssignSlots(tree, all, owners));
        foreach (var branch in all)
            Entries += branch.Entries;
        Allocate(all, Entries + (all.Count * Margin));
    }

    public long Entries { get; }

    /// <summary>From the leaves to the root. The branches of a stage are independent, and the largest comes first.</summary>
    public Branch[][] Stages { get; }

    /// <summary>The step that each row stands for: the steps themselves, and then the slots.</summary>
    public int[] Steps { get; }

    /// <summary>Branches share an array as far as its length allows, which makes the most of huge pages.</summary>
    private static void Allocate(List<Branch> all, long remaining)
    {
        const int Longest = 1 << 30;
        var (array, used) = (Array.Empty<double>(), 0);
        foreach (var branch in all)
        {
            var length = checked((int)branch.Entries + Margin);
            if (length > array.Length - used)
                (array, used) = (HugePages.Array<double>((int)Math.Clamp(Longest, length, remaining), isCleared: false), 0);
            branch.Columns = new(array, used + Margin, length - Margin);
            (used, remaining) = (used + length, remaining - length);
        }
    }

    /// <summary>Small subtrees are gathered into leaves. Above them, a branch ends wherever two large subtrees meet.</summary>
    private static (List<Branch> All, int[] Owners) Divide(Supernodes tree)
    {
        var (weights, total) = (new long[tree.Count], 0L);
        for (var s = 0; s < tree.Count; s++)
        {
            weights[s] += tree.Entries(s);
            if (tree.Parents[s] == Supernodes.None)
                total += weights[s];
            else
                weights[tree.Parents[s]] += weights[s];
        }

        var (limit, all) = (Math.Max(2 * LeastEntries, total / Leaves), new List<Branch>());
        int[] owners = new int[tree.Count], heavyChildren = new int[tree.Count];
        for (int s = 0, first = 0; s < tree.Count; s++)
        {
            var (isLight, parent) = (weights[s] <= limit, tree.Parents[s]);
            if (isLight && parent != Supernodes.None && weights[parent] <= limit)
                continue;
            if (!isLight && parent != Supernodes.None)
                heavyChildren[parent]++;
            var joins = all.Count > 0 && all[^1].IsLeaf == isLight
                && (isLight ? all[^1].Entries + weights[s] <= limit : heavyChildren[s] == 1 && tree.Parents[s - 1] == s);
            if (!joins)
                all.Add(new Branch(first, isLight));
            all[^1].Entries += isLight ? weights[s] : tree.Entries(s);
            for (all[^1].End = s + 1; first <= s; first++)
                owners[first] = all.Count - 1;
        }

        return (all, owners);
    }

    private static int[] AssignSlots(Supernodes tree, List<Branch> all, int[] owners)
    {
        var (steps, slots) = (new List<int>(Indices.All(tree.Order.Length)), new int[tree.Order.Length]);
        foreach (var branch in all)
        {
            var (firstSlot, endStep) = (steps.Count, tree.Firsts[branch.End]);
            foreach (ref var row in tree.Rows.AsSpan(tree.Starts[branch.First]..tree.Starts[branch.End]))
            {
                if (row < endStep)
                    continue;
                if (slots[row] < firstSlot)
                {
                    var found = Array.BinarySearch(tree.Firsts, row);
                    all[owners[found < 0 ? ~found - 1 : found]].Inflow.Add(slots[row] = steps.Count);
                    steps.Add(row);
                }

                row = slots[row];
            }

            branch.Slots = (firstSlot, steps.Count);
        }

        return [.. steps];
    }
}
