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

    /// <summary>A work vector has three times as many entries.</summary>
    public virtual int Size => 0;

    public abstract long Bytes { get; }

    public abstract double Norm(ReadOnlySpan<double> data, Span<double> work);

    /// <summary>A function from a panel of noise on the readings of these data to the norm in every lane.</summary>
    /// <returns>One thread's workspace.</returns>
    public virtual Action<Panel, double[]> NormsNear(double[] clean)
    {
        double[] data = [.. clean], work = new double[3 * Size];
        return (noise, norms) =>
        {
            var readings = data.AsSpan(data.Length - noise.Rows);
            for (var lane = 0; lane < Panel.Width; lane++)
            {
                noise.GetLane(lane, readings);
                Vectors.AddScaled(readings, 1, clean.AsSpan(data.Length - noise.Rows));
                norms[lane] = Norm(data, work);
            }
        };
    }

    public abstract double[] Project(ReadOnlySpan<double> data);
}
