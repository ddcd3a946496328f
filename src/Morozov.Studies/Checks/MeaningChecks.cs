using Morozov.Numerics.Mixed;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>Refuses settings that have no meaning together, and remarks on those that may surprise. Needs no mesh.</summary>
internal sealed class MeaningChecks(CheckContext context, int replicates)
{
    private readonly Combination _values = context.Values;
    private readonly HashSet<string> _remarked = [];

    public void Check(Scenario scenario)
    {
        RefuseProjectors(scenario);
        if (scenario.DataFile is null)
            RefuseNoise(scenario);
        RefuseRules(scenario);
        Remark(scenario);
    }

    private static bool IsPapers(Scenario scenario) => scenario is { HasPapersEquation: true, HasSensors: false };

    private void RefuseProjectors(Scenario scenario)
    {
        if (!scenario.Has(MethodKeys.Modes))
            return;
        var setting = MethodKeys.HasModes(scenario.Get(MethodKeys.Projector)) ? MethodKeys.Projector : MethodKeys.Constraint;
        if (scenario.Problem != ProblemKind.Laplace)
            throw Clash(setting, DomainKeys.Problem, "it is defined for laplace only. Use mean or none");
        if (!IsPapers(scenario))
            throw OnlyForPaper(setting, "Use mean or none.");
    }

    private void RefuseNoise(Scenario scenario)
    {
        var model = scenario.Get(DataKeys.Model);
        if (model == NoiseModel.Split && scenario.Problem == ProblemKind.Cauchy)
            throw Clash(DataKeys.Model, DomainKeys.Problem, "no Cauchy data are orthogonal to the operator's range. Use another model");
        if (model == NoiseModel.Split && !IsPapers(scenario))
            throw OnlyForPaper(DataKeys.Model, "Use another model.");
        var cause = scenario.HasSensors ? "domain.sensors" : scenario.Has(DataKeys.NoiseSigma) ? "noise.sigma" : null;
        Setting? fieldWide = model is NoiseModel.Correlated or NoiseModel.Split ? DataKeys.Model
            : scenario.Get(DataKeys.Scale) == NoiseScale.WholeDomain ? DataKeys.Scale : null;
        if (cause is not null && fieldWide is not null)
        {
            throw new SettingException(
                $"{fieldWide.Key} '{_values.LabelOf(fieldWide)}' has no meaning with {cause}, whose noise is drawn for each reading by "
                + "itself. Remove it.",
                fieldWide);
        }

        if (!scenario.HasPapersEquation && !scenario.IsTwin && !_values.Has(EquationKeys.Solution))
        {
            throw new SettingException(
                "The study has an equation of its own, but nothing to observe. Give measurements as data.file, conditions for what is "
                + "unknown as truth.boundary, or an exact solution as solution.");
        }
    }

    private void RefuseRules(Scenario scenario)
    {
        if (scenario.Get(MethodKeys.Method) != MethodKind.Auto && scenario.Rule != RuleKind.Morozov)
            throw Clash(MethodKeys.Method, MethodKeys.Rule, "the dual methods find Morozov's solution. Use method: auto");
        if (scenario.Rule == RuleKind.Oracle && !scenario.Has(EquationKeys.Solution) && !scenario.IsTwin
            && !scenario.Has(DataKeys.TruthFile) && !scenario.Has(OperatorKeys.Exact))
        {
            var keys = scenario.Problem == ProblemKind.Operator ? OperatorKeys.Exact.Key : "solution or truth";
            throw new SettingException($"rule 'oracle' needs the exact solution. Give {keys}, or choose another rule.", MethodKeys.Rule);
        }

        if (scenario.Rule == RuleKind.Fixed && !scenario.Has(MethodKeys.Epsilon))
            throw new SettingException("rule 'fixed' needs epsilon. Add, for example, epsilon: 1e-4.", MethodKeys.Rule);
        if (scenario.Curve is { Points: > 1 } curve && curve.From >= curve.To)
        {
            throw new SettingException(
                $"curve.from is {_values.LabelOf(MethodKeys.CurveFrom)}, but must be below curve.to, which is "
                + $"{_values.LabelOf(MethodKeys.CurveTo)}.",
                MethodKeys.CurveFrom, MethodKeys.CurveTo);
        }
    }

    private SettingException OnlyForPaper(Setting setting, string remedy) => new(
        $"{setting.Key} '{_values.LabelOf(setting)}' is defined for the paper's problems only, with no sensors, coefficients or known "
        + $"boundaries. {remedy}",
        setting);

    private SettingException Clash(Setting setting, Setting other, string reason)
    {
        var (label, otherLabel) = (_values.LabelOf(setting), _values.LabelOf(other));
        var exclusion = _values.Varies(setting) && _values.Varies(other)
            ? $", or add exclude: [{{{other.Key}: {otherLabel}, {setting.Key}: {label}}}]"
            : "";
        return new SettingException(
            $"{setting.Key} '{label}' has no meaning with {other.Key} '{otherLabel}': {reason}{exclusion}.", setting);
    }

    private void Remark(Scenario scenario)
    {
        if (scenario.Get(MethodKeys.Projector) == ProjectorKind.Natural)
        {
            Once(MethodKeys.Projector, "The natural projector is not admissible: its range is not inside the operator's, " +
                "so the convergence theorem does not cover it. The admissible projector is covered.");
        }

        if (scenario.Get(DataKeys.Model) == NoiseModel.Split && replicates > 1)
            Once(DataKeys.Replicates, "Split noise is not random, so its replicates are all the same.");
        if (Array.Find(DataKeys.NoiseSizes, scenario.Has) is not { } size)
            return;

        if (size.Leaf == "level" && scenario.Get(size) >= 1 && _values.LabelOf(size) is [.., not '%'])
            Once(size, "A level of 1 or more is noise as large as the data. For five per cent, write 5% or 0.05.");
        if (scenario.Get(size) == 0 && scenario.Rule == RuleKind.Morozov)
        {
            Once(size, "With no noise, Morozov's equation has no root, so those scenarios end as below-floor. " +
                "To solve with exact data, use rule: fixed.");
        }
    }

    private void Once(Setting setting, string notice)
    {
        if (_remarked.Add(setting.Key))
            context.Remark(setting.Key, notice, setting);
    }
}
