namespace Morozov.Numerics.Inputs;

/// <summary>Finds the best point of a lattice under one choice of noise model, and the points near it that are nearly as good.</summary>
internal sealed class SizeClimb(Evidence evidence, NoiseModelChoice choice)
{
    /// <summary>Points whose score is so far below the best weigh nothing.</summary>
    private const double Depth = 4;

    private readonly Axis[] _axes = evidence.Lattice.Axes;
    private readonly int[] _active = evidence.Lattice.Active(choice);

    private IEnumerable<int> Scales => _active.Where(axis => _axes[axis].Kind is AxisKind.Amplitude or AxisKind.Noise or AxisKind.Jump);

    /// <summary>The best amplitudes and σ at a point's lengths and durations.</summary>
    public Candidate Polish(LatticePoint start) =>
        Scales.Aggregate(evidence.At(start, choice), (best, axis) => Better(best, Along(best.Point, axis)));

    /// <summary>A longer field needs a larger amplitude to fit as well, so each length or duration is tried at its own best one.</summary>
    public Candidate Climb(Candidate best)
    {
        int[] shapes = [.. _active.Except(Scales)];
        for (var (turn, idle) = (0, 0); idle <= shapes.Length; turn++)
        {
            var (before, place) = (best, turn % (shapes.Length + 1));
            best = place == shapes.Length ? Polish(best.Point) : Walk(best, shapes[place]);
            idle = best.Score > before.Score + 0.1 ? (place == shapes.Length ? 0 : 1) : idle + 1;
        }

        foreach (var axis in Scales)
        {
            for (var stride = _axes[axis].Stride / 4; stride > 0; stride /= 4)
                best = Better(best, Along(best.Point, axis, stride));
        }

        return best;
    }

    /// <summary>
    /// The points that matter round the best, which comes first, found best first among at most so many. A field may be absent.
    /// </summary>
    public List<Candidate> Around(Candidate best, int most)
    {
        var lattice = evidence.Lattice;
        int[] found = [.. _active.Where(axis => _axes[axis].Kind == AxisKind.Amplitude).Select(axis => _axes[axis].Field)];
        var (open, tried, kept) =
            (new PriorityQueue<Candidate, double>([(best, 0)]), new HashSet<LatticePoint> { best.Point }, new List<Candidate>());
        while (open.TryDequeue(out var next, out _) && next.Score > best.Score - Depth)
        {
            kept.Add(next);
            var near = _active.Where(axis => lattice.Has(next.Point, axis)).SelectMany(axis => Neighbours(next.Point, axis))
                .Concat(found.Where(k => k < best.Sizes.Fields.Length - 1).Select(k => lattice.Without(next.Point, k)));
            foreach (var candidate in tried.Count < most ? evidence.At([.. near.Where(tried.Add)], choice) : [])
                open.Enqueue(candidate, -candidate.Score);
        }

        return kept;
    }

    private static Candidate Better(Candidate held, Candidate other) => other.Score > held.Score + 1e-9 ? other : held;

    private IEnumerable<LatticePoint> Neighbours(LatticePoint point, int axis) => new[] { point[axis] - 1, point[axis] + 1 }
        .Where(at => at >= _axes[axis].Least && at <= _axes[axis].Most).Select(at => point.With(axis, at));

    private Candidate Walk(Candidate best, int axis)
    {
        var scale = evidence.Lattice.ScaleOf(axis);
        foreach (var direction in (int[])[1, -1])
        {
            var (start, shift) = (best, 0);
            while (best.Point[axis] + direction is var at && at >= _axes[axis].Least && at <= _axes[axis].Most)
            {
                var moved = best.Point.With(axis, at);
                var trial = scale < 0 ? evidence.At(moved, choice) : Along(moved.With(scale, moved[scale] + shift), scale);
                if (Better(best, trial) == best)
                    break;
                (shift, best) = (scale < 0 ? 0 : trial.Point[scale] - best.Point[scale], trial);
            }

            if (best != start)
                break;
        }

        return best;
    }

    /// <summary>
    /// Steps uphill among the multiples of a stride, ever farther, and then tries the top of the parabola through the last three.
    /// </summary>
    private Candidate Along(LatticePoint start, int axis, int? stride = null)
    {
        var (step, least, most) = (stride ?? _axes[axis].Stride, _axes[axis].Least, _axes[axis].Most);
        Candidate[] Try(params int[] places) =>
            evidence.At([.. places.Select(at => start.With(axis, Math.Clamp(at, least, most)))], choice);
        var centre = step * (int)Math.Round((double)start[axis] / step);
        var three = Try(centre - step, centre, centre + step);
        var (behind, top, ahead) = three[0].Score > three[2].Score ? (three[2], three[1], three[0]) : (three[0], three[1], three[2]);
        for (var leaps = 0; Better(top, ahead) != top; leaps++)
        {
            var leap = (ahead.Point[axis] - top.Point[axis]) * (leaps % 2 == 1 ? 2 : 1);
            (behind, top, ahead) = (top, ahead, Try(ahead.Point[axis] + leap)[0]);
        }

        var (back, front) = (behind.Point[axis] - top.Point[axis], ahead.Point[axis] - top.Point[axis]);
        var (fallBack, fallFront) = (top.Score - behind.Score, top.Score - ahead.Score);
        var vertex = ((back * back * fallFront) - (front * front * fallBack)) / (2 * ((back * fallFront) - (front * fallBack)));
        return double.IsFinite(vertex) ? Better(top, Try(top.Point[axis] + (int)Math.Round(vertex))[0]) : top;
    }
}
