using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// Galerkin's projection of Mu′ + Au = ℓ on the rational Krylov space of some output rows c, which (A + sM)⁻ᵀcᵀ starts and
/// (A + sM)⁻ᵀMᵀ continues. It gives those outputs for any load. The space grows until it agrees with full forward solves.
/// </summary>
/// <param name="Basis">V, with a row for each node.</param>
/// <param name="Storage">VᵀMV.</param>
/// <param name="Matrix">VᵀAV.</param>
internal sealed record KrylovProjection(DenseMatrix Basis, DenseMatrix Storage, DenseMatrix Matrix)
{
    public const int MostVectors = 1500;

    /// <summary>
    /// Of an output's range: the error at which the space is complete, and that for a full one, or one that only guides an iteration.
    /// </summary>
    private const double Goal = 2e-5, Acceptable = 1e-3;

    /// <summary>A trial costs the cube of the space's size, so the next waits until that has grown by this factor.</summary>
    private const double Growth = 1.15;

    /// <summary>An output that sees less than this share of the field's range is judged as if it saw that much.</summary>
    private const double LeastShare = 1e-2;

    public static KrylovProjection Of(
        ForwardModel model, SparseMatrix outputs, TrialResponses responses, bool isLinearised, CancellationToken cancellation)
    {
        SolveHost.Report("reducing the model");
        var (size, storage) = (model.Space.Size, model.Form.Storage);
        Trial[] trials = [.. responses.Plain(), .. responses.Draws(4, isRough: true, stream: 0), .. responses.Draws(4, isRough: false, 1)];
        var (wanted, scales) = Record(trials, outputs, responses, cancellation);
        var weights = SparseMatrix.WithDiagonal(Array.ConvertAll(storage.Diagonal(), Math.Abs));
        var space = new OrthonormalSet(weights);

        // With the constant and the known start in the space, an offset of all temperatures changes nothing.
        double[][] exact = [[.. Enumerable.Repeat(1.0, size)], model.Known.Start()];
        Array.ForEach(exact, vector => Array.ForEach(model.Known.Imposed, node => vector[node] = 0));
        double[][] block =
            [.. Indices.All(outputs.RowCount).Select(outputs.DenseRow), .. Append(exact).Select(vector => storage.TransposedTimes(vector))];
        var tried = 0;
        for (var round = 1; ; round++)
        {
            foreach (var (_, _, system) in responses.Scales)
            {
                cancellation.ThrowIfCancellationRequested();
                system.SolveTransposed(block);
                block = Array.ConvertAll(Append(block), vector => storage.TransposedTimes(vector));
            }

            var isFull = block.Length == 0 || space.Columns.Count >= MostVectors;
            if (!isFull && (round == 1 || space.Columns.Count < Growth * tried))
                continue;
            var projection = On(model, space.Columns);
            var error = projection.Error(model, outputs, trials, responses, wanted, scales, cancellation);
            if (error <= (isFull || isLinearised ? Acceptable : Goal))
                return projection;
            tried = space.Columns.Count;
            if (isFull)
            {
                throw new ArithmeticException(FormattableString.Invariant(
                    $"The reduced model in time is still {error:P1} off the full one. Use fewer sensors, probes or time steps."));
            }
        }

        double[][] Append(double[][] candidates)
        {
            var (first, panel) = (space.Columns.Count, new Panel(size));
            foreach (var lanes in candidates.Where(vector => weights.Norm(vector) > 0).Chunk(Panel.Width))
            {
                Array.ForEach(lanes, vector => Vectors.Scale(vector, 1 / weights.Norm(vector), vector));
                Transposition.ToLanes(lanes, panel.Values);
                space.Append(panel, least: 1e-10);
            }

            return [.. Enumerable.Range(first, space.Columns.Count - first).Select(column => space.Columns[column].ToArray())];
        }
    }

    private static KrylovProjection On(ForwardModel model, VectorSet vectors)
    {
        var rows = new DenseMatrix(vectors.Count, vectors.Length);
        for (var row = 0; row < rows.Rows; row++)
            vectors[row].CopyTo(rows[row]);
        var basis = rows.Transpose();
        return new KrylovProjection(basis, rows.Times(model.Form.Storage.Times(basis)), rows.Times(model.Form.Matrix.Times(basis)));
    }

    /// <summary>The full model's outputs by step and trial; and for each trial and output, what an error is measured against.</summary>
    private static (List<double[][]> Outputs, double[][] Scales) Record(
        Trial[] trials, SparseMatrix outputs, TrialResponses responses, CancellationToken cancellation)
    {
        var (recorded, spans) = (new List<double[][]>(), new double[trials.Length]);

        // A level field has no range, and the full solves' own rounding of its level must not count as an error.
        var ofLevel = Math.Max(1e-3, 1e-16 * responses.Stiffness / (Goal * LeastShare));
        foreach (var u in responses.Run(trials, cancellation))
        {
            recorded.Add(Array.ConvertAll(u, one => outputs.Times(one)));
            for (var i = 0; i < u.Length; i++)
            {
                var (least, most) = (Math.Min(u[i].Min(), trials[i].Start.Min()), Math.Max(u[i].Max(), trials[i].Start.Max()));
                spans[i] = Math.Max(spans[i], most - least + (ofLevel * Math.Abs(most)));
            }
        }

        var reach = Array.ConvertAll(Indices.All(outputs.RowCount), row => outputs.Entries(row).Sum(k => Math.Abs(outputs.Values[k])));
        return (recorded, [.. spans.Select((span, i) => reach.Select((sum, row) => Math.Max(
            recorded.Max(step => step[i][row]) - recorded.Min(step => step[i][row]), LeastShare * sum * span)).ToArray())]);
    }

    /// <summary>The largest error of the same steps in the space, where u is Vc plus the imposed values.</summary>
    private double Error(
        ForwardModel model, SparseMatrix outputs, Trial[] trials, TrialResponses responses, List<double[][]> wanted, double[][] scales,
        CancellationToken cancellation)
    {
        var (seen, worst, first) = (outputs.Times(Basis), 0.0, 0);
        var lifted = Array.ConvertAll(trials, trial =>
        {
            var given = trial.Forcing.Values ?? new double[Basis.Rows];
            return (
                Load: Basis.TransposeTimes(Vectors.Mix(1, trial.Forcing.Load, -1, model.Form.Matrix.Times(given))),
                Heat: Basis.TransposeTimes(model.Form.Storage.Times(Vectors.Mix(1, trial.Start, -1, given))),
                Direct: outputs.Times(given));
        });
        foreach (var (shift, steps, _) in responses.Scales)
        {
            var inverse = Storage.Scaled(shift).Add(Matrix).Inverse(cancellation);
            foreach (var (i, (load, start, direct)) in lifted.Index())
            {
                var heat = start;
                for (var step = first; step < first + steps; step++)
                {
                    var state = inverse.Times(Vectors.Mix(shift, heat, 1, load));
                    foreach (var (row, value) in seen.Times(state).Index().Where(output => scales[i][output.Index] > 0))
                        worst = Math.Max(worst, Math.Abs(value + direct[row] - wanted[step][i][row]) / scales[i][row]);
                    heat = Storage.Times(state);
                }
            }

            first += steps;
        }

        return worst;
    }
}
