namespace Morozov.Numerics.Algebra;

/// <summary>The lowest eigenpairs of K φ = λ M φ. The vectors are orthonormal for K, and there may be more than were asked for.</summary>
internal sealed record LowestModes(double[] Values, VectorSet Modes)
{
    private const int Depth = 3;
    private const int MaxRestarts = 300;
    private const double Tolerance = 1e-11;

    /// <summary>
    /// Restarted block Lanczos on K⁻¹M from a fixed start. The block is wider than <paramref name="count"/>, so every copy of a
    /// repeated eigenvalue is found.
    /// </summary>
    public static LowestModes Find(SparseMatrix stiffness, SparseMatrix mass, int[] order, int count, CancellationToken cancellation)
    {
        var factor = new SparseLdl(stiffness, order, cancellation);
        var size = stiffness.RowCount;
        var modes = new VectorSet(size);
        while (modes.Count < Math.Min(size, Panel.RoundUp(count + 8)))
            CounterRandom.Fill(modes.Add(), stream: modes.Count);
        for (var restart = 0; restart < MaxRestarts; restart++)
        {
            var space = Expand(modes, stiffness, mass, factor, cancellation);
            var projected = space.Project(mass.Multiply, cancellation);
            // Negated, so that the ascending order starts with the largest 1/λ.
            Vectors.Scale(projected, -1, projected);
            var values = SymmetricEigen.Decompose(projected, space.Count, cancellation);
            var kept = Math.Min(modes.Count, space.Count);
            space.Recombine(projected.AsSpan(0, kept * space.Count), cancellation);
            modes = space.Prefix(kept);
            var found = new LowestModes(Array.ConvertAll(values[..kept], value => -1 / value), modes);
            if (kept >= count && found.HasConverged(count, stiffness, mass, factor, cancellation))
                return found;
        }

        throw new ArithmeticException($"The lowest {count} Dirichlet modes did not converge. Try another number of modes.");
    }

    private static VectorSet Expand(VectorSet start, SparseMatrix stiffness, SparseMatrix mass, SparseLdl factor, CancellationToken token)
    {
        var space = new OrthonormalSet(stiffness);
        Panel block = new(start.Length), image = new(start.Length);
        for (var first = 0; first < start.Count; first += Panel.Width)
        {
            token.ThrowIfCancellationRequested();
            start.Load(first, block);
            space.Append(block);
        }

        for (var next = 0; next < space.Columns.Count && next < Depth * start.Count;)
        {
            token.ThrowIfCancellationRequested();
            next += space.Columns.Load(next, block);
            mass.Multiply(block, image);
            factor.Solve(image);
            space.Append(image);
        }

        return space.Columns;
    }

    private bool HasConverged(int count, SparseMatrix stiffness, SparseMatrix mass, SparseLdl factor, CancellationToken cancellation)
    {
        var residual = new double[Modes.Length];
        for (var j = count - 1; j >= 0; j--)
        {
            cancellation.ThrowIfCancellationRequested();
            mass.Multiply(Modes[j], residual);
            factor.Solve(residual);
            Vectors.AddScaled(residual, -1 / Values[j], Modes[j]);
            // The rounding error of a solve grows with the condition of K, and so with its size.
            if (stiffness.Norm(residual) * Values[0] > Tolerance + (1e-15 * Modes.Length))
                return false;
        }

        return true;
    }
}
