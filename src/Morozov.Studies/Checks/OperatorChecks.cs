using BitFaster.Caching.Lru;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulations.Mixed;
using Morozov.Studies.Operators;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>Tries a user's own matrices, with the vectors and the data that go with them.</summary>
internal sealed class OperatorChecks(CheckContext context, DataChecks data)
{
    private const int RememberedOperators = 8;

    private readonly ClassicLru<Scenario, Discretisation> _problems = new(RememberedOperators);
    private readonly Dictionary<Scenario, (MeshSize Size, double Scale)> _found = [];
    private readonly HashSet<Scenario> _known = [];

    public MeshSize Check(Scenario scenario)
    {
        RefuseWhatNeedsMesh(scenario);
        var (files, key) = (new OperatorFiles(scenario, context.Files), scenario.OperatorSettings());
        Discretisation Problem() => _problems.GetOrAdd(key, _ => files.Discretise(context.Cancellation));
        if (!_found.TryGetValue(key, out var found))
        {
            _found[key] = found = (OperatorFiles.SizeOf(Problem()), Problem().EpsilonScale);
            Describe(files, Problem());
        }

        if (_known.Add(scenario.UpTo(Stage.Known)))
        {
            files.Known();
            RemarkOnEnds(scenario);
            RemarkOnMean(scenario, files);
        }

        if (scenario.DataFile is not null)
            data.Check(scenario, () => new OperatorData(scenario, context.Files, Problem()));
        return found.Size;
    }

    /// <summary>A checked scenario as it is stored: a curve that the study leaves to us moves with the operator's scale.</summary>
    public Scenario Settle(Scenario scenario)
    {
        Setting[] ends = [MethodKeys.CurveFrom, MethodKeys.CurveTo];
        var scale = _found[scenario.OperatorSettings()].Scale;
        var isStated = ends.Any(end => context.Values.Has(end) && Numbers.TryParse(context.Values.LabelOf(end)!, out _));
        return scale == 1 || isStated ? scenario : new Scenario(scenario.Entries.Select(entry =>
            entry.Meaning is double end && ends.Contains(entry.Setting) ? (entry.Setting, Numbers.Round(scale * end, 12)) : entry));
    }

    private void RefuseWhatNeedsMesh(Scenario scenario)
    {
        if (scenario.Problem != ProblemKind.Operator)
            throw new SettingException("problem and operator both say what is solved. Keep one.", DomainKeys.Problem);
        if (!scenario.Has(OperatorKeys.Observation))
            throw new SettingException("problem 'operator' needs matrices. Add operator: {observation: C.mtx}.", DomainKeys.Problem);
        foreach (var setting in new[] { MixedKeys.Projector, MixedKeys.Constraint })
        {
            if (MixedKeys.HasModes((ProjectorKind?)scenario.MeaningOf(setting)))
                throw NeedsMesh(setting, "mean or none");
        }

        if (scenario.Get(DataKeys.Model) is NoiseModel.Correlated or NoiseModel.Split)
            throw NeedsMesh(DataKeys.Model, "uniform or gaussian");
        if (scenario.DataFile is null && !scenario.Has(OperatorKeys.Exact))
        {
            throw new SettingException(
                "The operator has nothing to observe. Give measurements as data.file, or a true solution as operator.exact.",
                OperatorKeys.Observation);
        }
    }

    private SettingException NeedsMesh(Setting setting, string choices) =>
        new($"{setting.Key} '{context.Values.LabelOf(setting)}' needs a mesh, which an operator does not have. Use {choices}.", setting);

    private void Describe(OperatorFiles files, Discretisation problem)
    {
        var equations = files.Equations == 0 ? "" : $", {Wording.Count(files.Equations, "equation")}";
        var imposed = problem.Given.IsEmpty ? "" : $" ({problem.Given.Length:N0} imposed)";
        context.Facts.Add(
            "operators", $"{files.FileOf(OperatorKeys.Observation).Name}: {Wording.Count(problem.Size, "unknown")}{imposed}{equations}, "
            + Wording.Count(problem.ReadingCount, "reading"));
        if (problem.EpsilonScale != 1)
            context.Facts.Add("scales", $"‖C‖² is about {Numbers.Format(problem.EpsilonScale)}, and ε is sought on that scale");
    }

    /// <summary>The readings' mean says little of u's unless C averages, as a blur does and a line integral does not.</summary>
    private void RemarkOnMean(Scenario scenario, OperatorFiles files)
    {
        var gain = MixedKeys.PriorIsMean(scenario) ? files.C.RowSums().Average() : 1;
        if (Math.Abs(gain - 1) < 0.2)
            return;
        context.Remark(
            "priors on the readings' scale",
            $"prior: mean is the mean of the readings, but the rows of {files.FileOf(OperatorKeys.Observation).Name} sum to "
            + $"{Numbers.Format(Numbers.Round(gain, 3))} on average, so that is not the mean of u. "
            + "Give prior a number, or use operator.prior.",
            MixedKeys.Prior);
    }

    /// <summary>A cut within the last number of a file need not leave any other trace.</summary>
    private void RemarkOnEnds(Scenario scenario)
    {
        var matrices = scenario.FileHashes().Where(hash => hash != scenario.DataFile).Select(hash => context.Files.WithHash(hash));
        foreach (var file in matrices.Where(file => file.Content is [(byte)'%', .., >= (byte)'0' and <= (byte)'9']))
        {
            context.Notices.Add(
                "files with no end", $"{file.Name}: the last line has no line break. If the file was cut off, its last entry is wrong.");
        }
    }
}
