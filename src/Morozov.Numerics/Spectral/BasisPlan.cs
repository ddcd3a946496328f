namespace Morozov.Numerics.Spectral;

/// <summary>A size of basis worth trying, and the first replicate that may use it: by then Lanczos has cost about as much.</summary>
internal sealed record BasisPlan(int Size, int FirstReplicate)
{
    private const int TinyProblem = 360;
    private const int LargestComplete = 2000;
    private const long MostEntries = 32_000_000;

    /// <summary>
    /// The plans in order of cost. They depend on the operator alone, so a replicate's path does not depend on its block.
    /// </summary>
    /// <param name="unknowns">The dimension of V.</param>
    /// <param name="kernel">The dimension of the kernel of B.</param>
    /// <param name="isClustered">Whether most other eigenvalues of A*A are near 1.</param>
    public static List<BasisPlan> For(int unknowns, int kernel, bool isClustered)
    {
        if (unknowns <= TinyProblem)
            return [new BasisPlan(unknowns, 0)];
        List<BasisPlan> plans = [];
        AddPartial(kernel + 160, 1);
        AddPartial(kernel + 480, 4);
        if (unknowns <= LargestComplete)
            plans.Add(new BasisPlan(unknowns, isClustered ? unknowns * unknowns / 12_000 : unknowns / 48));
        return plans;

        void AddPartial(int size, int patience)
        {
            if (isClustered && size < 0.6 * unknowns && (long)size * unknowns <= MostEntries)
                plans.Add(new BasisPlan(Dense.Panel.RoundUp(size), patience * size / 72));
        }
    }
}
