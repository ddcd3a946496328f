using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// The linearisation along a solution, which changes in time. It is taken at a few levels whose coefficients differ most, and every
/// other level is a blend of the two that are most like it.
/// </summary>
/// <param name="Models">The linear model at each of those levels.</param>
/// <param name="Blend">A row for each level, with the weight of each model.</param>
internal sealed record TangentKnots(ForwardModel[] Models, SparseMatrix Blend)
{
    public const int MostKnots = 24;
    private const int SampledNodes = 256;

    /// <summary>
    /// No level's coefficients are farther than this share from those of a knot, which leaves the blend right to under 1%.
    /// </summary>
    private const double Gap = 0.08;

    /// <returns>The knots; and a model in their midst that is as symmetric as can be, from which to make their common basis.</returns>
    public static (TangentKnots Knots, ForwardModel Middle) Along(ForwardModel model, double[] field, CancellationToken cancellation)
    {
        double[] U(int level) => field[(level * model.Space.Size)..((level + 1) * model.Space.Size)];
        double Time(int level) => level * (model.Time?.Step ?? 0);
        ForwardModel At(int level, bool isExact) => model.With(model.Form.Linearised(U(level), Time(level), isExact), cancellation);
        var marks = Marks(model.Form.Terms, model.Levels, U, Time);
        var (levels, gaps) = (new List<int>(), Array.ConvertAll(marks, _ => double.PositiveInfinity));
        while (levels.Count < MostKnots && gaps.Max() > Gap)
        {
            levels.Add(Array.IndexOf(gaps, gaps.Max()));
            for (var level = 0; level < gaps.Length; level++)
                gaps[level] = Math.Min(gaps[level], Distance(marks[level], marks[levels[^1]]));
        }

        var blend = new SparseBuilder(model.Levels, levels.Count, 2 * model.Levels);
        foreach (var (level, mark) in marks.Index())
        {
            var near = Indices.All(levels.Count).MinBy(knot => Distance(mark, marks[levels[knot]]));
            var offset = Vectors.Mix(1, mark, -1, marks[levels[near]]);
            var (far, share, _) = levels.Select((other, knot) =>
            {
                var way = Vectors.Mix(1, marks[other], -1, marks[levels[near]]);
                var along = knot == near ? 0 : Math.Clamp(Vectors.Dot(offset, way) / Vectors.Dot(way, way), -0.5, 1);

                // A long way bends more than the marks show.
                return (Knot: knot, Share: along, Miss: Distance(offset, Vectors.Mix(along, way, 0, way))
                    + (Math.Abs(along) * Math.Pow(Distance(way, new double[way.Length]), 2) / 2));
            }).MinBy(choice => choice.Miss);
            blend.Add(level, near, 1 - share);
            blend.Add(level, far, share);
        }

        var knots = new TangentKnots([.. levels.Select(level => At(level, isExact: true))], blend.Build());
        var middle = levels.MinBy(level => levels.Max(other => Distance(marks[level], marks[other])));
        return (knots, model.Time is null ? knots.Models[0] : At(middle, isExact: false));
    }

    private static double Distance(double[] one, double[] other) =>
        one.Length == 0 ? 0 : Vectors.Extremes(Vectors.Mix(1, one, -1, other)) is var (least, most) ? Math.Max(-least, most) : 0;

    /// <summary>
    /// For each level, the logarithms of the coefficients at some nodes; but an outflow's slopes as shares of their largest.
    /// </summary>
    private static double[][] Marks(StateTerm[] terms, int levels, Func<int, double[]> u, Func<int, double> time)
    {
        var marks = Array.ConvertAll(Indices.All(levels), _ => new List<double>());
        foreach (var term in terms)
        {
            var stride = 1 + (term.Nodes.Length / SampledNodes);
            var values = Array.ConvertAll(Indices.All(levels), level =>
                (term.Kind == TermKind.Nodes ? term.Slopes(u(level), time(level)) : term.Law(u(level), time(level)))
                    .Where((_, i) => i % stride == 0).ToArray());
            var largest = values.Max(row => row.Max(Math.Abs)) + double.Epsilon;
            for (var level = 0; level < levels; level++)
                marks[level].AddRange(values[level].Select(value => term.Kind == TermKind.Nodes ? value / largest : Math.Log(value)));
        }

        return Array.ConvertAll(marks, mark => mark.ToArray());
    }
}
