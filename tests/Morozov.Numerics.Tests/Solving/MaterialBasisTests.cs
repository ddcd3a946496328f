using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Mixed.Solvers;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Problems;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Tests.Support;

namespace Morozov.Numerics.Tests.Solving;

/// <summary>A partial basis on a part of two metals, against Lanczos.</summary>
public class MaterialBasisTests
{
    private const int Late = 135;

    /// <summary>Near the other metal, noise has a part in that one's cluster, and the certificate must notice.</summary>
    [Theory]
    [InlineData(0.025, true)]
    [InlineData(0.05, false)]
    public void Late_replicates_take_a_partial_basis_if_it_agrees_with_Lanczos(double observedTo, bool agrees)
    {
        var (model, known) = Plate(conductivity: 110, observedTo);
        var (solver, noise) = (new TikhonovSolver(model.Discretisation), new NoiseOptions { Delta = 0.1 });
        var experiment = solver.Prepare(known, noise, null, default);
        Assert.Equal(agrees, new PathChoice(experiment.Inversion.Forward).For(experiment, Late, default).Model is { IsComplete: false });

        var byLanczos = experiment.Simulate(Late, 4, model: null).Outcomes;
        foreach (var (expected, found) in byLanczos.Zip(solver.Simulate(known, noise, Late, 4).Outcomes))
        {
            Near.Equal(expected.Epsilon, found.Epsilon, 1e-6);
            Near.Equal(expected.ErrorH1, found.ErrorH1, 1e-6);
            Near.Equal(expected.SolutionNorm, found.SolutionNorm, 1e-6);
        }
    }

    [Fact]
    public void Materials_far_apart_have_no_clusters() =>
        Assert.Null(Plate(conductivity: 400, observedTo: 0.025).Model.Discretisation.Layout!.Clusters);

    private static (Model Model, KnownValues Known) Plate(double conductivity, double observedTo)
    {
        var mesh = Parts.Box(2, 36, 0.1);
        var equation = new Equation(mesh)
        {
            Conductivity = new Field(place => place.X < 0.05 ? 45 : conductivity),
            Conditions = [new ValueCondition(mesh.Sides("right"), 20), new FluxCondition(mesh.Sides("top", "bottom"), -500)],
        };
        var model = new Model(equation, new RegionObservation(mesh.CellsWhere(place => place.X > 0.005 && place.X < observedTo)));
        var heating = new FluxCondition(mesh.Sides("left"), new Field(place => 2e4 * (1 + (10 * place.Y))));
        var twin = new ForwardSolution(equation with { Conditions = [.. equation.Conditions, heating] });
        return (model, model.Known(new Background { Twin = twin, Prior = 25 }));
    }
}
