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

    public void Check(Scenario scenario)
    {
        if (scenario.DataFile is null)
            RefuseNoise(scenario);
        RefuseRules(scenario);
        Remark(scenario);
    }

    private void RefuseNoise(Scenario scenario)
    {
        var model = scenario.Get(DataKeys.Model);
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

    private void Remark(Scenario scenario)
    {
        if (scenario.Get(DataKeys.Model) == NoiseModel.Split && replicates > 1)
            context.RemarkOnce(DataKeys.Replicates, "Split noise is not random, so its replicates are all the same.");
        if (Array.Find(DataKeys.NoiseSizes, scenario.Has) is not { } size)
            return;

        if (size.Leaf == "level" && scenario.Get(size) >= 1 && _values.LabelOf(size) is [.., not '%'])
            context.RemarkOnce(size, "A level of 1 or more is noise as large as the data. For five per cent, write 5% or 0.05.");
    }
}
