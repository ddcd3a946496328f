namespace Morozov.Numerics.Meshes.Generation;

/// <summary>Undoes the cuts at which nothing else ends, which would only force needless nodes.</summary>
internal static class CurveChains
{
    /// <param name="chains">For each line or circle, the pieces of it that are kept, in order.</param>
    public static List<Curve> Join(List<List<Curve>> chains)
    {
        var ends = chains.SelectMany(chain => chain)
            .SelectMany(curve => new[] { curve.Start, curve.End })
            .CountBy(end => end)
            .ToDictionary();
        bool Continues(Curve first, Curve second) => first.End == second.Start && ends[first.End] == 2;

        var curves = new List<Curve>();
        foreach (var chain in chains)
        {
            var joined = new List<Curve>();
            foreach (var piece in chain)
            {
                if (joined.Count > 0 && Continues(joined[^1], piece))
                    joined[^1] = Join(joined[^1], piece);
                else
                    joined.Add(piece);
            }

            if (joined.Count > 1 && Continues(joined[^1], joined[0]))
                joined = [Join(joined[^1], joined[0]), .. joined[1..^1]];
            curves.AddRange(joined);
        }

        return curves;
    }

    private static Curve Join(Curve first, Curve second) => (first, second) is (Arc arc, Arc next)
        ? arc with { End = next.End, Sweep = arc.Sweep + next.Sweep }
        : first with { End = second.End };
}
