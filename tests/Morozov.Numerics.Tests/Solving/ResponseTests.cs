using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Mixed.Solvers;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

/// <summary>The response model of steady sensors, against Lanczos and the factorisation of the whole problem.</summary>
public class ResponseTests
{
    [Theory]
    [InlineData(2, 22, 5, 0.0, false)]
    [InlineData(2, 22, 40, 0.0, true)]
    [InlineData(2, 20, 9, 0.3, true)]
    [InlineData(3, 7, 21, 0.0, false)]
    public void Every_epsilon_gives_the_direct_field_and_leverages(
        int dimension, int cells, int sensors, double smoothness, bool priorIsMean)
    {
        var (solver, known) = Block(dimension, cells, sensors, smoothness, priorIsMean);
        var experiment = solver.Prepare(known, new NoiseOptions { Sigma = 0.1 }, null, default);
        var (inversion, realisation) = (experiment.Inversion, new Realisation(experiment.Inversion.Forward, experiment.Inversion.Clean));
        var path = new PathChoice(inversion.Forward).ByResponses(inversion, default)!;
        realisation.Set(experiment.Data.Of(0));
        path.Start(realisation);
        var lanczos = new KrylovPath(inversion.Forward, inversion.Projector, [], default);
        double[] v = new double[known.Exact!.Length], expected = new double[v.Length];
        lanczos.Start(realisation);
        foreach (var epsilon in (double[])[1e-10, 1e-8, 4e-6, 1e-4, 2e-3, 0.05, 0.7, 1e3])
        {
            path.SolutionAt(epsilon, v);
            lanczos.SolutionAt(epsilon, expected);
            Assert.InRange(inversion.Forward.V.Norm([.. v.Zip(expected, (a, b) => a - b)]), 0, 1e-6 * inversion.Forward.V.Norm(expected));
            Near.Equal(lanczos.ResidualAt(epsilon).Squared, path.ResidualAt(epsilon).Squared, 1e-6);
            Near.Equal(lanczos.NormsAt(epsilon).Error, path.NormsAt(epsilon).Error, 1e-5);
            Near.Equal(lanczos.NormsAt(epsilon).Solution, path.NormsAt(epsilon).Solution, 1e-6);
        }

        Assert.All(
            inversion.Forward.Posterior.Complements(1e-4, default)!.Zip(path.ComplementsAt(1e-4)),
            pair => Near.Equal(pair.First, pair.Second, 1e-6));
    }

    [Fact]
    public void Replicates_are_the_same_in_any_blocks_and_close_to_those_by_Lanczos()
    {
        var ((solver, known), noise) = (Block(2, 22, 8, 0, priorIsMean: true), new NoiseOptions { Sigma = 0.1 });
        var together = solver.Simulate(known, noise, 0, 24).Outcomes;
        Assert.Equal(together[7..], new TikhonovSolver(solver.Discretisation).Simulate(known, noise, 7, 17).Outcomes);
        var byLanczos = solver.Prepare(known, noise, null, default).Simulate(20, 4, model: null).Outcomes;
        Assert.NotEqual(byLanczos, together[20..]);
        Assert.All(byLanczos.Zip(together[20..]), pair => Near.Equal(pair.First.ErrorH1, pair.Second.ErrorH1, 1e-6));
    }

    /// <summary>Two of its sensors are in one place, and one is on a side whose value is imposed.</summary>
    private static (TikhonovSolver, KnownValues) Block(int dimension, int cells, int sensors, double smoothness, bool priorIsMean)
    {
        var (mesh, random) = (Parts.Box(dimension, cells, 0.1), new Random(sensors));
        var equation = new Equation(mesh)
        {
            Conductivity = new Field(place => place.X < 0.05 ? 45 : 110),
            Source = 1e5,
            Conditions =
                [new ValueCondition(mesh.Sides("right"), 20), new FluxCondition(mesh.Sides("top", "bottom", "front", "back"), -500)],
        };
        List<Position> places =
            [.. Enumerable.Range(2, sensors - 2).Select(_ =>
                0.1 * new Position(random.NextDouble(), random.NextDouble(), (dimension - 2) * random.NextDouble()))];
        var model = new Model(equation, new PointObservation([.. places, places[0], new Position(0.1, 0.05)]), smoothness: smoothness);
        var heating = new FluxCondition(mesh.Sides("left"), new Field(place => 2e4 * (1 + (10 * place.Y))));
        var twin = new ForwardSolution(equation with { Conditions = [.. equation.Conditions, heating] });
        return (
            new TikhonovSolver(model.Discretisation), model.Known(new Background { Twin = twin, Prior = 25, PriorIsMean = priorIsMean }));
    }
}
