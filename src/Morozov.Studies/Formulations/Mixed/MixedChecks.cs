using Morozov.Numerics.Equations;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Mixed;
using Morozov.Numerics.Noise;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Checks;
using Morozov.Studies.Domains;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Formulations.Mixed;

/// <summary>Refuses what the paper's method cannot solve, and remarks on what it would solve badly.</summary>
internal sealed class MixedChecks(CheckContext context) : IFormulationChecks
{
    /// <summary>An L this many times the part's size, or this many times less, is more likely to be in the wrong unit.</summary>
    private const double SuspectLength = 30;

    /// <summary>P1 elements oscillate beyond this Péclet number of a cell.</summary>
    private const double HighestPeclet = 1;

    private readonly ModeChecks _modes = new(context);

    public Scenario Complete(Scenario scenario, Func<Scenario, ObservedMesh> domain) => scenario;

    public void CheckSettings(Scenario scenario)
    {
        RefuseProjectors(scenario);
        var model = scenario.Get(DataKeys.Model);
        if (model == NoiseModel.Split && scenario.Problem == ProblemKind.Cauchy)
            throw context.Clash(
                DataKeys.Model, DomainKeys.Problem, "no Cauchy data are orthogonal to the operator's range. Use another model");
        if (model == NoiseModel.Split && !IsOfThePaper(scenario))
            throw OnlyForPaper(DataKeys.Model, "Use another model.");
        if (scenario.Get(MethodKeys.Method) != MethodKind.Auto && scenario.Rule != RuleKind.Morozov)
            throw context.Clash(MethodKeys.Method, MethodKeys.Rule, "the dual methods find Morozov's solution. Use method: auto");
        if (scenario.Rule == RuleKind.Morozov && Array.Find(DataKeys.NoiseSizes, size => scenario.Find(size) == 0) is { } size)
        {
            context.RemarkOnce(size, "With no noise, Morozov's equation has no root, so those scenarios end as below-floor. " +
                "To solve with exact data, use rule: fixed.");
        }

        if (scenario.Get(MixedKeys.Projector) == ProjectorKind.Natural)
        {
            context.RemarkOnce(MixedKeys.Projector, "The natural projector is not admissible: its range is not inside the operator's, " +
                "so the convergence theorem does not cover it. The admissible projector is covered.");
        }
    }

    public void CheckPart(Scenario scenario, ObservedMesh domain, PosedProblem posed)
    {
        MixedKeys.ReadPrior(scenario, posed.Fields);
        RefuseNothingUnknown(scenario, posed);
        Describe(scenario, domain, posed);
        RemarkOnFlow(posed.Equation, domain);
        var side = domain.Mesh.LongestSide * LengthUnits.Metres(domain.Unit);
        if (context.Values.Has(DomainKeys.Length) && Math.Max(scenario.Length / side, side / scenario.Length) > SuspectLength)
        {
            context.Remark("units",
                $"domain.length is {scenario.Length:G4}, far from the part's size of {side:G4}{(domain.Unit is null ? "" : " m")}. "
                + "That makes answers worse; without the key, L follows the part.", DomainKeys.Length);
        }
    }

    public void RemarkOnOffset(string finding)
    {
        if (!context.Values.Has(MixedKeys.Prior))
        {
            context.Remark("offsets", $"{finding}, but ε pulls the solution toward 0, most where no reading holds it. Add prior: mean, "
                + "or prior: 0 if that is meant.", DataKeys.File, EquationKeys.Solution);
        }
    }

    public MeshSize CheckSize(Scenario scenario, MeshSize size, Func<ObservedMesh> domain)
    {
        if (scenario.Get(DataKeys.Model) == NoiseModel.Split && scenario.Has(DomainKeys.Observed) && domain().Cells.IsEmpty)
            throw new SettingException("noise.model 'split' needs an observed region, not a boundary. Use another model.", DataKeys.Model);
        SparseReadings.Refuse(scenario, context.Files, size.Dimension);
        return CheckSizeLike(scenario, size, size, domain)!.Value;
    }

    public MeshSize? CheckSizeLike(Scenario scenario, MeshSize size, MeshSize like, Func<ObservedMesh> domain)
    {
        RefuseLargeFactorisation(scenario, size);
        _modes.Check(scenario, size, domain);
        return size;
    }

    /// <summary>Refuses what only a factorisation in space and time could solve, if that is too large.</summary>
    private static void RefuseLargeFactorisation(Scenario scenario, MeshSize size)
    {
        if (scenario.Time is not { Steps: var steps } || MixedFormulation.SizeOf(scenario, size) is not { IsFactorisedWhole: true } problem)
            return;
        var unknowns = size.Nodes * (steps + 1L);
        var limit = unknowns > StudyLimits.FactorisedUnknowns ? $"the limit for a factorisation is {StudyLimits.FactorisedUnknowns:N0}"
            : scenario.HasSensors && problem.FactorBytes > StudyLimits.SensorFactorBytes
                ? $"with sensors their factor may take {StudyLimits.SensorFactorBytes / 1e9:G} GB, and needs {problem.FactorBytes / 1e9:F0}"
            : null;
        if (limit is null)
            return;
        var remedy = MixedFormulation.SizeOf(scenario.WithEndingCurve(), size) is { IsFactorisedWhole: false }
            ? $"Add curve: {{from: auto}}, which needs no factorisation and takes up to {StudyLimits.SpaceTimeUnknowns:N0}, or use"
            : scenario.HasSensors ? "Use formulation: inputs, which needs no factorisation in space and time, or"
            : "The dual methods need one, as do smoothness, leave-one-out and fewer than 8 steps. Avoid these, or use formulation: inputs,";
        throw new SettingException(
            $"{size.Nodes:N0} nodes and {steps:N0} time steps make {unknowns:N0} space-time unknowns; {limit}. "
            + $"{remedy} a coarser mesh or fewer steps.",
            EquationKeys.TimeSteps, scenario.MeshFile is null ? DomainKeys.H : DomainKeys.Mesh);
    }

    private static void RefuseNothingUnknown(Scenario scenario, PosedProblem posed)
    {
        if (scenario is { Problem: ProblemKind.Cauchy, HasSensors: false, HasPapersEquation: true }
            && posed.Equation.UnknownFacets().IsEmpty)
        {
            throw new SettingException(
                $"domain.observed {Wording.Quote(scenario.Find(DomainKeys.Observed)!)} is the whole boundary. A Cauchy problem needs a "
                + "part left out.",
                DomainKeys.Observed);
        }

        // On a mesh in one piece, an unknown boundary or initial state is all that is needed, and finding that out is quick.
        if (posed.Equation.Conditions.Count > 0 && (scenario.MeshFile is not null || !scenario.HasPapersEquation))
        {
            Setting[] culprits =
                [.. scenario.Entries.Select(entry => entry.Setting).Where(setting => setting.Path[0] == "boundary"), DomainKeys.Observed];
            SettingException.Blame(() => Unknowns.Of(posed.Equation), culprits);
        }
    }

    private static bool IsOfThePaper(Scenario scenario) => scenario is { HasPapersEquation: true, HasSensors: false };

    private void RefuseProjectors(Scenario scenario)
    {
        if (!scenario.Has(MixedKeys.Modes))
            return;
        var setting = MixedKeys.HasModes(scenario.Get(MixedKeys.Projector)) ? MixedKeys.Projector : MixedKeys.Constraint;
        if (scenario.Problem != ProblemKind.Laplace)
            throw context.Clash(setting, DomainKeys.Problem, "it is defined for laplace only. Use mean or none");
        if (!IsOfThePaper(scenario))
            throw OnlyForPaper(setting, "Use mean or none.");
    }

    private SettingException OnlyForPaper(Setting setting, string remedy) => new(
        $"{setting.Key} '{context.Values.LabelOf(setting)}' is defined for the paper's problems only, with no sensors, coefficients or "
        + $"known boundaries. {remedy}",
        setting);

    private void RemarkOnFlow(Equation equation, ObservedMesh domain)
    {
        double Peclet(int cell, Position centre, double h) => equation.Capacity.At(centre, 0, cell) * h
            * Math.Sqrt(equation.Velocity.Sum(component => Math.Pow(component.At(centre, 0, cell), 2)))
            / (2 * equation.Conductivity.At(centre, 0, cell));
        if (equation.Velocity.Count > 0 && PartChecks.Greatest(equation, Peclet) * domain.Fineness is > HighestPeclet and var peclet)
        {
            context.Remark(
                PartChecks.CoarseMeshes, $"Warning: the mesh is too coarse for the velocity: a cell's Péclet number reaches {peclet:G3}, "
                + $"and above {HighestPeclet} the solution oscillates. Make the cells {Math.Ceiling(peclet)} times smaller, or use "
                + "formulation: inputs.",
                EquationKeys.Velocity.Settings);
        }
    }

    private void Describe(Scenario scenario, ObservedMesh domain, PosedProblem posed)
    {
        var (equation, unknown) = (posed.Equation, posed.Equation.UnknownFacets());
        var parts = new List<string>();
        if (!unknown.IsEmpty)
            parts.Add(equation.Conditions is [] ? "the whole boundary" : $"the boundary {posed.Groups.Describe(unknown)}");
        if (equation is { Time: not null, Initial: null })
            parts.Add("the initial state");
        context.Facts.Add("what is unknown", $"unknown: {string.Join(", and ", parts)}");
        context.Facts.Add("lengths", $"length L = {Numbers.Format(scenario.Length)}{(domain.Unit is null ? "" : " m")}");
    }
}
