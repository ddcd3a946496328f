using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Inputs;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Tests.Solving;

public class LibraryExampleTests
{
    [Fact]
    public void The_example_of_a_real_part_runs()
    {
        // 20 mm of steel, cooled on the right. Nothing is known on the left, so its flux is the unknown.
        var mesh = MeshGenerator.Box(new Position(20), h: 1);
        var sides = mesh.Boundaries.ToDictionary(side => side.Name!, side => side.Facets);
        var cooling = new TransferCondition(sides["right"], Transfer: 2000, Ambient: 293);
        var equation = new Equation(mesh) { Unit = 1e-3, Conductivity = 40, Conditions = [cooling] };

        // Three thermocouples, and a conductivity that may be off by one deviation of 5%.
        var solver = new InputSolver(new InputProblem(equation, new PointObservation([new(5), new(10), new(15)]))
        {
            Probes = [Probe.Flux(sides["left"])],
            Tolerances = [new Tolerance("conductivity", equation with { Conductivity = 42 })],
        });
        var flux = solver.Reconstruct(new Measurement([328.1, 322.9, 318.0], Delta: 0.1)).Probes[0];
        var cause = flux.Budget.MaxBy(part => part.Share)!.Cause;
        Console.WriteLine($"{flux.Values[0]:F0} ± {2 * flux.Deviations[0]:F0} W/m², mostly from the {cause}");

        // 1 K/mm through 40 W/(m K), and 20 K across a transfer of 2,000 W/(m² K).
        Assert.Equal(40_000, flux.Values[0], 2 * flux.Deviations[0]);
        Assert.InRange(flux.Deviations[0], 1, 800);
    }

    [Fact]
    public void The_example_of_the_papers_method_on_a_part_runs()
    {
        var mesh = MeshGenerator.Box(new Position(20), h: 1);
        var sides = mesh.Boundaries.ToDictionary(side => side.Name!, side => side.Facets);
        var cooling = new TransferCondition(sides["right"], Transfer: 2000, Ambient: 293);
        var equation = new Equation(mesh) { Unit = 1e-3, Conductivity = 40, Conditions = [cooling] };

        var model = new Model(equation, new PointObservation([new(5), new(10), new(15)]));
        var known = model.Known(new Background { PriorIsMean = true, Probes = [Probe.Flux(sides["left"])] });
        var solver = new TikhonovSolver(model.Discretisation);
        var result = solver.Reconstruct(new Measurement([328.1, 322.9, 318.0], Delta: 0.1), new SolveOptions(), known);
        Console.WriteLine($"{result.Outcome.Status}: {result.Probes[0].Values[0]:F0} W/m², at ε = {result.Outcome.Epsilon:G2}");

        // 1 K/mm through 40 W/(m K), and 20 K across a transfer of 2,000 W/(m² K).
        Assert.Equal(40_000, result.Probes[0].Values[0], 800.0);
    }

    [Fact]
    public void The_example_of_an_own_operator_runs()
    {
        // A blur of 100 unknowns, read at every other one with an error of 0.01.
        var blur = Matrix<double>.Build.Dense(50, 100, (i, j) => Math.Exp(-Math.Pow(((2 * i) - j) / 4.0, 2)) / 7);
        var truth = Vector<double>.Build.Dense(100, j => Math.Sin(Math.PI * j / 99));
        var readings = (blur * truth).MapIndexed((i, value) => value + (i % 2 == 0 ? 0.01 : -0.01));

        var problem = new Discretisation(blur);
        var solver = new TikhonovSolver(problem);
        var result = solver.Reconstruct(new Measurement([.. readings], problem.DeltaOf(sigma: 0.01)), new SolveOptions());
        Console.WriteLine($"{result.Outcome.Status}: u = {result.Solution?[50]:F2} in the middle, at ε = {result.Outcome.Epsilon:G2}");

        var normal = blur.TransposeThisAndMultiply(blur) + (result.Outcome.Epsilon!.Value * Matrix<double>.Build.DenseIdentity(100));
        var direct = normal.Solve(blur.TransposeThisAndMultiply(readings));
        Assert.InRange((direct - Vector<double>.Build.Dense(result.Solution)).InfinityNorm(), 0, 1e-10);
        Assert.Equal(0.01 * Math.Sqrt(50), ((blur * direct) - readings).L2Norm(), 1e-9);
    }

    [Fact]
    public void The_example_of_the_papers_problem_runs()
    {
        // The unit square, observed on five disks that cover 40% of it.
        var mesh = MeshGenerator.UnitSquare(h: 1.0 / 30, ObservedRegion.FiveDisks(0.4));
        var observed = mesh.Regions.Single(region => region.Number == MeshGenerator.ObservedRegionNumber);
        var problem = new LaplaceProblem(mesh, observed.Triangles.AsSpan());
        var solver = new MorozovSolver(problem);

        // Measurements at the nodes, with the L² norm of their noise.
        var measurements = problem.Interpolate((x, y, _) => (x * x) - (y * y) + (0.01 * Math.Sin(900 * x * y)));
        var result = solver.Reconstruct(measurements, delta: 0.005);
        Console.WriteLine($"{result.Outcome.Status}: ε = {result.Outcome.Epsilon:G3}, u = {result.Solution?[0]:F3} at the first node");

        // A thousand draws of 5% noise on a known solution, keeping the mean of the data.
        var known = new KnownFields(problem, exact: (x, y, _) => (x * x) - (y * y));
        var noise = new NoiseOptions { Level = 0.05, Seed = 1 };
        var options = new SolveOptions { Projector = ProjectorKind.Mean };
        var simulation = solver.Simulate(known, noise, first: 0, count: 1000, options);
        Console.WriteLine($"Mean relative error: {simulation.Outcomes.Average(outcome => outcome.ErrorH1Rel):P0}");

        Assert.Equal(0.005, result.Outcome.Discrepancy!.Value, 1e-10);
        Assert.InRange(problem.ObservedNorm([.. result.Solution!.Zip(known.Exact.ToArray(), (u, exact) => u - exact)]), 0, 0.005);
        Assert.All(simulation.Outcomes, outcome => Assert.InRange(outcome.ErrorH1Rel!.Value, 0.05, 0.4));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_manual_shows_the_examples_that_run(int number)
    {
        var manual = File.ReadAllText(Repository.PathTo("docs", "library.md")).Split("```csharp\n")[number].Split('\n');
        var source = File.ReadAllLines(Repository.PathTo("tests", "Morozov.Numerics.Tests", "Solving", "LibraryExampleTests.cs"));

        var shown = manual.TakeWhile(line => line != "```")
            .SkipWhile(line => line.Length == 0 || line.StartsWith("using ", StringComparison.Ordinal))
            .Select(line => line.Trim()).ToArray();

        Assert.NotEmpty(shown);
        Assert.Contains(string.Join('\n', shown), string.Join('\n', source.Select(line => line.Trim())));
    }
}
