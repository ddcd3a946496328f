using Morozov.Numerics.Algebra;
using Morozov.Numerics.Fem;

namespace Morozov.Numerics.Noise;

/// <summary>
/// Turns white noise into a Matérn field, of smoothness 1 in the plane, by solving (κ² − Δ)x = white, with κ = √2/length. That is one
/// sparse solve for a panel of draws, at any size of mesh.
/// </summary>
internal sealed class Correlation
{
    // The Robin condition ∂x/∂ν + κx/1.42 = 0 keeps the variance near the boundary close to that inside.
    private const double Robin = 1.42;
    private readonly SparseLdl _factor;
    private readonly double[] _weights;

    public Correlation(P1Space space, double length, CancellationToken cancellation)
    {
        // Beyond these lengths the field is white, or constant, on any mesh, and the matrix only loses accuracy.
        var size = Math.Pow(space.Volume, 1.0 / space.Dimension);
        var kappa = Math.Sqrt(2) / Math.Clamp(length, 1e-9 * size, 1e6 * size);
        var matrix = space.Stiffness.Plus(space.Mass, kappa * kappa).Plus(Forms.Mass(space, space.Mesh.Outline), kappa / Robin);
        _factor = new SparseLdl(matrix, NestedDissection.Order(matrix, Dissection.Directions(space, null), cancellation), cancellation);
        _weights = new double[space.Size];
        space.Mass.Multiply([.. Enumerable.Repeat(1.0, _weights.Length)], _weights);
        _weights = Array.ConvertAll(_weights, Math.Sqrt);
    }

    public long Bytes => _factor.Bytes + (8L * _weights.Length);

    /// <summary>Smooths each time slice by itself. The work panel needs a row for each node.</summary>
    public void Apply(Panel noise, Panel work)
    {
        for (var first = 0; first < noise.Rows; first += _weights.Length)
        {
            for (var i = 0; i < _weights.Length; i++)
                Vectors.Scale(work.Slice(i, 1), _weights[i], noise.Slice(first + i, 1));
            _factor.Solve(work);
            work.Slice(0, _weights.Length).CopyTo(noise.Slice(first, _weights.Length));
        }
    }
}
