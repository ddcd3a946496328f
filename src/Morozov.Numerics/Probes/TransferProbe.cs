using System.Collections.Immutable;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;

namespace Morozov.Numerics.Probes;

/// <summary>The heat transfer coefficient of some facets: their inflow over ∫(a − u).</summary>
internal sealed class TransferProbe(ImmutableArray<Simplex> facets, Field ambient) : Probe
{
    internal override ProbeForm InSpace(Equation equation, WeakForm form, CancellationToken cancellation)
    {
        var space = form.Space;
        return new FluxProbe(facets).InSpace(equation, form, cancellation) with
        {
            Divisor = new ProbeForm(SparseMatrix.Row(Quadrature.Weights(space, facets)).Scaled(-1))
            {
                Offset = time =>
                {
                    var load = new double[space.Size];
                    Quadrature.AddLoad(
                        space, facets, ambient.Checked("ambient value", space.Dimension, CancellationToken.None), time, null, load);
                    return load.Sum();
                },
            },
        };
    }

    internal override Probe On(Subdivision finer) => new TransferProbe(finer.Children(facets), ambient);
}
