using Morozov.Numerics.Meshes;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Tests.Solving;

public class LibraryExampleTests
{
    [Fact]
    public void The_example_runs()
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

    [Fact]
    public void The_manual_shows_the_example_that_runs()
    {
        var manual = File.ReadAllLines(Repository.PathTo("docs", "library.md"));
        var source = File.ReadAllLines(Repository.PathTo("tests", "Morozov.Numerics.Tests", "Solving", "LibraryExampleTests.cs"));

        var shown = manual.SkipWhile(line => line != "```csharp").Skip(1).TakeWhile(line => line != "```")
            .SkipWhile(line => line.Length > 0).Skip(1).ToArray();

        Assert.NotEmpty(shown);
        Assert.Contains(string.Join('\n', shown), string.Join('\n', source.Select(line => line.Trim())));
    }
}
