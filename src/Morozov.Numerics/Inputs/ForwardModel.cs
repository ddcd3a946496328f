using Morozov.Numerics.Algebra;
using Morozov.Numerics.Caching;
using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Probes;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>How an unknown's nodal values enter the equation. Each matrix has a column for each of its nodes.</summary>
/// <param name="Nodes">Ascending, so that those on a coarser mesh come first.</param>
/// <param name="Load">To the load.</param>
/// <param name="Value">To the imposed values.</param>
/// <param name="Start">To u at t = 0.</param>
internal sealed record InputMap(int[] Nodes, SparseMatrix Load, SparseMatrix Value, SparseMatrix Start);

/// <summary>
/// The map from the unknowns to u, the sensors and the probes, on one mesh. An unknown's values are a matrix with a row for each time
/// level, or one row for all. A field has one slice of nodes for each level. Its own solves need a linear form; a <see cref="Trace"/> takes
/// any.
/// </summary>
internal sealed class ForwardModel
{
    /// <summary>The values that the fields of one march may hold.</summary>
    private const double MostValuesAtOnce = 6e7;

    private readonly CancellableLazy<Stepper> _stepper = new();
    private readonly CancellableLazy<double[]> _knownField = new();

    /// <param name="problem">With all its unknowns listed.</param>
    /// <param name="sensors">Takes a level's nodes to the places that are read.</param>
    /// <param name="substeps">The steps from one time level to the next.</param>
    /// <param name="conductance">That of its <see cref="DiscretePart"/>.</param>
    /// <param name="cancellation">Stops the assembly.</param>
    public ForwardModel(InputProblem problem, SparseMatrix sensors, int substeps, double conductance, CancellationToken cancellation)
    {
        var equation = problem.Closed();
        (Problem, Sensors, Substeps, Form) = (problem, sensors, substeps, new WeakForm(equation, cancellation));
        Known = new RightHandSide(Space, equation, CancellationToken.None) { Upwinding = Form.Upwinding };
        var isTaken = Space.Touched(problem.Equation.Conditions.OfType<ValueCondition>().SelectMany(value => value.Facets));
        Inputs = [.. problem.Unknowns.Select(unknown => MapOf(unknown, isTaken))];
        Conductance = conductance;
        Probes = new ProbeRows(this, equation, cancellation);
    }

    private ForwardModel(ForwardModel model, WeakForm form, CancellationToken cancellation)
    {
        (Problem, Sensors, Substeps, Form, Known, Inputs) = (model.Problem, model.Sensors, model.Substeps, form, model.Known, model.Inputs);
        Conductance = model.Conductance;
        Probes = new ProbeRows(this, Problem.Closed(), cancellation);
    }

    public InputProblem Problem { get; }

    public double Conductance { get; }

    public SparseMatrix Sensors { get; }

    public int Substeps { get; }

    public WeakForm Form { get; }

    /// <summary>What drives the equation when every unknown is 0.</summary>
    public RightHandSide Known { get; }

    public InputMap[] Inputs { get; }

    public ProbeRows Probes { get; }

    public P1Space Space => Form.Space;

    public TimeGrid? Time => Problem.Equation.Time;

    public int Levels => (Time?.Steps ?? 0) + 1;

    /// <summary>How many fields to find in one march.</summary>
    public int Batch => BatchOf((double)Space.Size * Levels);

    public long Bytes =>
        Space.Bytes + (3 * Form.Matrix.Bytes) + (_stepper.IfBuilt?.System.Bytes ?? 0) + (8L * (_knownField.IfBuilt?.Length ?? 0));

    /// <summary><see cref="Batch"/> for fields of so many values.</summary>
    public static int BatchOf(double values) => (int)Math.Clamp(MostValuesAtOnce / values, 1, Panel.Width);

    /// <summary>A row of an unknown's values.</summary>
    public static Span<double> AtLevel(DenseMatrix values, int level) => values[Math.Min(level, values.Rows - 1)];

    /// <summary>The values of some levels at the first nodes of each, which are those of a coarser mesh.</summary>
    public static double[] Restrict(double[] values, int levels, int nodes)
    {
        var kept = new double[levels * nodes];
        for (var level = 0; level < levels; level++)
            values.AsSpan(level * (values.Length / levels), nodes).CopyTo(kept.AsSpan(level * nodes));
        return kept;
    }

    /// <summary>The same with a linearised form.</summary>
    public ForwardModel With(WeakForm form, CancellationToken cancellation) => new(this, form, cancellation);

    /// <summary>Every unknown at 0.</summary>
    public DenseMatrix[] NoInputs() =>
        [.. Inputs.Zip(Problem.Unknowns, (map, unknown) => new DenseMatrix(unknown.Changes(Time) ? Levels : 1, map.Nodes.Length))];

    public Stepper Stepper(CancellationToken cancellation) =>
        _stepper.Get(token => new Stepper(Form, Known.Imposed, Time, Substeps, token), cancellation);

    /// <summary>u when every unknown is 0. It must not be changed.</summary>
    public double[] KnownField(CancellationToken cancellation) =>
        _knownField.Get(token => Whole(March(1, Known.Start(), Known.ForcingAt, token))[0], cancellation);

    /// <summary>u for some values of the unknowns. Known data that change are costly to integrate, so their field is kept.</summary>
    public double[] Field(DenseMatrix[] inputs, CancellationToken cancellation)
    {
        if (Known.IsSteady)
        {
            var start = Vectors.Mix(1, Known.Start(), 1, Sum([inputs], 0, map => map.Start));
            return Whole(Respond(1, start, level => Known.ForcingAt(0).Plus(ForcingOf([inputs], level)), cancellation))[0];
        }

        var field = Whole(Respond([inputs], cancellation))[0];
        Vectors.AddScaled(field, 1, KnownField(cancellation));
        return field;
    }

    /// <summary>What each of up to a panel of sets of values adds to u, level by level. The next level overwrites the slices.</summary>
    public IEnumerable<double[][]> Respond(DenseMatrix[][] inputs, CancellationToken cancellation) =>
        Respond(inputs.Length, Sum(inputs, 0, map => map.Start), level => ForcingOf(inputs, level), cancellation);

    /// <summary>The same for so many forcings, in <see cref="Lanes"/>, that are linear between the levels.</summary>
    public IEnumerable<double[][]> Respond(int count, double[] start, Func<int, Forcing> atLevel, CancellationToken cancellation) =>
        March(count, start, Equations.Stepper.Between(Time, atLevel), cancellation);

    /// <summary>The fields that some slices make up.</summary>
    public double[][] Whole(IEnumerable<double[][]> levels)
    {
        double[][] fields = [];
        foreach (var (level, slices) in levels.Index())
        {
            fields = level > 0 ? fields : Array.ConvertAll(slices, _ => GC.AllocateUninitializedArray<double>(Levels * Space.Size));
            for (var i = 0; i < fields.Length; i++)
                slices[i].CopyTo(fields[i], level * Space.Size);
        }

        return fields;
    }

    /// <summary>Room for so many fields at one level.</summary>
    public double[][] Slices(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[Space.Size])];

    public Forcing ForcingOf(DenseMatrix[][] inputs, int level) =>
        new(Sum(inputs, level, map => map.Load), Known.Imposed.Length == 0 ? null : Sum(inputs, level, map => map.Value));

    /// <summary>Σ map × values over the unknowns at one level, with each set of values in one of the <see cref="Lanes"/>.</summary>
    public double[] Sum(DenseMatrix[][] inputs, int level, Func<InputMap, SparseMatrix> map)
    {
        var sum = new double[Space.Size * Lanes.For(inputs.Length)];
        for (var k = 0; k < Inputs.Length; k++)
        {
            if (map(Inputs[k]) is { Values.Length: > 0 } matrix)
                Lanes.AddProduct(sum, matrix, Lanes.Join(Array.ConvertAll(inputs, one => AtLevel(one[k], level).ToArray())));
        }

        return sum;
    }

    /// <summary>A field at every sensor and level, the sensor running fastest.</summary>
    public double[] AtSensors(double[] field)
    {
        var values = new double[Levels * Sensors.RowCount];
        for (var level = 0; level < Levels; level++)
            Sensors.Multiply(field.AsSpan(level * Space.Size), values.AsSpan(level * Sensors.RowCount));
        return values;
    }

    private IEnumerable<double[][]> March(int count, double[] start, Func<double, Forcing> forcingAt, CancellationToken cancellation)
    {
        var slices = Slices(count);
        return Stepper(cancellation).March(start, forcingAt, cancellation).Select(u => Lanes.Split(u, slices));
    }

    /// <param name="unknown">The unknown.</param>
    /// <param name="isTaken">The nodes whose values are known, or are those of an earlier unknown.</param>
    private InputMap MapOf(Unknown unknown, bool[] isTaken)
    {
        int[] nodes = unknown.Kind switch
        {
            UnknownKind.Initial => [.. Indices.All(Space.Size).Except(Known.Imposed)],
            UnknownKind.Value => Array.FindAll(Space.NodesOf(unknown.Place), node => !isTaken[node]),
            _ => Space.NodesOf(unknown.Place),
        };
        var (picks, none) = (SparseMatrix.Selection(nodes, Space.Size).Transpose(), new SparseBuilder(Space.Size, nodes.Length, 0).Build());
        if (unknown.Kind == UnknownKind.Value)
            Array.ForEach(nodes, node => isTaken[node] = true);
        if (unknown.Kind is UnknownKind.Initial or UnknownKind.Value)
            return new InputMap(nodes, none, unknown.Kind == UnknownKind.Value ? picks : none, picks);

        var own = unknown.Place.ToHashSet();
        var load = unknown.Kind == UnknownKind.Source && Form.Upwinding is not null
            ? Form.Holding([.. Space.Mesh.Cells.Select(cell => own.Contains(cell) ? 1 : 0)])
            : Forms.Mass(Space, unknown.Place);
        return new InputMap(nodes, load.Times(picks), none, none);
    }
}
