using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>The true solution of an experiment, on the user's mesh, and the errors of another.</summary>
internal sealed class KnownTruth
{
    /// <summary>The solver integrates time exactly, so a twin's own error in time must be small too.</summary>
    private const int TwinSubsteps = 4;

    private readonly LinearMap _errorNorm;
    private readonly LinearMap? _target;

    private KnownTruth(DiscretePart part, CancellationToken cancellation)
    {
        var (problem, space, time) = (part.Problem, part.Space, part.Model.Time);
        var equation = problem.Equation with { IsStabilised = true };
        var twin = problem.Twin is null ? null : new ForwardSolution(problem.Twin with { IsStabilised = true }, problem.TwinRefinements, cancellation);
        var formula = problem.Exact?.Checked("solution", space.Dimension, cancellation);
        Field = twin?.Values() ?? space.Interpolate(formula!, TimeGrid.LevelsOf(time));
        Readings = (twin is null ? problem.Observation.Read(formula!, space.Mesh, time) : problem.Observation.Read(twin, time)) ?? part.Rows.OnLevels().Times(Field);

        var form = new Lazy<WeakForm>(() => new WeakForm(equation, cancellation));
        Probes = [.. problem.Unknowns.Where(unknown => unknown.IsProbe).Select(Total), .. problem.Probes.Select(Of)];
        var scales = new Scales(space.Dimension, Scales.DefaultLength(space.Mesh.LongestSide * space.Unit), part.Model.Form, time is not null);
        _errorNorm = TimeGrid.Integrate(time, scales.ErrorNorm(space));
        _target = problem.Target.IsEmpty ? null : TimeGrid.Integrate(time, Forms.Mass(space, problem.Target));

        double[] Of(Probe probe) => twin is not null ? probe.Of(twin, cancellation)
            : probe.Of(formula!, equation) ?? probe.Discretise(equation, form.Value, cancellation).Evaluate(Field);

        // What the truth has beyond what is known.
        double[]? Total(Unknown unknown)
        {
            var place = unknown.Place.ToHashSet();
            if (unknown.Kind == UnknownKind.Flux)
                return equation.Conditions.Any(condition => condition.Facets.Any(place.Contains)) ? null : Of(Probe.Flux(unknown.Place));
            double Integral(Field? source, double at)
            {
                var load = new double[space.Size];
                Quadrature.AddLoad(space, space.Mesh.Cells, source ?? 0, at, [.. space.Mesh.Cells.Select(cell => place.Contains(cell) ? 1 : 0)], load);
                return load.Sum();
            }

            return twin is null ? null : [.. TimeGrid.LevelsOf(time).Select(at => Integral(problem.Twin!.Source, at) - Integral(equation.Source, at))];
        }
    }

    public double[] Field { get; }

    public double[] Readings { get; }

    /// <summary>Null for a total that the truth does not state.</summary>
    public double[]?[] Probes { get; }

    public static KnownTruth? Of(DiscretePart part, CancellationToken cancellation) =>
        part.Problem is { Exact: null, Twin: null } ? null : new KnownTruth(part, cancellation);

    /// <summary>The distance of a field from the truth, in the norm of the mixed formulation's errors.</summary>
    public double Error(double[] field) => _errorNorm.Norm(Vectors.Mix(1, field, -1, Field));

    /// <param name="field">A solution on the user's mesh.</param>
    /// <param name="fitted">Its readings.</param>
    /// <param name="outcome">Gains its errors.</param>
    public void Measure(double[] field, double[] fitted, ref Outcome outcome)
    {
        static double? Share(double? error, double whole) => whole > 0 ? error / whole : null;
        var mean = SparseMatrix.Identity(Readings.Length).Scaled(1.0 / Readings.Length);
        (outcome.ErrorH1, outcome.ErrorObs) = (Error(field), mean.Norm(Vectors.Mix(1, fitted, -1, Readings)));
        (outcome.ErrorH1Rel, outcome.ErrorObsRel) = (Share(outcome.ErrorH1, _errorNorm.Norm(Field)), Share(outcome.ErrorObs, mean.Norm(Readings)));
        if (_target?.Norm(Vectors.Mix(1, field, -1, Field)) is { } error)
            (outcome.ErrorTargetRms, outcome.ErrorTargetRel) = (error / _target.Norm([.. field.Select(_ => 1.0)]), Share(error, _target.Norm(Field)));
    }
}
