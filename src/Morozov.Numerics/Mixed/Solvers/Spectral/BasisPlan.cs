using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>A size of basis worth trying, and the first replicate that may use it: by then Lanczos has cost about as much.</summary>
internal sealed record BasisPlan(int Size, int FirstReplicate)
{
    /// <summary>Up to here a complete basis costs less than a process's first Lanczos solve.</summary>
    private const int TinyProblem = 360;

    /// <summary>A complete basis costs n³, which beyond this is more than ten seconds.</summary>
    private const int LargestComplete = 2000;

    /// <summary>256 MB.</summary>
    private const long MostEntries = 32_000_000;

    /// <summary>Beyond the kernel of B, so many eigenvalues matter on the unit square; and on a wider one.</summary>
    private const int UsualMargin = 160, WideMargin = 480;

    /// <summary>
    /// The wider basis is tried only after the first has failed, which makes its success less likely, so it waits longer.
    /// </summary>
    private const int WidePatience = 4;

    /// <summary>A partial basis that is more than this share of the whole saves too little.</summary>
    private const double LargestShare = 0.6;

    /// <summary>So many vectors of a partial basis cost as much as one solve by Lanczos.</summary>
    private const int VectorsPerSolve = 120;

    /// <summary>
    /// A complete basis costs n² over the first in solves that take few steps, and n over the second in those that take many.
    /// </summary>
    private const int ClusteredSolveCost = 12_000, SpreadSolveCost = 48;

    /// <summary>The plans in order of cost.</summary>
    /// <param name="unknowns">The dimension of the space of solutions.</param>
    /// <param name="kernel">The dimension of the kernel of B.</param>
    /// <param name="isClustered">Whether most other eigenvalues lie near 1.</param>
    public static List<BasisPlan> For(int unknowns, int kernel, bool isClustered)
    {
        if (unknowns <= TinyProblem)
            return [new BasisPlan(unknowns, 0)];
        List<BasisPlan> plans = [];
        AddPartial(kernel + UsualMargin, 1);
        AddPartial(kernel + WideMargin, WidePatience);
        if (unknowns <= LargestComplete)
            plans.Add(new BasisPlan(unknowns, isClustered ? unknowns * unknowns / ClusteredSolveCost : unknowns / SpreadSolveCost));
        return plans;

        void AddPartial(int size, int patience)
        {
            if (isClustered && size < LargestShare * unknowns && (long)size * unknowns <= MostEntries)
                plans.Add(new BasisPlan(Panel.RoundUp(size), patience * size / VectorsPerSolve));
        }
    }
}
