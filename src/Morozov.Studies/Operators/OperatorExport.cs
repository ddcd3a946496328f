using System.Globalization;
using System.IO.Compression;
using System.Text;
using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Numerics.Text;
using Morozov.Studies.Formulations.Mixed;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Operators;

/// <summary>One realisation as a study with its own operator: its matrices, its readings, and a study file that gives its result.</summary>
public sealed class OperatorExport
{
    public const string StudyFile = "study.yaml";

    private const string DataFile = "data.csv";

    /// <summary>At some 35 bytes each, more entries would pass the limit on a study's files.</summary>
    private const int MostEntries = 7_000_000;

    private readonly List<(string Name, Action<Stream> Write)> _files = [];
    private readonly StringBuilder _study = new();

    internal OperatorExport(
        string study, Scenario scenario, int replicate, Discretisation problem, KnownValues known, Reconstruction result)
    {
        var name = $"{string.Concat(study.EnumerateRunes().Take((StudyLimits.NameLength / 2) - 5))}-matrices";
        Describe(scenario, replicate, problem, result.Outcome);
        _study.Append(CultureInfo.InvariantCulture, $"name: '{name.Replace("'", "''", StringComparison.Ordinal)}'\noperator:\n");
        AddOperator(problem, known);
        var delta = result.Outcome.Delta is { } norm ? $", delta: {Numbers.Format(norm)}" : "";
        _study.Append(CultureInfo.InvariantCulture, $"data: {{file: {DataFile}{delta}}}\n");
        AddMethod(scenario, known);
        AddText(DataFile, $"value\n{string.Concat(result.Readings.Select(reading => FormattableString.Invariant($"{reading:E16}\n")))}");
        AddText(StudyFile, _study.ToString());
    }

    public static IEnumerable<string> PossibleFiles =>
        [StudyFile, DataFile, .. Keys.All.Where(setting => setting.Path[0] == "operator").Select(setting => $"{setting.Leaf}.mtx")];

    /// <summary>The study file comes last.</summary>
    public IReadOnlyList<(string Name, Action<Stream> Write)> Files => _files;

    /// <summary>Writes all files as one zip archive.</summary>
    public void Zip(Stream output)
    {
        using var archive = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var (name, write) in _files)
        {
            using var entry = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
            write(entry);
        }
    }

    /// <summary>Refuses a scenario whose result no study of matrices could give.</summary>
    internal static void Check(Scenario scenario)
    {
        var cause = MixedKeys.HasModes(scenario.Options.Projector) ? $"projector: {scenario.Options.Projector.ToName()}"
            : scenario.Noise?.Model == NoiseModel.Split ? "noise.model: split"
            : scenario.Rule == RuleKind.Oracle && scenario.Has(DataKeys.TruthFile) ? "rule: oracle with truth.file"
            : null;
        if (cause is not null)
            throw new InputException($"The scenario has {cause}, which needs its mesh, so no matrices give its result. Choose another.");
    }

    private static Matrix<double>? Column(double[]? values) => values is null ? null : Matrix<double>.Build.Dense(values.Length, 1, values);

    private static long Entries(Matrix<double> matrix) => matrix.EnumerateIndexed(Zeros.AllowSkip).LongCount();

    private void Describe(Scenario scenario, int replicate, Discretisation problem, Outcome outcome)
    {
        var found = outcome.Epsilon is { } epsilon
            ? $"ε = {Numbers.Format(epsilon)} and the discrepancy {Numbers.Format(outcome.Discrepancy!.Value)}"
            : $"the status {outcome.Status.ToName()}";
        _study.Append(CultureInfo.InvariantCulture, $"# Replicate {replicate} of the scenario {scenario.Id()}, which has\n# {found}.\n");
        if (problem.Unit != 1)
            _study.Append("# The norms are scaled so that δ keeps its unit, which multiplies solution_norm by ")
                .Append(Numbers.Format(problem.Unit)).Append(".\n");
        if (scenario.Problem != ProblemKind.Operator)
            _study.Append("# The unknowns are the rows of `morozov field --format csv`, in order.\n");
    }

    /// <summary>The whole functional is multiplied by the square of the unit of δ, which leaves u and ε as they are.</summary>
    private void AddOperator(Discretisation problem, KnownValues known)
    {
        var (squared, b) = (problem.Unit * problem.Unit, problem.B);
        var errorNorm = known.Exact is null ? null : problem.E ?? (squared == 1 ? null : problem.V);
        var imposed = problem.Given.IsEmpty ? null
            : Matrix<double>.Build.DenseOfColumnArrays([.. problem.Given.Select(unknown => unknown + 1.0)], known.Given);
        (Setting Key, Matrix<double>? Matrix)[] parts =
        [
            (OperatorKeys.Observation, problem.C),
            (OperatorKeys.ObservationNorm, squared * problem.O),
            (OperatorKeys.Equation, b.RowCount == 0 ? null : b),
            (OperatorKeys.EquationNorm, b.RowCount == 0 ? null : problem.M / squared),
            (OperatorKeys.Load, b.RowCount == 0 ? null : Column(known.Load)),
            (OperatorKeys.SolutionNorm, squared * problem.V),
            (OperatorKeys.Imposed, imposed),
            (OperatorKeys.Prior, Column(known.Prior)),
            (OperatorKeys.Exact, Column(known.Exact)),
            (OperatorKeys.ErrorNorm, errorNorm),
        ];
        if (parts.Sum(part => part.Matrix is null ? 0 : Entries(part.Matrix)) is > MostEntries and var entries)
            throw new InputException($"The matrices have {entries:N0} entries; the limit is {MostEntries:N0}. Use a coarser mesh.");
        foreach (var (key, matrix) in parts.Where(part => part.Matrix is not null))
        {
            _study.Append(CultureInfo.InvariantCulture, $"  {key.Leaf}: {key.Leaf}.mtx\n");
            _files.Add(($"{key.Leaf}.mtx", output => MatrixMarket.Write(matrix!, output)));
        }
    }

    private void AddMethod(Scenario scenario, KnownValues known)
    {
        var (options, curve, range) = (scenario.Options, scenario.Curve, MethodKeys.CurveTo.Kind.Range!);

        // Ends that no study could state were set by the operator's scale, and will be again.
        var ends = curve.From < range.Min || curve.To > range.Max ? ""
            : $"from: {Numbers.Format(curve.From)}, {(curve.Points > 1 ? $"to: {Numbers.Format(curve.To)}, " : "")}";
        string?[] lines =
        [
            known.PriorIsMean ? "prior: mean" : null,
            $"projector: {options.Projector.ToName()}",
            options.Constraint == ProjectorKind.Mean ? "constraint: mean" : null,
            $"rule: {options.Rule.ToName()}",
            options.Rule == RuleKind.Morozov ? $"tau: {Numbers.Format(options.Tau)}\nmethod: {options.Method.ToName()}" : null,
            options.Epsilon is { } epsilon ? $"epsilon: {Numbers.Format(epsilon)}" : null,
            $"curve: {{{ends}points: {curve.Points}}}",
        ];
        _study.AppendJoin('\n', lines.OfType<string>()).Append('\n');
    }

    private void AddText(string name, string text) => _files.Add((name, output => output.Write(Encoding.UTF8.GetBytes(text))));
}
