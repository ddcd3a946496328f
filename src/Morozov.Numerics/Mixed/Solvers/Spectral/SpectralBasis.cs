using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// Eigenpairs (μ, q) of A*A, among the solutions that a projector's constraints leave free: all of them, or those whose μ is
/// farthest from 1.
/// </summary>
internal sealed class SpectralBasis
{
    /// <summary>It leaves a partial basis orthonormal to some 1e-12, far within what its certificate asks.</summary>
    private const double HarmlessGain = 30;

    public SpectralBasis(ForwardOperator forward, Projector projector, int size, CancellationToken cancellation)
    {
        Forward = forward;
        Pinned = new VectorSet(forward.Size);
        Pinned.Add(projector.Lifts);
        Orthonormalise(Pinned, [], cancellation);
        var isPartial = size < forward.OpenCount;
        Columns = new VectorSet(forward.Size);
        int[] open = [.. Indices.All(forward.Size).Except(forward.Discretisation.Given)];
        while (Columns.Count < size)
        {
            var vector = Columns.Add();
            if (isPartial)
                CounterRandom.Fill(vector, stream: Columns.Count);
            else
                vector[open[Columns.Count - 1]] = 1;
            forward.Confine(vector);
        }

        // Subspace iteration on I − A*A. Unlike Lanczos it finds all of the large cluster at μ ≈ 0
        // together, gaining about three digits at each application.
        for (var stage = 0; stage < (isPartial ? 2 : 1); stage++)
        {
            if (isPartial)
                Filter(Columns, passes: 2, cancellation);
            Orthonormalise(Columns, [Pinned], cancellation, isPartial ? HarmlessGain : 0);
        }

        Values = Diagonalise(Columns, cancellation);
        // Small eigenvalues drown in the rounding error of large ones, so they are found again among themselves.
        foreach (var level in isPartial ? [1e-6] : (ReadOnlySpan<double>)[1e-3, 1e-9])
            Sharpen(level, cancellation);
        Condensed = IsComplete ? null : CondensedNorm.IfThin(forward, size, cancellation);
    }

    public ForwardOperator Forward { get; }

    /// <summary>An orthonormal basis of the least-norm solutions of the constraints.</summary>
    public VectorSet Pinned { get; }

    /// <summary>Ascending.</summary>
    public double[] Values { get; }

    /// <summary>Orthonormal in V.</summary>
    public VectorSet Columns { get; }

    public bool IsComplete => Pinned.Count + Columns.Count == Forward.OpenCount;

    /// <summary>The coordinates in which a partial basis is thin; null if it is complete, or thin in none.</summary>
    public CondensedNorm? Condensed { get; }

    public long Bytes => Pinned.Bytes + Columns.Bytes + (Condensed?.Bytes ?? 0);

    /// <summary>Turns an orthonormal set into the Ritz vectors of A*A in its span, and returns their values.</summary>
    public double[] Diagonalise(VectorSet space, CancellationToken cancellation)
    {
        var data = new Panel(Forward.DataSize);
        var matrix = space.Project((u, load) => Forward.ApplyNormal(u, data, load), cancellation);
        var values = SymmetricEigen.Decompose(matrix, space.Count, cancellation);
        for (var i = 0; i < values.Length; i++)
            values[i] = Math.Max(0, values[i]);
        space.Recombine(matrix, cancellation);
        return values;
    }

    /// <summary>Applies I − A*A to the vectors so many times.</summary>
    public void Filter(VectorSet vectors, int passes, CancellationToken cancellation)
    {
        var workspaces = new Pool<Workspace>(() => new(
            new Panel(Forward.Size), new Panel(Forward.DataSize), passes > 1 && Pinned.Count > 0 ? new OrthonormalSet(Forward.V) : null));
        vectors.Transform(
            block =>
            {
                using var loan = workspaces.Rent();
                var (image, data, pinning) = loan.Item;
                for (var i = 0; i < passes; i++)
                {
                    if (i > 0)
                        pinning?.Exclude(Pinned, block);
                    Forward.ApplyNormal(block, data, image);
                    Forward.SolutionFactor(cancellation).Solve(image);
                    Vectors.AddScaled(block.Values, -1, image.Values);
                }
            },
            cancellation);
    }

    /// <summary>Makes the vectors orthonormal, among themselves and to the excluded. Those that add nothing are dropped.</summary>
    public void Orthonormalise(VectorSet vectors, VectorSet[] excluded, CancellationToken cancellation, double harmlessGain = 0)
    {
        if (vectors.Count == 0)
            return;
        var result = new OrthonormalSet(Forward.V, excluded) { Columns = vectors, HarmlessGain = harmlessGain };
        foreach (var block in vectors.Drain())
        {
            cancellation.ThrowIfCancellationRequested();
            result.Append(block);
        }
    }

    private void Sharpen(double level, CancellationToken cancellation)
    {
        var small = Columns.Prefix(Values.Count(value => value < level));
        Diagonalise(small, cancellation).CopyTo(Values, 0);
        for (var j = 0; j < small.Count; j++)
            small[j].CopyTo(Columns[j]);
    }

    private sealed record Workspace(Panel Image, Panel Data, OrthonormalSet? Pinning);
}
