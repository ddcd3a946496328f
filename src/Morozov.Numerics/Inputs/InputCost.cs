using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>About the memory and the time that an <see cref="InputSolver"/> takes.</summary>
internal static class InputCost
{
    public static long Bytes(InputSize size) => (long)(ReadingDesign.CacheBytes
        + (sizeof(double) * size.Nodes
            * ((4 * FactorCost.Fill(size.Nodes, size.Dimension)) + (200 * (2 + size.Tolerances)) + (8 * size.Steps))));

    public static SolverTime Time(InputSize size)
    {
        var fill = FactorCost.Fill(size.Nodes, size.Dimension);
        var march = size.Nodes * (size.Steps + 1) * DiscretePart.SubstepsOf(size.Nodes, size.Steps) * FactorCost.Substitution * fill;
        return new SolverTime((size.Nodes * (FactorCost.Assembly + (FactorCost.Elimination * fill * fill))) + (4 * march), march);
    }
}
