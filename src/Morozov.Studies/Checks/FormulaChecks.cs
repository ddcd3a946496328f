using Morozov.Studies.Domains;
using Morozov.Studies.Formulas;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>Refuses formulas that cannot be evaluated on their domain, and remarks on a solution that does not solve its problem.</summary>
internal sealed class FormulaChecks(Combination values, StudyFiles files, NoticeList notices)
{
    private const string Topic = "solutions that do not solve their problem";

    /// <summary>Beyond this, sums of squares could overflow.</summary>
    private const double Largest = 1e100;

    /// <summary>Bounds the work on a large mesh with many time steps.</summary>
    private const int MaxTimes = 64;

    private readonly HashSet<Subject> _seen = [];
    private readonly Dictionary<Geometry, Probes> _probesOf = [];
    private Subject? _latest;

    public void Check(Scenario scenario)
    {
        var geometry = new Geometry(scenario.Problem == ProblemKind.Cauchy, scenario.Domain.Mesh, scenario.Domain.Observed);
        var subject = new Subject(geometry, scenario.Time, scenario.Solution, scenario.Source, scenario.Flux);
        if (subject == _latest)
            return;

        _latest = subject;
        if (!_seen.Add(subject))
            return;

        if (!_probesOf.TryGetValue(geometry, out var probes))
        {
            _probesOf[geometry] = probes = geometry.Mesh is null
                ? Probes.OfSquare(geometry.Observed)
                : Probes.OfMesh(DomainBuilder.Build(scenario.Problem, scenario.Domain, files.Opened, CancellationToken.None));
        }

        var solution = Finite(Keys.Solution, scenario.Solution, probes.Everywhere, scenario);
        var source = Finite(Keys.Source, scenario.Source, probes.Everywhere, scenario);
        var flux = Finite(Keys.Flux, scenario.Flux, [.. probes.Observed.Select(point => point.At)], scenario);
        if (solution is null || notices.IsFull(Topic))
            return;

        if (!Residuals.MeetsEquation(solution, source, probes, scenario.Time?.End))
            Warn(solution, DescribeEquation(scenario), $"Correct it, or give the {(source is null ? "" : "right ")}source");
        if (!Residuals.MeetsFlux(solution, flux, probes))
        {
            var condition = $"breaks the Cauchy problem's flux condition: its normal derivative is not {flux?.Text ?? "0"} " +
                $"on the observed boundary {Wording.Quote(scenario.Domain.Observed ?? "")}";
            Warn(solution, condition, $"Observe another boundary, or give the {(flux is null ? "" : "right ")}flux");
        }
    }

    private static string DescribeEquation(Scenario scenario) => (scenario.Time, scenario.Source) switch
    {
        (null, null) => "is not harmonic: Δu is not 0",
        (null, var source) => $"is not harmonic up to its source: -Δu is not {Wording.Quote(source)}",
        (_, null) => "is not caloric: it does not solve the heat equation ∂u/∂t - Δu = 0",
        (_, var source) => $"is not caloric up to its source: ∂u/∂t - Δu is not {Wording.Quote(source)}",
    };

    private void Warn(Formula solution, string fault, string remedy) => notices.Add(Topic, values.PlaceOf(Keys.Solution).Notice(
        $"Warning: the solution {Wording.Quote(solution.Text)} {fault}. The errors will not fall to 0 with the noise. {remedy}."));

    private Formula? Finite(Setting setting, string? text, Point[] points, Scenario scenario)
    {
        if (text is null)
            return null;

        var formula = Formula.Parse(text);
        var subject = $"{setting.Key} {Wording.Quote(text)}";
        if (formula.UsesTime && scenario.Time is null)
        {
            throw values.PlaceOf(setting).Error(
                $"{subject} uses t, but {scenario.Problem.ToName()} is steady. Remove t, or use problem: heat.");
        }

        var times = formula.UsesTime ? (scenario.Time! with { Steps = Math.Min(scenario.Time.Steps, MaxTimes) }).Times() : [0];
        foreach (var t in times)
        {
            foreach (var (x, y) in points)
            {
                var value = formula.Evaluate(x, y, t);
                if (Math.Abs(value) <= Largest)
                    continue;

                var at = $"x = {x:G6}, y = {y:G6}{(formula.UsesTime ? $", t = {t:G6}" : "")}";
                throw values.PlaceOf(setting).Error(double.IsFinite(value)
                    ? $"{subject} is {Numbers.Format(value)} at {at}, beyond the limit of {Numbers.Format(Largest)}. Scale it down."
                    : $"{subject} is not finite at {at}. It needs a value everywhere in the domain, the boundary included.");
            }
        }

        return formula;
    }

    private readonly record struct Geometry(bool IsCauchy, string? Mesh, string? Observed);

    private readonly record struct Subject(Geometry Geometry, TimeSpec? Time, string? Solution, string? Source, string? Flux);
}
