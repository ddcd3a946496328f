namespace Morozov.Studies.Settings;

/// <summary>A user's own linear problem, as Matrix Market files, in place of a problem and a domain.</summary>
internal static class OperatorKeys
{
    private static readonly Scope WithEquation = new("with operator.equation", values => values.Has(Equation!));

    public static readonly Setting<string> Observation = new("operator.observation", new FileKind(), null,
        "The matrix C of your own problem, with a row for each reading and a column for each unknown.")
    { Changes = Stage.Operator, IsRequired = true };

    public static readonly Setting<string> Equation = File("equation", Stage.Operator, "The matrix B of the equation Bu = load.");

    public static readonly Setting<string> Load = File(
        "load", Stage.Known, "The equation's right-hand side. The default is 0.", WithEquation);

    public static readonly Setting<string> SolutionNorm = File(
        "solution_norm", Stage.Operator, "The matrix V of the penalty uᵀVu. The default is the identity.");

    public static readonly Setting<string> EquationNorm = File(
        "equation_norm", Stage.Operator, "The matrix M: the equation's misfit r counts as rᵀM⁻¹r. The default is the identity.",
        WithEquation);

    public static readonly Setting<string> ObservationNorm = File(
        "observation_norm", Stage.Operator, "The matrix O: the readings' misfit r counts as rᵀOr. The default is the identity.");

    public static readonly Setting<string> Exact = File("exact", Stage.Known, "The true u, for synthetic readings and for errors.");

    public static readonly Setting<string> ErrorNorm = File(
        "error_norm", Stage.Operator, "The matrix in whose norm error_h1 is measured. The default is V.",
        new("with operator.exact", values => values.Has(Exact)));

    public static readonly Setting<string> Prior = File("prior", Stage.Known, "The vector u₀ toward which epsilon pulls.");

    public static readonly Setting<string> Imposed = File(
        "imposed", Stage.Operator, "Entries of u that are known: a row for each, with its index from 1 and its value.");

    /// <summary>Whether a setting has a meaning without a mesh.</summary>
    public static bool Takes(Setting setting) => setting.Declaration.Path is
        ["name" or "problem" or "operator" or "prior" or "projector" or "constraint" or "rule" or "tau" or "epsilon" or "method", ..]
        or ["formulation"] or ["curve", _]
        or ["noise", "level" or "delta" or "sigma" or "model" or "seed" or "replicates"]
        or ["data", "file" or "delta" or "level" or "sigma" or "column" or "columns" or "sheet"]
        or ["probes", _, "index" or "weights"];

    private static Setting<string> File(string leaf, Stage stage, string description, Scope? scope = null) =>
        new($"operator.{leaf}", new FileKind(), null, description) { Changes = stage, Scope = scope };
}
