using Morozov.Numerics.Algebra;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// Draws of the truth less the posterior mean, for deviations that no filter gives: those of every node, and of an extreme. By Matheron's
/// rule such a draw is one of the prior, less the estimate that its own noisy readings would give. The draws are always the same.
/// </summary>
internal static class ErrorDraws
{
    /// <summary>The random streams of one draw are so far apart, and start beyond those of the trials.</summary>
    private const int Streams = 1024;

    /// <summary>So many draws for a field of a cost, within a least and a most. Their deviation is right to 1/√(2 × that).</summary>
    public static int Count(double cost, double work, int most) => Panel.RoundUp((int)Math.Clamp(work / cost, 4 * Panel.Width, most));

    /// <summary>The error of each unknown in each draw, in batches for the part to respond to. Each is drawn when it is called.</summary>
    public static Func<DenseMatrix[][]>[] Of(IPartModel part, AveragedPosterior posterior, int count, CancellationToken cancellation) =>
    [
        .. Indices.All(count).Select(draw => (draw, ComponentAt(posterior, (draw + 0.5) / count))).Chunk(part.Batch)
            .Select(batch => (Func<DenseMatrix[][]>)(() => Draw(part.Model, posterior, batch, cancellation))),
    ];

    private static Component ComponentAt(AveragedPosterior posterior, double quantile) =>
        Array.Find(posterior.Components, component => (quantile -= component.Weight) < 0) ?? posterior.Components[^1];

    private static DenseMatrix[][] Draw(
        ForwardModel model, AveragedPosterior posterior, (int Draw, Component Component)[] draws, CancellationToken cancellation)
    {
        var (responses, errors) = (posterior.Design.Responses, new DenseMatrix[draws.Length][]);
        var whites = new List<(int Draw, int Unknown, double Length, DenseMatrix White)>();
        foreach (var (i, (draw, (conditional, _, sigma, mean))) in draws.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var (states, stream) = (conditional.Model, (draw + 1) * Streams);
            var coefficients = new double[states.Levels * states.Width];
            foreach (var part in states.Parts)
            {
                var own = stream + 1 + part.Index + (part.Moves is null ? 0 : Streams / 2);
                var white = White(part, part.Step is null ? 1 : states.Levels, sigma, own);
                for (var level = 0; level < states.Levels; level++)
                {
                    for (var mode = 0; mode < part.Count; mode++)
                        coefficients[(level * states.Width) + part.First + mode] =
                            Vectors.Dot(part.Modes.Basis[mode], ForwardModel.AtLevel(white, level));
                }

                if (part.Index < responses.Priors.Length)
                    whites.Add((i, part.Index, conditional.Sizes.Fields[part.Index].Length, white));
            }

            var taps =
                Vectors.Mix(1, states.Respond(coefficients).Readings, sigma, CounterRandom.Normals(posterior.Design.Taps.Count, stream));
            double[] pull =
                [.. posterior.Design.Numbers.Zip(
                    CounterRandom.Normals(posterior.Design.Numbers.Length, stream - 1), (number, normal) => sigma * number.Ridge * normal)];
            errors[i] = AveragedPosterior.Sum(model, [(conditional, mean, 1), (conditional, conditional.Estimate(taps, pull), -1)]);
            for (var k = 0; k < errors[i].Length; k++)
                errors[i][k].Add(posterior.Inputs[k], -1);
        }

        // The kernel is evaluated once for all draws at a length.
        foreach (var group in whites.GroupBy(one => (one.Unknown, one.Length)))
        {
            var (k, top) = (group.Key.Unknown, 0);
            var fields = responses.Priors[k].Factor(group.Key.Length).Expand(DenseAlgebra.Stack([.. group.Select(one => one.White)]));
            foreach (var error in group.Select(one => errors[one.Draw][k]))
            {
                for (var level = 0; level < error.Rows; level++)
                    Vectors.AddScaled(error[level], 1 / responses.Gains[k], fields[top++]);
            }
        }

        return errors;
    }

    /// <summary>A field's ξ at each level.</summary>
    private static DenseMatrix White(FieldPart part, int levels, double sigma, int stream)
    {
        var white = new DenseMatrix(levels, part.Modes.Basis.Columns);
        var (normals, next, size) = (CounterRandom.Normals(2 * levels * white.Columns, stream), 0, sigma * Math.Sqrt(part.Variance));
        for (var column = 0; column < white.Columns; column++)
        {
            var (value, slope) = (normals[next++], normals[next++]);
            white[0, column] = size * value;
            for (var level = 1; level < levels; level++)
            {
                var (moved, noise) = (part.Step!.Value.Advance(value, slope), part.Step.Value.Noise(normals[next++], normals[next++]));
                (value, slope) = part.VarianceIn(level - 1) > 0 ? (moved.Value + noise.Value, moved.Slope + noise.Slope) : moved;
                white[level, column] = size * value;
            }
        }

        return white;
    }
}
