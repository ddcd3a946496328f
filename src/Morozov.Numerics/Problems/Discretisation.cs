using Morozov.Numerics.Sparse;

namespace Morozov.Numerics.Problems;

/// <summary>All that the solvers know of a problem. The matrices are over all unknowns; the lists say which belong to M and to O.</summary>
internal sealed class Discretisation
{
    /// <summary>The inner product of V, the space of solutions.</summary>
    public required SparseMatrix Solution { get; init; }

    /// <summary>The inner product of M, the space of multipliers.</summary>
    public required SparseMatrix Multiplier { get; init; }

    /// <summary>The form b(u, μ), with a row for each μ.</summary>
    public required SparseMatrix Equation { get; init; }

    /// <summary>The inner product of O, the space of observations.</summary>
    public required SparseMatrix Observation { get; init; }

    /// <summary>The L² inner product of the whole domain, which scales whole-domain noise.</summary>
    public required SparseMatrix Whole { get; init; }

    /// <summary>The unknowns at which a multiplier need not vanish.</summary>
    public required int[] Free { get; init; }

    /// <summary>The unknowns that are observed.</summary>
    public required int[] Observed { get; init; }

    /// <summary>The free unknowns strictly inside the observed set. Their multipliers span the part orthogonal to the range.</summary>
    public required int[] Enclosed { get; init; }

    /// <summary>Whether A*A is near the identity away from the kernel of B, so that a small basis can stand for it.</summary>
    public required bool IsClustered { get; init; }

    public long Bytes => Solution.Bytes + Multiplier.Bytes + Equation.Bytes + Observation.Bytes + Whole.Bytes;
}
