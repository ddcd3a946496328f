using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed;

/// <summary>
/// K in a subspace. One that answers the readings gives H. The variance of anything else is mostly what the sensors do not see, so the
/// subspace is first made to answer that load too. No small subspace does so for every node.
/// </summary>
internal sealed class ReducedPosterior(SeparableOperator forward) : Posterior(forward)
{
    /// <summary>A form has about the square of a solution's error, and needs 1%.</summary>
    private const double FormTolerance = 1e-2;

    /// <summary>Each random sum of the rows has all of them, but only one mixture of those near an end of time.</summary>
    private const int Mixtures = 3;

    public override int AtOnce => Reduction.IsSmall ? base.AtOnce : 1;

    private Reduction Reduction => forward.Reduction!;

    public override double[]? Variances(double epsilon, int[] unknowns, CancellationToken cancellation) =>
        unknowns.Length > forward.Matrices.Levels ? null : Forms(epsilon, SparseMatrix.Selection(unknowns, forward.Size), cancellation);

    public override double[]? Forms(double epsilon, SparseMatrix rows, CancellationToken cancellation)
    {
        Demand Mixture(int stream)
        {
            var weights = new double[rows.RowCount];
            CounterRandom.Fill(weights, stream);
            return new Demand(FormTolerance, new double[forward.ObservedCount]) { Load = forward.Confined(rows.TransposedTimes(weights)) };
        }

        var band = forward.BandOf(epsilon);
        Demand[] demands = [.. Enumerable.Range(0, Mixtures).Select(Mixture).Where(demand => demand.Load.AsSpan().ContainsAnyExcept(0))];
        var (subspace, excess) = Reduction.Fit(Reduction.General(band, cancellation).Subspace, band, epsilon, demands, cancellation);
        return excess > Reduction.Leeway ? null
            : IfAccurate(() => new LevelSystem(subspace.Matrices, epsilon, cancellation))?.Forms(subspace.Restrict(rows), cancellation);
    }

    public override double[]? FormsOfReadings(double epsilon, SparseMatrix weights, CancellationToken cancellation) =>
        General(epsilon, cancellation) is var (subspace, system)
            ? system.Forms(subspace.Restrict(weights.Times(forward.C.Assemble())), cancellation)
            : null;

    protected override Diagonals? Invert(double epsilon, CancellationToken cancellation) =>
        General(epsilon, cancellation) is var (_, system)
            ? Diagonals.Of(null, system.Diagonals(cancellation).Complements, system.Error)
            : null;

    private (Subspace, LevelSystem)? General(double epsilon, CancellationToken cancellation)
    {
        var (subspace, excess) = Reduction.General(forward.BandOf(epsilon), cancellation);
        return excess <= Reduction.Leeway && IfAccurate(() => new LevelSystem(subspace.Matrices, epsilon, cancellation)) is { } system
            ? (subspace, system)
            : null;
    }
}
