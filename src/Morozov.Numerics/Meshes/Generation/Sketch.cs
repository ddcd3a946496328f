namespace Morozov.Numerics.Meshes.Generation;

/// <summary>The curves that a mesh must follow, which meet only at their ends, and where to put the first nodes on them.</summary>
internal sealed class Sketch
{
    /// <summary>cos 60°. In a sharper corner, the two curves' nodes force ever more splits unless they face each other.</summary>
    private const double AcuteCosine = 0.5;

    /// <summary>cos 30°. In a sharper corner, refinement for the sake of angles need not end.</summary>
    private const double WedgeCosine = 0.8660254037844386;

    private readonly HashSet<(int Curve, bool AtStart)> _acuteEnds = [];
    private readonly HashSet<(int, int)> _wedges = [];

    public Sketch(IReadOnlyList<Curve> curves)
    {
        Curves = curves;
        var ends = curves.SelectMany((curve, index) => new[]
        {
            (Place: curve.Start, Curve: index, AtStart: true, Direction: curve.Tangent(0)),
            (Place: curve.End, Curve: index, AtStart: false, Direction: -1 * curve.Tangent(curve.Length)),
        });
        foreach (var corner in ends.GroupBy(end => end.Place))
        {
            foreach (var (one, other) in corner.SelectMany(one => corner.Where(other => other != one).Select(other => (one, other))))
            {
                var cosine = one.Direction.Dot(other.Direction);
                if (cosine > AcuteCosine)
                    _acuteEnds.Add((one.Curve, one.AtStart));
                if (cosine > WedgeCosine)
                    _wedges.Add((one.Curve, other.Curve));
            }
        }
    }

    public static IReadOnlyList<Curve> Square { get; } =
    [
        new Line(new(0, 0), new(1, 0)) { Side = 1 },
        new Line(new(1, 0), new(1, 1)) { Side = 2 },
        new Line(new(0, 1), new(1, 1)) { Side = 3 },
        new Line(new(0, 0), new(0, 1)) { Side = 4 },
    ];

    public IReadOnlyList<Curve> Curves { get; }

    public bool HasWedges => _wedges.Count > 0;

    /// <summary>The fewest equal parts of a length that are no longer than the spacing, forgiving the rounding of 1/(1/n).</summary>
    public static int Parts(double length, double spacing) => Math.Max(1, (int)Math.Ceiling((length / spacing) - 1e-6));

    /// <summary>Whether two curves meet at less than 30°.</summary>
    public bool FormWedge(int curve, int other) => _wedges.Contains((curve, other));

    /// <summary>The distances along a curve of its first nodes, from 0 to its length.</summary>
    public List<double> Stations(int index, double h)
    {
        var curve = Curves[index];
        var (acuteStart, acuteEnd) = (_acuteEnds.Contains((index, true)), _acuteEnds.Contains((index, false)));

        // From an acute corner all curves step by h over a power of two, so that halving makes their nodes face each other.
        var step = h;
        while (step > Math.Min(curve.Spacing(h), curve.Length / 3))
            step /= 2;
        var reach = acuteStart && acuteEnd ? (curve.Length - step) / 2 : curve.Length - step;
        var steps = (int)((reach / step) + 1e-6);
        var (head, tail) = (acuteStart ? steps : 0, acuteEnd ? steps : 0);

        var middle = curve.Length - ((head + tail) * step);
        var parts = Parts(middle, curve.Spacing(h));
        return
        [
            .. Enumerable.Range(0, head).Select(i => i * step),
            .. Enumerable.Range(0, parts).Select(i => (head * step) + (middle * i / parts)),
            .. Enumerable.Range(0, tail + 1).Select(i => curve.Length - ((tail - i) * step)),
        ];
    }
}
