using System.Runtime.CompilerServices;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Formulas;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>
/// Refuses formulas that cannot be evaluated where they are used, and remarks on a solution that does not solve its problem.
/// </summary>
internal sealed class FormulaChecks(CheckContext context)
{
    private const string Topic = "solutions that do not solve their problem";

    /// <summary>Beyond this, sums of squares could overflow.</summary>
    private const double Largest = 1e100;

    /// <summary>Bounds the work on a large mesh with many time steps.</summary>
    private const int MaxTimes = 64;

    private readonly ConditionalWeakTable<SimplexMesh, HashSet<(Setting, string, TimeGrid?, int)>> _tried = [];

    public void Check(Scenario scenario, PosedProblem posed)
    {
        var mesh = posed.Equation.Mesh;
        foreach (var (setting, field, where) in posed.Fields.Made.Where(made => made.Setting.Kind is FormulaKind && made.Field.IsLinear))
        {
            var text = scenario.Get(setting);
            var isFineConstant = Numbers.TryParse(text, out var constant) && IsAcceptable(setting, constant);
            if (!isFineConstant && _tried.GetOrCreateValue(mesh).Add((setting, text, scenario.Time, where.Count)))
                Try(setting, text, field, mesh, where, scenario.Time);
        }

        if (posed.Exact is not null && !context.Notices.IsFull(Topic))
            RemarkOnSolution(scenario, posed);
    }

    private static bool IsAcceptable(Setting setting, double value) =>
        Math.Abs(value) <= Largest && setting.Kind.Range!.Broken(value) is null;

    private static void Try(Setting setting, string text, Field field, SimplexMesh mesh, IReadOnlyList<Simplex> where, TimeGrid? time)
    {
        var usesTime = Formula.Parse(text).UsesTime;
        var times = usesTime ? new TimeGrid(time!.End, Math.Min(time.Steps, MaxTimes)).Times() : [0];
        // Coefficients are taken at centres, and a flux is integrated inside its facets, so a jump or a pole at a node does no harm.
        var isAtCentres = setting.Path[0] is "equation" or "contact" || setting.Leaf is "transfer" or "emissivity" or "flux";
        List<Position> places = isAtCentres ? [.. where.Select(mesh.Centre)]
            : where.Count == mesh.CellCount && where[0].Count > mesh.Dimension ? [.. mesh.Nodes]
            : [.. where.SelectMany(simplex => simplex.ToArray()).Distinct().Select(node => mesh.Nodes[node])];
        foreach (var t in times)
        {
            foreach (var place in places.Where(place => !IsAcceptable(setting, field.At(place, t))))
            {
                var (subject, value) = ($"{setting.Key} {Wording.Quote(text)}", field.At(place, t));
                var at = string.Join(", ", Enumerable.Range(0, mesh.Dimension).Select(axis => $"{"xyz"[axis]} = {place[axis]:G6}"))
                    + (usesTime ? $", t = {t:G6}" : "");
                var shown = Numbers.Format(value);
                var fault =
                    !double.IsFinite(value) ? $"is not finite at {at}. It needs a value everywhere in the domain, the boundary included."
                    : Math.Abs(value) > Largest ? $"is {shown} at {at}, beyond the limit of {Numbers.Format(Largest)}. Scale it down."
                    : $"is {value:G6} at {at}, but must be {setting.Kind.Range!.Broken(value)} everywhere.";
                throw new SettingException($"{subject} {fault}", setting);
            }
        }
    }

    private static string DescribeEquation(Scenario scenario) => (scenario.Time, scenario.Find(EquationKeys.Source.Formula)) switch
    {
        _ when scenario.Entries.Any(entry => entry.Setting.Path is ["equation", ..] or ["source", _, ..] or ["domain", "symmetry"]) =>
            "does not solve the study's equation",
        (null, null) => "is not harmonic: Δu is not 0",
        (null, var source) => $"is not harmonic up to its source: -Δu is not {Wording.Quote(source)}",
        (_, null) => "is not caloric: it does not solve the heat equation ∂u/∂t - Δu = 0",
        (_, var source) => $"is not caloric up to its source: ∂u/∂t - Δu is not {Wording.Quote(source)}",
    };

    private void RemarkOnSolution(Scenario scenario, PosedProblem posed)
    {
        var (equation, residuals) = (posed.Equation, new Residuals(posed.Exact!, posed.Equation));
        void Warn(string fault, string remedy) => context.Remark(
            Topic,
            $"Warning: the solution {Wording.Quote(scenario.Get(EquationKeys.Solution))} {fault}. The errors will not fall to 0 with the "
            + $"noise. {remedy}.",
            EquationKeys.Solution);

        if (!residuals.MeetsEquation())
            Warn(DescribeEquation(scenario), $"Correct it, or give the {(equation.Source is null ? "" : "right ")}source");
        if (equation.Initial is { } initial && !residuals.Matches(initial, equation.Mesh.Cells, [0]))
            Warn("does not start from time.initial", "Correct one of them");
        foreach (var conditions in equation.Conditions.GroupBy(condition => condition.Facets).Where(group => !residuals.Meets([.. group])))
        {
            var flux = scenario.Find(EquationKeys.Flux);
            if (scenario.Has(EquationKeys.Boundary) || scenario.Problem != ProblemKind.Cauchy)
            {
                Warn($"breaks the condition on {posed.Groups.Describe(conditions.Key)}", "Correct one of them");
                continue;
            }

            Warn(
                $"breaks the Cauchy problem's flux condition: its normal derivative is not {flux ?? "0"} on the observed boundary "
                + Wording.Quote(scenario.Find(DomainKeys.Observed) ?? ""),
                $"Observe another boundary, or give the {(flux is null ? "" : "right ")}flux");
        }
    }
}
