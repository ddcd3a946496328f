using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Text;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulas;
using Morozov.Studies.Formulations.Mixed;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Operators;

/// <summary>The matrices and vectors of a scenario with its own operator, in the terms of the numerics. A fault names its file.</summary>
internal sealed class OperatorFiles(Scenario scenario, IReadOnlyList<InputFile> files)
{
    private static readonly Dictionary<string, Setting<string>> BySymbol = new()
    {
        ["C"] = OperatorKeys.Observation,
        ["B"] = OperatorKeys.Equation,
        ["V"] = OperatorKeys.SolutionNorm,
        ["M"] = OperatorKeys.EquationNorm,
        ["O"] = OperatorKeys.ObservationNorm,
        ["E"] = OperatorKeys.ErrorNorm,
    };

    public Matrix<double> C => Matrix(OperatorKeys.Observation)!;

    public int Equations => Matrix(OperatorKeys.Equation)?.RowCount ?? 0;

    /// <summary>Completes "one for each …".</summary>
    private string Unknown => $"column of {FileOf(OperatorKeys.Observation).Name}";

    public static Matrix<double> Read(InputFile file) => file.Remember(file.Name, () => MatrixMarket.Read(file.Content, file.Name));

    public static MeshSize SizeOf(Discretisation problem) =>
        new(problem.Size, Dimension: 1)
        {
            Bytes = MemoryModel.Peak(ProblemSize.Of(problem)),
            Time = TimeModel.Of(ProblemSize.Of(problem)),
        };

    public MeshSize Size() =>
        FileOf(OperatorKeys.Observation).Remember(scenario.OperatorSettings(), () => SizeOf(Discretise(CancellationToken.None)));

    public InputFile FileOf(Setting<string> setting) => files.WithHash(scenario.Get(setting), setting);

    public Discretisation Discretise(CancellationToken cancellation)
    {
        if (C.ColumnCount < 2)
            throw Fault(OperatorKeys.Observation, "C has one column, but needs one for each unknown, and two or more. Transpose it.");
        try
        {
            return new Discretisation(
                C, Matrix(OperatorKeys.Equation), Matrix(OperatorKeys.SolutionNorm), Matrix(OperatorKeys.EquationNorm),
                Matrix(OperatorKeys.ObservationNorm), Matrix(OperatorKeys.ErrorNorm), Imposed().Keys, cancellation);
        }
        catch (MatrixException error)
        {
            throw Fault(scenario.Has(BySymbol[error.Symbol]) ? BySymbol[error.Symbol] : OperatorKeys.Observation, error.Problem);
        }
    }

    public KnownValues Known() => new()
    {
        Load = Vector(OperatorKeys.Load, Equations, "row of B"),
        Exact = Vector(OperatorKeys.Exact, C.ColumnCount, Unknown),
        PriorIsMean = MixedKeys.PriorIsMean(scenario),
        Prior = Vector(OperatorKeys.Prior, C.ColumnCount, Unknown) ?? ConstantPrior(),
        Given = [.. Imposed().Values],
        ProbeWeights = [.. scenario.NamesOf(DataKeys.Probes.Settings).Select(Weights)],
    };

    private Matrix<double>? Matrix(Setting<string> setting) =>
        scenario.Find(setting) is null ? null : SettingException.Blame(() => Read(FileOf(setting)), setting);

    private double[]? Vector(Setting<string> setting, int length, string each) => Matrix(setting) switch
    {
        null => null,
        var vector when (vector.RowCount, vector.ColumnCount) == (length, 1) || (vector.RowCount, vector.ColumnCount) == (1, length) =>
            vector.ToColumnMajorArray(),
        var other => throw Fault(
            setting, $"{setting.Key} is {other.RowCount} × {other.ColumnCount}, but must be {length} × 1, with a value for each {each}."),
    };

    private double[]? ConstantPrior()
    {
        if (scenario.Find(MixedKeys.Prior) is not ({ } text and not MixedKeys.MeanPrior))
            return null;
        return Formula.Parse(text) is { Dimension: 0, UsesTime: false } formula && formula.Evaluate(default(Position), 0) is var value
            && double.IsFinite(value)
            ? [.. Enumerable.Repeat(value, C.ColumnCount)]
            : throw new SettingException(
                $"prior is {Wording.Quote(text)}, but an operator's unknowns have no places. Give a number, mean, or operator.prior.",
                MixedKeys.Prior);
    }

    /// <summary>The value of each imposed unknown, counted from 0.</summary>
    private SortedDictionary<int, double> Imposed()
    {
        var (imposed, setting) = (new SortedDictionary<int, double>(), OperatorKeys.Imposed);
        if (Matrix(setting) is not { } rows)
            return imposed;
        if (rows.ColumnCount != 2)
            throw Fault(setting, $"{setting.Key} has {Wording.Count(rows.ColumnCount, "column")}, but needs two: an index, and its value.");
        for (var row = 0; row < rows.RowCount; row++)
        {
            var (index, value) = (rows[row, 0], rows[row, 1]);
            if (!double.IsInteger(index) || index < 1 || index > C.ColumnCount)
                throw Fault(setting, $"row {row + 1} has the index {Numbers.Format(index)}, but must have one from 1 to {C.ColumnCount}.");
            if (!imposed.TryAdd((int)index - 1, value) && imposed[(int)index - 1] != value)
                throw Fault(setting, $"row {row + 1} gives the unknown {index} a second value. Keep one.");
        }

        return imposed.Count < C.ColumnCount ? imposed : throw Fault(setting, "every unknown is imposed. Leave some to reconstruct.");
    }

    private double[] Weights(string probe)
    {
        var (index, file) = (DataKeys.Probes.Index.For(probe), DataKeys.Probes.Weights.For(probe));
        if (scenario.MeaningOf(index) is not long place)
            return Vector(file, C.ColumnCount, Unknown)!;
        if (scenario.Find(file) is not null)
            throw new SettingException($"The probe {Wording.Quote(probe)} is of two kinds. Give each its own name.", file);
        if (place > C.ColumnCount)
            throw new SettingException($"{index.Key} is {place}, but the unknowns run from 1 to {C.ColumnCount}.", index);
        var weights = new double[C.ColumnCount];
        weights[place - 1] = 1;
        return weights;
    }

    private SettingException Fault(Setting<string> setting, string problem) => new(problem, FileOf(setting).Name, [setting]);
}
