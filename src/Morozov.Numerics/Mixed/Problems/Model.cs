using Morozov.Numerics.Algebra;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Observations;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Problems;

/// <summary>
/// An equation and an observation, assembled in P1 elements. With K and Mass the P1 matrices in d dimensions, and the
/// <see cref="Scales"/> L, κ₀ and τ:
/// V = L^(2−d) K + L^(−d) Mass + smoothness² L^(4−d) Bending, and M = K_κ, B and ℓ are multiplied by L^(2−d)/κ₀.
/// In time each is the product with P1 on (0, T/τ), and M gains ∫∫ ρ ∂λ/∂t ∂μ/∂t, as in the paper's (35).
/// A nodal vector has one value for each node, and one such slice after another for each time level. Instances are immutable.
/// </summary>
public sealed class Model
{
    private readonly WeakForm _form;
    private readonly Scales _scales;
    private readonly Unknowns _unknowns;

    /// <summary>Assembles the model.</summary>
    /// <param name="equation">The physics, and what is known on the boundary.</param>
    /// <param name="observation">What is measured.</param>
    /// <param name="length">
    /// L in metres, which weighs values against gradients; by default the power of ten nearest the longest side.
    /// </param>
    /// <param name="smoothness">The share of L over which bending is penalised.</param>
    /// <param name="cancellationToken">Stops the assembly.</param>
    /// <exception cref="InputException">A coefficient makes no sense, a sensor is outside the mesh, or nothing is left unknown.</exception>
    public Model(
        Equation equation, Observation observation, double? length = null, double smoothness = 0,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(equation);
        ArgumentNullException.ThrowIfNull(observation);
        if (!equation.IsLinear || equation.Symmetry != Symmetry.None || equation.Conditions.Any(condition => condition is ContactCondition))
            throw new InputException("Coefficients that follow u, radiation, contacts and bodies of revolution need an InputSolver.");
        (Equation, Observation) = (equation, observation);
        Length = length ?? Scales.DefaultLength(equation.Mesh.LongestSide * equation.Unit);
        if (!(Length > 0 && equation.Unit > 0 && smoothness >= 0 && double.IsFinite(Length + equation.Unit + smoothness)))
            throw new InputException("The length and the unit must be positive, and the smoothness must not be negative.");
        _form = new WeakForm(equation, cancellationToken);
        _scales = new Scales(equation.Mesh.Dimension, Length, _form, equation.Time is not null);
        var rows = observation.Discretise(Space, Time);
        _unknowns = new Unknowns(Space, equation);
        Discretisation = Discretise(rows, smoothness, cancellationToken);
    }

    /// <summary>The physics.</summary>
    public Equation Equation { get; }

    /// <summary>What is measured.</summary>
    public Observation Observation { get; }

    /// <summary>L, in metres.</summary>
    public double Length { get; }

    /// <summary>The matrices, for a <see cref="TikhonovSolver"/>.</summary>
    public Discretisation Discretisation { get; }

    internal P1Space Space => _form.Space;

    private TimeGrid? Time => Equation.Time;

    /// <summary>The nodal values of a field.</summary>
    public double[] Interpolate(Field field) => Space.Interpolate(field, TimeGrid.LevelsOf(Time));

    /// <summary>The readings that a nodal vector holds, in the order that a solve takes them. Other nodes' values are ignored.</summary>
    /// <exception cref="InvalidOperationException">Sensors observe the model, and not nodes.</exception>
    internal double[] ReadingsAtNodes(ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Discretisation.Size);
        var unknowns = Discretisation.Layout!.Observed ?? throw new InvalidOperationException("Sensors are not read at nodes.");
        var readings = new double[unknowns.Length];
        Vectors.Gather(values, unknowns, readings);
        return readings;
    }

    /// <summary>Evaluates a background on the mesh.</summary>
    /// <exception cref="InputException">A field is not finite somewhere, or a probe is outside the mesh.</exception>
    public KnownValues Known(Background? background = null, CancellationToken cancellationToken = default)
    {
        background ??= new Background();
        var equation = background.Variant ?? Equation;
        if (equation != Equation && !HasTheSameUnknowns(equation))
            throw new ArgumentException("The variant must have the model's mesh, times and kinds of condition.", nameof(background));
        var data = new RightHandSide(Space, equation, cancellationToken);
        var (formula, twin) = (background.Exact?.Checked("solution", Space.Dimension, cancellationToken), background.Twin);
        var exact = twin?.Values() ?? (formula is null ? null : Interpolate(formula));
        return new KnownValues
        {
            Owner = Discretisation,
            Load = equation is { Source: null, Conditions: [] } ? null : Pick(data.Load(), _unknowns.Free, _scales.Equation),
            Given = _unknowns.Given.Length == 0 ? [] : Pick(data.Values(), _unknowns.Given, 1),
            Prior = background.Prior is { } prior ? Interpolate(prior.Checked("prior", Space.Dimension, cancellationToken)) : null,
            PriorIsMean = background.PriorIsMean,
            Exact = exact,
            ExactReadings = twin is not null ? Observation.Read(twin, Time)
                : formula is null ? null : Observation.Read(formula, Space.Mesh, Time),
            Target = background.Target.IsEmpty ? null : TimeGrid.Integrate(Time, Forms.Mass(Space, background.Target)),
            Probes = [.. background.Probes.Select(Discretise)],
        };

        (Functional, double[]?) Discretise(Probe probe)
        {
            var functional = probe.Discretise(equation, _form, cancellationToken);
            return (functional, twin is not null ? probe.Of(twin, cancellationToken)
                : formula is null ? null : probe.Of(formula, equation) ?? functional.Evaluate(exact!));
        }
    }

    private static double[] Pick(double[] values, int[] unknowns, double factor) =>
        Array.ConvertAll(unknowns, unknown => factor * values[unknown]);

    private bool HasTheSameUnknowns(Equation other) =>
        other.Mesh == Equation.Mesh && other.Time == Time && other.Unit == Equation.Unit && new Unknowns(Space, other) is var unknowns
        && unknowns.Given.SequenceEqual(_unknowns.Given) && unknowns.Free.SequenceEqual(_unknowns.Free);

    private Discretisation Discretise(ReadingRows rows, double smoothness, CancellationToken cancellation)
    {
        var (observed, free, all) = (ObservedForms.Of(rows, Time, _scales), _unknowns.FreeNodes, Indices.All(Space.Size));
        var (whole, errorNorm) = (_scales.Scaled(Space.Mass, 0), _scales.ErrorNorm(Space));
        cancellation.ThrowIfCancellationRequested();
        var v = smoothness == 0 ? errorNorm : errorNorm.Plus(_scales.Scaled(Forms.Bending(Space), 2), smoothness * smoothness);
        SparseMatrix Tested(SparseMatrix form, int[] columns) => form.Select(free, columns).Scaled(_scales.Equation);
        var (m, b) = (Tested(_form.Diffusion, free), Tested(_form.Matrix, all));
        cancellation.ThrowIfCancellationRequested();
        var plain = Time is null ? new Discretisation(new Matrices(v, m, observed.O.Assemble(), b, observed.C)) : new Discretisation(
            new SeparableMatrices(
                Time, new SpaceMatrices(v, m, Tested(_form.Storage, free).Scaled(_scales.Time), b, Tested(_form.Storage, all)),
                _unknowns.GivenNodes, isStartGiven: Equation.Initial is not null)
            {
                Sensors = observed.Sensors,
            },
            observed.C,
            observed.O);
        return new Discretisation(plain)
        {
            ErrorNorm = smoothness == 0 ? plain.ErrorNorm : TimeGrid.Integrate(Time, errorNorm),
            Given = [.. _unknowns.Given],
            Unit = Math.Sqrt(observed.Measure),
            Names = rows.Names,
            Layout = LayOut(observed, rows.Set?.Outside, TimeGrid.Integrate(Time, whole)),
            DefaultKnown = token => Known(null, token),
        };
    }

    private MeshLayout LayOut(ObservedForms observed, Simplex[]? outside, LinearMap whole)
    {
        var isOutside = outside is null ? null : Space.Touched(outside);
        return new MeshLayout(Space, Time, Length, _unknowns.Free, whole)
        {
            Observed = observed.Unknowns,
            Enclosed = isOutside is null ? [] : Array.FindAll(_unknowns.Free, unknown => !isOutside[unknown % Space.Size]),
            IsLaplacian = _form.IsLaplacian,
            HasModes = _form.IsLaplacian && Time is null && outside is not null && Equation.Conditions is [],
        };
    }
}
