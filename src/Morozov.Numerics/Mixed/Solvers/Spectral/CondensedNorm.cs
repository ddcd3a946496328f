using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// V condensed on the observed unknowns: its Schur complement S = RRᵀ, whose inverse is CV⁻¹Cᵀ. So R⁻¹w holds the coordinates of
/// V⁻¹Cᵀw in an orthonormal basis, and those of a vector q along that basis are RᵀCq. The rim of the observed set is eliminated last,
/// so the other coordinates vanish for every q whose load Vq lies outside the region's interior.
/// </summary>
internal sealed class CondensedNorm
{
    /// <summary>Of a basis's entries, for the dense block on the rim.</summary>
    private const double LargestShare = 0.125;

    private readonly SparseMatrix _matrix;
    private readonly SparseLdl _factor;

    /// <summary>The readings of given unknowns, where the adjoint puts nothing.</summary>
    private readonly int[] _given;

    private CondensedNorm(ForwardOperator forward, bool[] isRim, CancellationToken cancellation)
    {
        var (observed, norm, size) = (forward.Discretisation.Layout!.Observed!, forward.V.Assemble(), forward.Size);
        var (isGiven, isOutside) = (new bool[size], new bool[size]);
        Array.Fill(isOutside, true);
        foreach (var unknown in observed)
            isOutside[unknown] = false;
        foreach (var unknown in forward.Discretisation.Given)
            (isGiven[unknown], isOutside[unknown]) = (true, false);
        int[] outside = Indices.Where(isOutside, true), rim = Indices.Where(isRim, true);
        (Rim, _given) = (Indices.Within(rim, observed, size), Indices.Within(Indices.Where(isGiven, true), observed, size));

        var within = norm.Select(observed, observed).Where((i, j) => i == j || !(isGiven[observed[i]] || isGiven[observed[j]]));
        var matrix = new SparseBuilder(observed.Length, observed.Length, within.Values.Length + (rim.Length * rim.Length)).Add(within);
        var exterior = new SparseLdl(norm.Select(outside, outside), Indices.Within(forward.Order, outside, size), cancellation);
        Condense(matrix, norm.Select(rim, outside), exterior, cancellation);
        _matrix = matrix.Build();
        int[] order = [.. Array.FindAll(forward.Order, i => !isRim[i]), .. Array.FindAll(forward.Order, i => isRim[i])];
        _factor = new SparseLdl(_matrix, Indices.Within(order, observed, size), cancellation);
    }

    /// <summary>The readings whose unknowns are open and not enclosed.</summary>
    public int[] Rim { get; }

    public long Bytes => _matrix.Bytes + _factor.Bytes;

    /// <summary>
    /// Null for a region of many small pieces. S is dense on the rim, and would then cost more than a basis of so many vectors saves.
    /// </summary>
    public static CondensedNorm? IfThin(ForwardOperator forward, int vectors, CancellationToken cancellation)
    {
        var (layout, isRim) = (forward.Discretisation.Layout!, new bool[forward.Size]);
        foreach (var unknown in layout.Observed!)
            isRim[unknown] = true;
        foreach (var unknown in (int[])[.. layout.Enclosed, .. forward.Discretisation.Given])
            isRim[unknown] = false;
        long rim = Indices.Where(isRim, true).Length;
        return rim * rim <= LargestShare * vectors * forward.Size ? new CondensedNorm(forward, isRim, cancellation) : null;
    }

    /// <summary>From a load w on the readings to R⁻¹w, in every lane.</summary>
    public void FromLoad(Panel panel)
    {
        foreach (var reading in _given)
            panel.Slice(reading, 1).Clear();
        _factor.ToOrthonormal(panel);
    }

    /// <summary>From the readings Cq to RᵀCq, in every lane.</summary>
    public void FromReadings(Panel readings, Panel coordinates)
    {
        _matrix.Multiply(readings, coordinates);
        FromLoad(coordinates);
    }

    /// <summary>The reverse, in place.</summary>
    public void ToReadings(Panel panel) => _factor.FromOrthonormal(panel);

    /// <summary>Subtracts K E⁻¹ Kᵀ, where K couples the rim to the exterior E.</summary>
    private void Condense(SparseBuilder matrix, SparseMatrix coupling, SparseLdl exterior, CancellationToken cancellation)
    {
        var (blocks, fields) = (new Panel[Panel.RoundUp(Rim.Length) / Panel.Width], new Pool<Panel>(() => new Panel(exterior.Size)));
        SharedLoop.For(blocks.Length, block =>
        {
            cancellation.ThrowIfCancellationRequested();
            using var loan = fields.Rent();
            loan.Item.Values.Clear();
            for (var j = block * Panel.Width; j < Math.Min(Rim.Length, (block + 1) * Panel.Width); j++)
            {
                for (var k = coupling.Starts[j]; k < coupling.Starts[j + 1]; k++)
                    loan.Item[coupling.Columns[k], j % Panel.Width] = -coupling.Values[k];
            }

            exterior.Solve(loan.Item);
            coupling.Multiply(loan.Item, blocks[block] = new Panel(Rim.Length));
        });
        for (var i = 0; i < Rim.Length; i++)
        {
            for (var j = 0; j < Rim.Length; j++)
            {
                // One triangle serves for both, so that the pattern is symmetric even where an entry underflows.
                var (row, column) = (Math.Min(i, j), Math.Max(i, j));
                if (blocks[column / Panel.Width][row, column % Panel.Width] is not 0 and var entry)
                    matrix.Add(Rim[i], Rim[j], entry);
            }
        }
    }
}
