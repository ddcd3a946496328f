using Morozov.Numerics;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>Refuses settings that have no meaning together, and remarks on those that may surprise. Needs no mesh.</summary>
internal sealed class MeaningChecks(Combination values, int replicates, NoticeList notices)
{
    private readonly HashSet<string> _remarked = [];

    public void Check(Scenario scenario)
    {
        Refuse(scenario);
        Remark(scenario);
    }

    private void Refuse(Scenario scenario)
    {
        if (scenario.Problem != ProblemKind.Laplace && scenario.Modes is not null)
        {
            var setting = ScenarioBuilder.HasModes(scenario.Projector) ? Keys.Projector : Keys.Constraint;
            throw Clash(setting, Keys.Problem, "it is defined for laplace only. Use mean or none");
        }

        if (scenario.Method != MethodKind.Auto && scenario.Rule != RuleKind.Morozov)
            throw Clash(Keys.Method, Keys.Rule, "the dual methods find Morozov's solution. Use method: auto");
        if (scenario is { Problem: ProblemKind.Cauchy, Noise.Model: NoiseModel.Split })
            throw Clash(Keys.Model, Keys.Problem, "no Cauchy data are orthogonal to the operator's range. Use another model");
        if (scenario is { Rule: RuleKind.Oracle, Solution: null })
            throw values.PlaceOf(Keys.Rule).Error("rule 'oracle' needs the exact solution. Give solution, or choose another rule.");
        if (scenario is { Rule: RuleKind.Fixed, Epsilon: null })
            throw values.PlaceOf(Keys.Rule).Error("rule 'fixed' needs epsilon. Add, for example, epsilon: 1e-4.");
        if (scenario.Curve.Points > 1 && scenario.Curve.From >= scenario.Curve.To)
        {
            throw values.PlaceOf(Keys.CurveFrom, Keys.CurveTo).Error(
                $"curve.from is {values.LabelOf(Keys.CurveFrom)}, but must be below curve.to, which is {values.LabelOf(Keys.CurveTo)}.");
        }
    }

    private InputException Clash(Setting setting, Setting other, string reason)
    {
        var (label, otherLabel) = (values.LabelOf(setting), values.LabelOf(other));
        var exclusion = values.Varies(setting) && values.Varies(other)
            ? $", or add exclude: [{{{other.Key}: {otherLabel}, {setting.Key}: {label}}}]"
            : "";
        return values.PlaceOf(setting).Error(
            $"{setting.Key} '{label}' has no meaning with {other.Key} '{otherLabel}': {reason}{exclusion}.");
    }

    private void Remark(Scenario scenario)
    {
        if (scenario.Projector == ProjectorKind.Natural)
        {
            Once(Keys.Projector, "The natural projector is not admissible: its range is not inside the operator's, " +
                "so the convergence theorem does not cover it. The admissible projector is covered.");
        }

        if (scenario.Noise?.Model == NoiseModel.Split && replicates > 1)
            Once(Keys.Replicates, "Split noise is not random, so its replicates are all the same.");

        var level = scenario.Noise?.Level ?? scenario.Data?.Level;
        var levelSetting = scenario.Data is null ? Keys.NoiseLevel : Keys.DataLevel;
        if (level >= 1 && values.LabelOf(levelSetting) is [.., not '%'])
            Once(levelSetting, "A level of 1 or more is noise as large as the data. For five per cent, write 5% or 0.05.");

        var size = level ?? scenario.Noise?.Delta ?? scenario.Data?.Delta ?? scenario.Data?.Sigma;
        if (size == 0 && scenario.Rule == RuleKind.Morozov)
        {
            var sizeSetting = Array.Find(Keys.NoiseSizes, values.Has)!;
            Once(sizeSetting, "With no noise, Morozov's equation has no root, so those scenarios end as below-floor. " +
                "To solve with exact data, use rule: fixed.");
        }
    }

    private void Once(Setting setting, string notice)
    {
        if (_remarked.Add(setting.Key))
            notices.Add(setting.Key, values.PlaceOf(setting).Notice(notice));
    }
}
