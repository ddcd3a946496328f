using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>The true solution of an experiment, on the user's mesh, and the errors of another.</summary>
internal sealed class KnownTruth
{
    private readonly LinearMap _errorNorm;
    private readonly LinearMap? _target;

    private KnownTruth(DiscretePart part, CancellationToken cancellation)
    {
        double[] numbers = [.. part.Problem.Numbers.Select(number => number.Truth ?? number.Start)];
        var (problem, space) = (part.Pose(numbers), part.Space);
        var (time, typical) =
            (problem.Equation.Time, (problem.Twin ?? problem.Equation).KnownLevel() ?? problem.Exact?.At(space.Mesh.Nodes[0]) ?? 0);
        var form = new WeakForm(problem.Equation with { IsStabilised = true, Typical = typical }, cancellation);
        List<Unknown> totals = [.. problem.Unknowns.Where(unknown => unknown.IsProbe)];
        List<Probe> probes =
            [.. totals.Where(total => total.Kind == UnknownKind.Flux).Select(total => Probe.Flux(total.Place)), .. problem.Probes];
        (Field, Readings, var values) = problem.Twin is { } twin
            ? OfTwin(part, problem with { Equation = twin with { Typical = typical }, Unknowns = [], Probes = probes }, cancellation)
            : OfFormula(part, problem with { Probes = probes }, form, cancellation);
        var fluxes = new Queue<double[]?>(values);
        Probes = [.. totals.Select(Total).ToList(), .. fluxes, .. numbers.Select(number => (double[])[number])];

        var scales = new Scales(space.Dimension, Scales.DefaultLength(space.Mesh.LongestSide * space.Unit), form, time is not null);
        _errorNorm = TimeGrid.Integrate(time, scales.ErrorNorm(space));
        _target = problem.Target.IsEmpty ? null : TimeGrid.Integrate(time, Forms.Mass(space, problem.Target));

        // What the truth has beyond what is known.
        double[]? Total(Unknown unknown)
        {
            var (place, whole) = (unknown.Place.ToHashSet(), unknown.Kind == UnknownKind.Flux ? fluxes.Dequeue() : null);
            if (whole is not null && !problem.Equation.Conditions.Any(condition => condition.Facets.Any(place.Contains)))
                return whole;
            double Integral(Equation equation, double at)
            {
                var load = new double[space.Size];
                if (unknown.Kind == UnknownKind.Source)
                    Quadrature.AddLoad(space, space.Mesh.Cells, equation.Source
                        ?? 0, at, [.. space.Mesh.Cells.Select(cell => place.Contains(cell) ? 1 : 0)], load);
                foreach (var flux in equation.Conditions.OfType<FluxCondition>())
                    Quadrature.AddLoad(space, [.. flux.Facets.Where(place.Contains)], flux.Flux, at, null, load);
                return load.Sum();
            }

            return problem.Twin is null
                ? null
                : [.. TimeGrid.LevelsOf(time).Select(at => Integral(problem.Twin, at) - Integral(problem.Equation, at))];
        }
    }

    public double[] Field { get; }

    public double[] Readings { get; }

    /// <summary>The totals, the probes and the numbers; null for one that the truth does not state.</summary>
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
        (outcome.ErrorH1Rel, outcome.ErrorObsRel) =
            (Share(outcome.ErrorH1, _errorNorm.Norm(Field)), Share(outcome.ErrorObs, mean.Norm(Readings)));
        if (_target?.Norm(Vectors.Mix(1, field, -1, Field)) is { } error)
            (outcome.ErrorTargetRms, outcome.ErrorTargetRel) =
                (error / _target.Norm([.. field.Select(_ => 1.0)]), Share(error, _target.Norm(Field)));
    }

    /// <summary>The solver's error in time is lost in its band, so the twin's must be smaller still.</summary>
    private static (double[], double[], double[]?[]) OfTwin(DiscretePart part, InputProblem twin, CancellationToken cancellation)
    {
        if (!twin.Equation.UnknownFacets().IsEmpty || twin.Equation is { Time: not null, Initial: null })
            throw new InputException("A twin needs a condition on the whole boundary, and in time an initial state.");
        var model = part.Assemble(twin, twin.TwinRefinements, cancellation);
        var substeps = model.Time is null
            ? 1
            : DiscretePart.SubstepsOf(model.Space.Size, model.Time.Steps) * Math.Max(2, 1 << twin.TwinRefinements);
        var trace = Trace.Of(model, part.Rows.Readings, [], substeps, Trace.Tolerance, cancellation);
        var values = model.Probes.WithExtremes(trace.Probes, trace.Field);
        return (part.OnUsersMesh(trace.Field), trace.Readings, [.. twin.Probes.Select((_, probe) => model.Probes.Value(probe, values))]);
    }

    private static (double[], double[], double[]?[]) OfFormula(
        DiscretePart part, InputProblem problem, WeakForm form, CancellationToken cancellation)
    {
        var (equation, formula) = (problem.Equation, problem.Exact!.Checked("solution", part.Space.Dimension, cancellation));
        var field = part.Space.Interpolate(formula, TimeGrid.LevelsOf(equation.Time));
        double[]? Of(Probe probe) => probe is TransferProbe || (probe is FluxProbe && !equation.IsLinear)
            ? null
            : probe.Of(formula, equation) ?? probe.Discretise(equation, form, cancellation).Evaluate(field);
        return (field, problem.Observation.Read(formula, equation.Mesh, equation.Time)
            ?? part.Rows.OnLevels().Times(field), [.. problem.Probes.Select(Of)]);
    }
}
