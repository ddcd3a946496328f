using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Inputs;

/// <summary>The adjoints, the reduced models and the filter, against plain forward solves and dense algebra.</summary>
public class ResponseTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 18)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_model_of_the_filter_gives_the_readings_and_probes_of_a_plain_forward_solve(int seed)
    {
        var (part, model, design, conditional) = Build(seed);
        var random = new Random(seed);
        var coefficients = conditional.Model.Coefficients([.. design.Used.Select(_ => random.NextDouble() - 0.5)]);
        double[] levels = [.. design.Responses.Gains.Select(gain => 1e4 * random.NextDouble() / gain)];
        var inputs = AveragedPosterior.Sum(model, [(conditional, new Estimate(levels, coefficients, [], []), 1)]);
        var (known, plain) = (Solve(model.NoInputs()), Solve(inputs));

        var reduced = conditional.Model.Respond(coefficients);
        foreach (var (k, level) in levels.Index())
            reduced = reduced.Plus(new Response(design.Constants[k], design.Responses.Constants[k].Probes), level);
        var added = plain.Mix(1, -1, known);
        AssertClose(design.Compress(added.Readings), reduced.Readings, 2e-4);
        AssertClose(known.Readings, design.Responses.Known!.Readings, 2e-4);
        foreach (var (wanted, found) in added.Probes.Chunk(model.Levels).Zip(reduced.Probes.Chunk(model.Levels)))
            AssertClose(wanted, found, 1e-3);
        foreach (var (wanted, found) in known.Probes.Chunk(model.Levels).Zip(design.Responses.Known.Probes.Chunk(model.Levels)))
            AssertClose(wanted, found, 1e-3);

        Trace Solve(DenseMatrix[] values) => Trace.Of(model, part.Rows.Readings, values, substeps: 64, Trace.Tolerance, default);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_filter_and_its_smoother_are_the_dense_Gaussian_posterior(int seed)
    {
        var (_, _, design, conditional) = Build(seed);
        var (count, states) = (design.Taps.Count, conditional.Model);
        var columns = Matrix<double>.Build.DenseIdentity(count).EnumerateColumns()
            .Select(unit => states.Respond(states.Coefficients(unit.ToArray()))).ToList();
        var prior = Matrix<double>.Build.DenseOfColumnArrays(columns.Select(column => column.Readings));
        Assert.InRange((prior - prior.Transpose()).FrobeniusNorm(), 0, 1e-10 * prior.FrobeniusNorm());

        var (covariance, constants) =
            (prior + Matrix<double>.Build.DenseIdentity(count), Matrix<double>.Build.DenseOfColumnArrays(design.Constants));
        var weighted = covariance.Solve(constants);
        var normal = constants.TransposeThisAndMultiply(weighted);
        var misfits = covariance.Inverse() - (weighted * normal.Solve(weighted.Transpose()));
        var data = Vector<double>.Build.Dense(count, i => Math.Sin(i));
        Near.Equal((covariance.Cholesky().DeterminantLn + Math.Log(normal.Determinant())) / 2, conditional.LogDeterminant, 1e-7);
        AssertClose([.. misfits * data], conditional.Misfit([.. data]), 1e-6);
        AssertClose([.. misfits.Diagonal()], conditional.Complements(default), 1e-6);

        var levels = normal.Solve(weighted.TransposeThisAndMultiply(data));
        var probes = (Matrix<double>.Build.DenseOfColumnArrays(columns.Select(column => column.Probes)) * (misfits * data))
            + (Matrix<double>.Build.DenseOfColumnArrays(design.Responses.Constants.Select(constant => constant.Probes)) * levels);
        AssertClose([.. probes], conditional.Estimate([.. data]).Probes, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_path_is_that_of_a_filter_at_each_epsilon(int seed)
    {
        var (_, _, design, conditional) = Build(seed);
        double[] data = [.. design.Used.Select(i => 30 * Math.Cos(i / 7.0))];
        var best = new Candidate(new LatticePoint([]), conditional.Sizes, 1, 0, 0);
        var path = new InputPath(new SizeFit(design, new Readout(data, 0, data, [], 0), default, [best]), default);
        Assert.All([3e-6, 1.1e-3, 9e-3, 0.4], epsilon =>
        {
            var own = design.At(path.SizesAt(epsilon), default)!;
            double Squared(double at) => design.At(path.SizesAt(at), default)!.Misfit(data).Average(misfit => misfit * misfit);
            Near.Equal(Squared(epsilon), path.ResidualAt(epsilon).Squared, 1e-3);
            Near.Equal((Squared(1.02 * epsilon) - Squared(epsilon / 1.02)) / (2 * Math.Log(1.02)), path.ResidualAt(epsilon).Slope, 1e-2);
            Near.Equal(((own.Quadratic(data) / data.Length) - Squared(epsilon)) / epsilon, path.NormsAt(epsilon).Solution, 1e-3);
            AssertClose(own.Complements(default), path.ComplementsAt(epsilon)!, 2e-3);
        });
    }

    private static void AssertClose(double[] expected, double[] actual, double share)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max(), 0, (share * expected.Max(Math.Abs)) + 1e-9);
    }

    private static (DiscretePart, ForwardModel, ReadingDesign, Conditional) Build(int seed)
    {
        var part = new DiscretePart(InputParts.Random(seed));
        var model = part.Assemble(part.Problem, 0, default);
        var priors = UnknownPrior.AllOf(model);
        var responses = ModalResponses.Of(model, priors, part.Rows.Readings, null, [], default);
        var design = new ReadingDesign(responses, [.. part.Rows.Readings.Select(_ => true)], null, default);
        var fields = priors.Select(prior => new FieldSize(prior.HasField ? 50 : 0, prior.Lengths[^1], prior.Durations[^1]))
            .Select(size => seed % 2 == 1 && double.IsFinite(size.Duration) ? size with { Jumps = new([1, 2]), JumpAmplitude = 80 } : size);
        return (part, model, design, design.At(new Sizes(fields.Append(new(0, 0, 0))), default)!);
    }
}
