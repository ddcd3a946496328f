using Morozov.Numerics.Equations;
using Morozov.Numerics.Fem;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulations;
using Morozov.Studies.Posing;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>Tries a scenario's equation, sensors and probes on its mesh.</summary>
internal sealed class PartChecks(CheckContext context)
{
    public const string CoarseMeshes = "meshes that are too coarse";

    private const double LeastCellsPerWavelength = 8;

    /// <summary>A part that is this many metres long, with a real material, is more likely to be in millimetres.</summary>
    private const double SuspectSize = 20;

    private readonly FormulaChecks _formulas = new(context);

    /// <param name="isStandIn">Whether this is one of the paper's experiments, on a mesh that is not its own.</param>
    public void Check(Scenario scenario, ObservedMesh domain, PosedProblem posed, IFormulationChecks own, bool isStandIn)
    {
        var equation = posed.Equation;
        own.CheckPart(scenario, domain, posed);
        _formulas.Check(scenario, posed);
        if (scenario is { DataFile: null, HasSensors: true })
            SensorChecks.Check(SensorSet.OfData(scenario, context.Files, domain.Mesh.Dimension), scenario, domain, context);
        foreach (var name in scenario.NamesOf(DataKeys.Probes.At.X))
        {
            var (place, setting) = (DataKeys.Probes.At.Read(scenario, name, equation.Mesh.Dimension), DataKeys.Probes.At.X.For(name));
            SensorChecks.CheckPlace(
                $"The probe {Wording.Quote(name)}", place, domain, problem => new SettingException(problem, setting), context);
        }

        posed.Fields.Notices.ForEach(notice => context.Notices.Add("how the measurements were read", notice));
        RemarkOnUnits(scenario, domain);
        CountReadings(scenario, domain);
        if (isStandIn)
            return;
        RemarkOnWaves(equation, domain);
        RemarkOnOffset(scenario, posed, own);
    }

    /// <summary>The greatest value of a function of a cell's index, its centre and its size in metres.</summary>
    public static double Greatest(Equation equation, Func<int, Position, double, double> value)
    {
        var mesh = equation.Mesh;
        double Size(Simplex cell) => equation.Unit * cell.ToArray().Max(node => (mesh.Nodes[node] - mesh.Nodes[cell[0]]).Length);
        return mesh.Cells.Select((cell, index) => value(index, mesh.Centre(cell), Size(cell))).Max();
    }

    private void RemarkOnWaves(Equation equation, ObservedMesh domain)
    {
        if (equation.Reaction is not { } reaction)
            return;
        var u = equation.IsLinear ? 0 : equation.KnownLevel() ?? double.NaN;
        double Phase(int cell, Position centre, double h) =>
            h * Math.Sqrt(Math.Max(0, -reaction.Given(centre, u, cell)) / equation.Conductivity.Given(centre, u, cell));
        if (Greatest(equation, Phase) * domain.Fineness is > Math.Tau / LeastCellsPerWavelength and var phase)
        {
            context.Remark(CoarseMeshes, $"Warning: the mesh is too coarse for the wave number of the reaction: a wavelength has as few as "
                + $"{Math.Tau / phase:G2} cells, and needs {LeastCellsPerWavelength} or more. Refine the mesh.",
                EquationKeys.Reaction.Settings);
        }
    }

    private void RemarkOnUnits(Scenario scenario, ObservedMesh domain)
    {
        var side = domain.Mesh.LongestSide * LengthUnits.Metres(domain.Unit);
        if (domain.Unit is null && side >= SuspectSize && scenario.Has(EquationKeys.Conductivity))
        {
            context.Remark(
                "units", $"The part is {side:G4} across and has no domain.unit, so the coefficients are taken to be in its own unit of "
                + "length. If the mesh is in millimetres and they are in SI, add unit: mm to domain.", DomainKeys.Mesh, DomainKeys.Box.X,
                DomainKeys.Layers.Name);
        }
    }

    /// <summary>Synthetic readings do not exist yet, so the values that the truth is made from stand for them.</summary>
    private void RemarkOnOffset(Scenario scenario, PosedProblem posed, IFormulationChecks own)
    {
        if (scenario.DataFile is not null)
            return;
        var mesh = posed.Equation.Mesh;
        Field?[] levels = posed.TwinEquation is not { } twin ? [posed.Exact] :
        [
            twin.Initial,
            .. twin.Conditions.Select(condition => (condition as ValueCondition)?.Value ?? (condition as TransferCondition)?.Ambient),
        ];
        var nodes = mesh.Nodes.Where((_, node) => node % ((mesh.NodeCount / 100) + 1) == 0).ToList();
        double[] times = scenario.Time is { End: var end } ? [0, end / 2, end] : [0];
        OffsetCheck.Remark(
            scenario, [.. from level in levels.OfType<Field>() from t in times from node in nodes select level.At(node, t)], context, own);
    }

    private void CountReadings(Scenario scenario, ObservedMesh domain)
    {
        if (scenario is { DataFile: null, HasSensors: true })
        {
            var readings = domain.Sensors.Count * ((scenario.Time?.Steps ?? 0) + 1L);
            context.Facts.Add(
                "readings", $"{Wording.Count(readings, "synthetic reading")} of {Wording.Count(domain.Sensors.Count, "sensor")}");
        }
    }
}
