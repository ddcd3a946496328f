using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Fem;

/// <summary>Equal steps from t = 0, with P1 elements in time as in the paper's (35).</summary>
public sealed record TimeGrid
{
    /// <summary>Divides (0, <paramref name="end"/>) into <paramref name="steps"/>.</summary>
    public TimeGrid(double end, int steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(steps);
        if (!(end > 0 && double.IsFinite(end)))
            throw new ArgumentOutOfRangeException(nameof(end), end, "The last time must be positive and finite.");
        (End, Steps) = (end, steps);
    }

    /// <summary>The last time.</summary>
    public double End { get; }

    /// <summary>The number of steps.</summary>
    public int Steps { get; }

    internal double Step => End / Steps;

    /// <summary>The time levels, from 0 to <see cref="End"/>.</summary>
    public double[] Times() => [.. Enumerable.Range(0, Steps + 1).Select(level => End * level / Steps)];

    /// <summary>The levels of a grid, or the one level t = 0 of a steady problem.</summary>
    internal static double[] LevelsOf(TimeGrid? time) => time?.Times() ?? [0];

    /// <summary>∫ uv dt ⊗ a form in space; that form itself in a steady problem. The node's index runs fastest.</summary>
    internal static LinearMap Integrate(TimeGrid? time, SparseMatrix inSpace) =>
        time is null ? inSpace : new KroneckerSum((time.Mass(), inSpace));

    /// <summary>Some nodes at each of a range of levels.</summary>
    internal static int[] AtLevels(int[] nodes, int nodeCount, int first, int count) =>
        [.. Enumerable.Range(first, count).SelectMany(level => nodes.Select(node => (level * nodeCount) + node))];

    /// <summary>∫ uv dt.</summary>
    internal SparseMatrix Mass() => Assemble(Step / 3, Step / 6, Step / 6, Step / 3);

    /// <summary>∫ u′v′ dt.</summary>
    internal SparseMatrix Stiffness() => Assemble(1 / Step, -1 / Step, -1 / Step, 1 / Step);

    /// <summary>∫ u′v dt.</summary>
    internal SparseMatrix Derivative() => Assemble(-0.5, 0.5, -0.5, 0.5);

    /// <summary>The step that holds a time, and how far into it the time is, from 0 to 1.</summary>
    internal (int Step, double Share) Locate(double time)
    {
        var position = Math.Clamp(time / End, 0, 1) * Steps;
        var step = Math.Min((int)position, Steps - 1);
        return (step, position - step);
    }

    /// <summary>Sums one 2 × 2 element matrix, given by rows, over all steps.</summary>
    private SparseMatrix Assemble(params ReadOnlySpan<double> element)
    {
        var matrix = new SparseBuilder(Steps + 1, Steps + 1, 4 * Steps);
        for (var step = 0; step < Steps; step++)
        {
            for (var entry = 0; entry < 4; entry++)
                matrix.Add(step + (entry / 2), step + (entry % 2), element[entry]);
        }

        return matrix.Build();
    }
}
