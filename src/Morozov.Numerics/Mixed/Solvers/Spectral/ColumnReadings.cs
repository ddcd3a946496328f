using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Mixed.Solvers;

/// <summary>
/// CQ for the columns Q of a basis, and its transpose. They are held as they are, or in the coordinates of a <see cref="CondensedNorm"/>,
/// where A* of the noise has to be found anyway. There they are thin: an eigenvector whose μ is not 1 has no load inside the observed
/// region, so all columns lie on the rim and along a few further directions.
/// </summary>
internal sealed class ColumnReadings
{
    /// <summary>The share of a column's coordinates that the further directions may miss, and what is only rounding error.</summary>
    private const double Tolerance = 1e-8, Rounding = 1e-12;

    private readonly ForwardOperator _forward;
    private readonly CondensedNorm? _norm;
    private readonly SparseMatrix _toRim;
    private readonly SparseMatrix _fromRim;
    private readonly VectorSet _further;
    private readonly PackedMatrix _analysis;
    private readonly PackedMatrix _synthesis;

    public ColumnReadings(ForwardOperator forward, VectorSet columns, CondensedNorm? norm, CancellationToken cancellation)
    {
        var (count, blocks) = (forward.ObservedCount, new Panel[Panel.RoundUp(columns.Count) / Panel.Width]);
        var workspaces = new Pool<Panel[]>(() => [new Panel(columns.Length), new Panel(count)]);
        SharedLoop.For(blocks.Length, index =>
        {
            cancellation.ThrowIfCancellationRequested();
            using var loan = workspaces.Rent();
            var (fields, readings, block) = (loan.Item[0], loan.Item[1], blocks[index] = new Panel(count));
            columns.Load(index * Panel.Width, fields);
            forward.C.Multiply(fields, norm is null ? block : readings);
            norm?.FromReadings(readings, block);
        });

        (_forward, _norm, _toRim) = (forward, norm, SparseMatrix.Selection(norm?.Rim ?? Indices.All(count), count));
        (_fromRim, _further) = (_toRim.Transpose(), norm is null ? new VectorSet(count) : Further(blocks, norm.Rim, cancellation));
        _analysis = new PackedMatrix(columns.Count, _further.Count + _toRim.RowCount);
        var (picked, row) = (new Panel(Rank), new double[Rank]);
        for (var j = 0; j < columns.Count; j++)
        {
            if (j % Panel.Width == 0)
                Pick(blocks[j / Panel.Width], picked);
            picked.GetLane(j % Panel.Width, row);
            _analysis.SetRow(j, row);
        }

        _synthesis = _analysis.Transpose();
    }

    /// <summary>The length of a column in its thin form.</summary>
    public int Rank => _analysis.Columns;

    public long Bytes => _analysis.Bytes + _synthesis.Bytes + _further.Bytes;

    /// <summary>From the panel's weighted noise, finds its analysis and, for a partial basis, its adjoint.</summary>
    public void Analyse(SpectralPanel panel, CancellationToken cancellation)
    {
        if (_norm is not null)
        {
            panel.Weighted.Values.CopyTo(panel.Adjoint.Values);
            _norm.FromLoad(panel.Adjoint);
            panel.Adjoint.Dots(panel.Adjoint, panel.AdjointSquares);
            Pick(panel.Adjoint, panel.Picked);
        }
        else if (panel.Adjoint.Rows > 0)
        {
            _forward.C.Multiply(panel.AdjointField(cancellation), panel.Adjoint);
            panel.Adjoint.Dots(panel.Weighted, panel.AdjointSquares);
        }

        _analysis.Multiply(_norm is null ? panel.Weighted : panel.Picked, panel.Analysis);
    }

    /// <summary>Writes the readings of the columns' combination plus a factor times A* of the panel's noise, in every lane.</summary>
    public void Synthesise(Panel coefficients, ReadOnlySpan<double> factors, SpectralPanel panel, Panel readings)
    {
        if (_norm is null)
        {
            _synthesis.Multiply(coefficients, readings);
            if (panel.Adjoint.Rows == 0)
                return;
            panel.Adjoint.ScaleLanes(factors, panel.Picked);
            Vectors.AddScaled(readings.Values, 1, panel.Picked.Values);
            return;
        }

        _synthesis.Multiply(coefficients, panel.Picked);
        panel.Adjoint.ScaleLanes(factors, readings);
        _further.AddCombination(panel.Picked, _further.Count, readings);
        _fromRim.MultiplyAdd(panel.Picked.Slice(_further.Count, _toRim.RowCount), readings.Values);
        _norm.ToReadings(readings);
    }

    /// <summary>An orthonormal basis of what the blocks' lanes have off the rim.</summary>
    private static VectorSet Further(Panel[] blocks, int[] rim, CancellationToken cancellation)
    {
        var count = blocks[0].Rows;
        var (directions, part, scales) = (new OrthonormalSet(SparseMatrix.Identity(count)), new Panel(count), new double[Panel.Width]);

        // The last columns have the most there, so their directions suffer least from rounding.
        for (var index = blocks.Length - 1; index >= 0; index--)
        {
            blocks[index].Dots(blocks[index], scales);
            foreach (ref var scale in scales.AsSpan())
                scale = 1 / (Rounding + (Tolerance * Math.Sqrt(scale)));
            do
            {
                cancellation.ThrowIfCancellationRequested();
                blocks[index].ScaleLanes(scales, part);
                foreach (var reading in rim)
                    part.Slice(reading, 1).Clear();
            }
            while (directions.Append(part, least: 1) > 0);
        }

        return directions.Columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pick(Panel coordinates, Panel picked)
    {
        _further.Dots(coordinates, _further.Count, picked);
        _toRim.Multiply(coordinates, picked, _further.Count);
    }
}
