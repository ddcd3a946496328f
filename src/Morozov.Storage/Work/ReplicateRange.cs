using NpgsqlTypes;

namespace Morozov.Storage.Work;

/// <summary>The replicates from <paramref name="From"/> up to, but without, <paramref name="To"/>.</summary>
public readonly record struct ReplicateRange(int From, int To)
{
    public int Count => To - From;

    public bool Contains(int replicate) => From <= replicate && replicate < To;

    /// <summary>The parts of this range that lie in none of the others.</summary>
    public List<ReplicateRange> Except(IEnumerable<ReplicateRange> others)
    {
        var parts = new List<ReplicateRange>(1);
        var next = From;
        foreach (var other in others.OrderBy(range => range.From))
        {
            if (other.From >= To)
                break;
            if (other.From > next)
                parts.Add(new ReplicateRange(next, other.From));
            next = Math.Max(next, other.To);
        }

        if (next < To)
            parts.Add(new ReplicateRange(next, To));
        return parts;
    }

    // PostgreSQL keeps integer ranges closed below and open above.
    internal static List<ReplicateRange> Of(NpgsqlRange<int>[] multirange) =>
        [.. multirange.Select(range => new ReplicateRange(range.LowerBound, range.UpperBound))];
}
