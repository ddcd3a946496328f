using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// Eigenpairs (μ, q) of A*A, among the solutions that a projector's constraints leave free: all of them, or those whose μ is
/// farthest from 1.
/// </summary>
internal sealed class SpectralBasis
{
    public SpectralBasis(ForwardOperator forward, Projector projector, int size, CancellationToken cancellation)
    {
        Forward = forward;
        Pinned = Orthonormalise(projector.Lifts, passes: 0, [], cancellation);
        var (start, isPartial) = (new VectorSet(forward.Size), size < forward.OpenCount);
        int[] open = [.. Indices.All(forward.Size).Except(forward.Discretisation.Given)];
        while (start.Count < size)
        {
            var vector = start.Add();
            if (isPartial)
                CounterRandom.Fill(vector, stream: start.Count);
            else
                vector[open[start.Count - 1]] = 1;
            forward.Confine(vector);
        }

        // Subspace iteration on I − A*A. Unlike Lanczos it finds all of the large cluster at μ ≈ 0
        // together, gaining about three digits at each application.
        var space = Orthonormalise(start, passes: isPartial ? 2 : 0, [Pinned], cancellation);
        if (isPartial)
            space = Orthonormalise(space, passes: 2, [Pinned], cancellation);
        (Values, Columns) = Diagonalise(space, cancellation);
        // Small eigenvalues drown in the rounding error of large ones, so they are found again among themselves.
        foreach (var level in (ReadOnlySpan<double>)[1e-3, 1e-9])
            Sharpen(level, cancellation);
    }

    public ForwardOperator Forward { get; }

    /// <summary>An orthonormal basis of the least-norm solutions of the constraints.</summary>
    public VectorSet Pinned { get; }

    /// <summary>Ascending.</summary>
    public double[] Values { get; }

    /// <summary>Orthonormal in V.</summary>
    public VectorSet Columns { get; }

    public bool IsComplete => Pinned.Count + Columns.Count == Forward.OpenCount;

    public long Bytes => Pinned.Bytes + Columns.Bytes;

    /// <summary>The Ritz pairs of A*A in the span of an orthonormal set.</summary>
    public (double[] Values, VectorSet Columns) Diagonalise(VectorSet space, CancellationToken cancellation)
    {
        var data = new Panel(Forward.DataSize);
        var matrix = space.Project((u, load) => Forward.ApplyNormal(u, data, load), cancellation);
        var values = SymmetricEigen.Decompose(matrix, space.Count, cancellation);
        for (var i = 0; i < values.Length; i++)
            values[i] = Math.Max(0, values[i]);
        var vectors = new VectorSet(space.Length);
        space.Combine(matrix, vectors, cancellation);
        return (values, vectors);
    }

    /// <summary>Applies I − A*A to the vectors so many times, and orthonormalises them among themselves and the excluded.</summary>
    public VectorSet Orthonormalise(VectorSet vectors, int passes, VectorSet[] excluded, CancellationToken cancellation)
    {
        var result = new OrthonormalSet(Forward.V, excluded);
        var blocks = new Panel[Panel.RoundUp(vectors.Count) / Panel.Width];
        SharedLoop.For(blocks.Length, index => blocks[index] = Filtered(vectors, index * Panel.Width, passes, cancellation));
        foreach (var block in blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            result.Append(block);
        }

        return result.Columns;
    }

    private void Sharpen(double level, CancellationToken cancellation)
    {
        var small = new VectorSet(Forward.Size);
        while (small.Count < Values.Length && Values[small.Count] < level)
            Columns[small.Count].CopyTo(small.Add());
        var (values, vectors) = Diagonalise(small, cancellation);
        for (var j = 0; j < values.Length; j++)
        {
            Values[j] = values[j];
            vectors[j].CopyTo(Columns[j]);
        }
    }

    private Panel Filtered(VectorSet vectors, int first, int passes, CancellationToken cancellation)
    {
        Panel block = new(Forward.Size), image = new(Forward.Size), data = new(Forward.DataSize);
        var workspace = passes > 1 && Pinned.Count > 0 ? new OrthonormalSet(Forward.V) : null;
        vectors.Load(first, block);
        for (var i = 0; i < passes; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (i > 0)
                workspace?.Exclude(Pinned, block);
            Forward.ApplyNormal(block, data, image);
            Forward.SolutionFactor(cancellation).Solve(image);
            Vectors.AddScaled(block.Values, -1, image.Values);
        }

        return block;
    }
}
