using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// The paper's (26) and (36): the projection on the pairs (μ, h) with μ strictly inside the observed set and h = −O⁻¹Bᵀμ. They are
/// exactly orthogonal to the discrete range of A, so the norm of the projection is a true lower bound of E.
/// </summary>
internal abstract class OrthogonalPart(ForwardOperator forward)
{
    /// <summary>False unless nodes are observed: these pairs then say nothing of what is out of reach.</summary>
    public bool HasMeaning { get; } = forward.Discretisation.Layout?.Observed is not null;

    /// <summary>The rows of a work panel; a work vector has three times as many entries.</summary>
    public virtual int Size => 0;

    public abstract long Bytes { get; }

    public abstract double Norm(ReadOnlySpan<double> data, Span<double> work);

    /// <summary>The norm in every lane.</summary>
    public virtual void Norms(Panel data, Panel loads, Span<double> work, Span<double> norms)
    {
        var vector = new double[data.Rows];
        for (var lane = 0; lane < Panel.Width; lane++)
        {
            data.GetLane(lane, vector);
            norms[lane] = Norm(vector, work);
        }
    }

    public abstract double[] Project(ReadOnlySpan<double> data);
}
