namespace Morozov.Numerics.Rules;

/// <summary>What the solution is at ε = ∞.</summary>
internal enum PathLimit { Prior, Zero, Constraints }

/// <summary>What a rule must know of a path besides its values. The defaults suit one on which every ε costs the same.</summary>
/// <param name="ReadingCount">The length of a misfit.</param>
internal sealed record PathTraits(int ReadingCount)
{
    /// <summary>Over <see cref="Scale"/>. Searches stay above it if they can, as a path may have to work harder below.</summary>
    public const double Edge = 1e-8;

    /// <summary>E and δ in the user's units, over the same on the path.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>What every fixed ε of a search is multiplied by.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The least ε that a search for a root tries. E there stands for E(0⁺).</summary>
    public double Smallest { get; init; } = 1e-14;

    /// <summary>Where a search for an optimum starts, and how far down it may go on.</summary>
    public (double Usual, double Least) OptimumFloor { get; init; } = (Edge, 1e-14);

    /// <summary>In log ε, of a search for a root. Two decades: Newton's method overshoots where E is flat.</summary>
    public double LongestStep { get; init; } = 4.6;

    /// <summary>A curve has no points below this ε, unless the solution itself lies there.</summary>
    public double CurveEnd { get; init; }

    /// <summary>The ε at which the readings are likeliest; null on a path that has no evidence.</summary>
    public double? Evidence { get; init; }

    public PathLimit Limit { get; init; }
}
