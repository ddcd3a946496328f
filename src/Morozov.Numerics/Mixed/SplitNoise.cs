using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Mixed;

/// <summary>The data of section 5.1 of the paper: Au, plus a part inside the range of A and a part orthogonal to it.</summary>
internal static class SplitNoise
{
    /// <summary>
    /// Starts from the discrete Au and not from (ℓ, Cu), which differs from it by the discretisation error, so that
    /// ‖g_⊥‖ = share × δ and ‖g − Au‖ = δ hold exactly.
    /// </summary>
    public static double[] Data(
        ForwardOperator forward, ReadOnlySpan<double> exact, double delta, double share, CancellationToken cancellation)
    {
        double[] data = new double[forward.DataSize], inside = new double[forward.DataSize];
        var (space, time, length, _, _) = forward.Discretisation.Layout!;
        var scale = Math.Pow(space.Unit / length, 2);
        var squaredRadii = space.Interpolate(new Field(place => scale * place.Dot(place)), TimeGrid.LevelsOf(time));
        forward.Apply(exact, data);
        forward.Apply(squaredRadii, inside);
        Vectors.AddScaled(data, delta * Math.Sqrt(1 - (share * share)) / forward.DataGram.Norm(inside), inside);
        if (share > 0)
            Vectors.AddScaled(data, delta * share, OrthogonalDirection(forward, inside[forward.FreeCount..], cancellation));
        return data;
    }

    /// <summary>
    /// The paper projects the indicator of x² + y² > 1. Where that gives nothing, a circle through the observed set serves.
    /// </summary>
    private static double[] OrthogonalDirection(ForwardOperator forward, double[] squaredRadii, CancellationToken cancellation)
    {
        var sorted = squaredRadii.Order().ToArray();
        var indicator = new double[forward.DataSize];
        foreach (var threshold in (double[])[1, sorted[sorted.Length / 2], sorted[sorted.Length / 4], sorted[3 * sorted.Length / 4]])
        {
            for (var i = 0; i < squaredRadii.Length; i++)
                indicator[forward.FreeCount + i] = squaredRadii[i] > threshold ? 1 : 0;
            if (UnitProjection(forward, indicator, cancellation) is { } direction)
                return direction;
        }

        CounterRandom.Fill(indicator.AsSpan(forward.FreeCount), stream: 0);
        return UnitProjection(forward, indicator, cancellation) ?? throw new InputException(
            "Split noise needs nodes strictly inside the observed region. Refine the mesh, or choose another noise model.");
    }

    private static double[]? UnitProjection(ForwardOperator forward, double[] data, CancellationToken cancellation)
    {
        var part = forward.Orthogonal(cancellation).Project(data);
        var norm = forward.DataGram.Norm(part);
        if (!(norm > 1e-4 * forward.DataGram.Norm(data)))
            return null;
        Vectors.Scale(part, 1 / norm, part);
        return part;
    }
}
