using Morozov.Studies.Scenarios;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Settings;

/// <summary>ρ(∂u/∂t + β·∇u) − ∇·(κ∇u) + cu = s, its conditions and its exact solution.</summary>
internal static class EquationKeys
{
    private static readonly Scope OnHeat = new("with problem: heat", values => values.Get(DomainKeys.Problem) == ProblemKind.Heat);

    public static readonly CoefficientKeys Conductivity = new("conductivity", NumberKind.Positive, UnitKind.Conductivity, "1",
        "The conductivity κ", (equation, field) => equation with { Conductivity = field });

    public static readonly CoefficientKeys Capacity = new("capacity", NumberKind.Positive, UnitKind.Capacity, "1",
        "The heat capacity ρ of a unit of volume", (equation, field) => equation with { Capacity = field },
        new Scope("with problem: heat or equation.velocity", values => OnHeat.Holds(values) || Velocity!.Settings.Any(values.Has)));

    public static readonly CoefficientKeys Reaction = new("reaction", NumberKind.Any, UnitKind.Reaction, "0",
        "The reaction c, negative for Helmholtz", (equation, field) => equation with { Reaction = field });

    public static readonly VelocityKeys Velocity = new();

    public static readonly ConditionKeys Boundary = new("boundary", "", Stage.Condition, Stage.Operator, mayBeUncertain: true);

    public static readonly ContactKeys Contacts = new();

    public static readonly Setting<double> TimeEnd = new(
        "time.end", NumberKind.Positive, "0.5",
        "The end of the time interval, which starts at 0. With data and formulation: inputs the default is the last reading's time.")
    { Scope = OnHeat, Changes = Stage.Operator, StoresDefault = true, IsColumn = true, Measures = UnitKind.Time };

    public static readonly Setting<long> TimeSteps = new("time.steps", NumberKind.Whole(StudyLimits.LeastTimeSteps, StudyLimits.TimeSteps),
        "8", "The number of equal time steps. With data and formulation: inputs the default follows the readings' spacing.")
    { Scope = OnHeat, Changes = Stage.Operator, StoresDefault = true, IsColumn = true };

    public static readonly Setting<string> Initial = new("time.initial", FormulaKind.Quantity, null,
        "u at t = 0: a number or a formula. Without it, the initial state is reconstructed too.")
    { AxisName = "initial", Scope = OnHeat, Changes = Stage.Condition, MayBeUncertain = true, Measures = UnitKind.Value };

    public static readonly Setting<string> TimeStart = new("time.start", new MomentKind(), null,
        "The clock time, or the number in the data's column of times, at which t = 0. Clock times otherwise count from the first.")
    { Scope = new("to heat with data.file", values => OnHeat.Holds(values) && values.Has(DataKeys.File)), Changes = Stage.Readings };

    public static readonly Setting<string> Solution = new("solution", FormulaKind.Quantity, "cubic",
        "The exact solution: cubic, exponential, or a formula in x, y, z and t. With data or truth it has no default.")
    {
        Changes = Stage.Known,
        StoresDefault = true,
        IsColumn = true,
        Canonical = values => values.Has(DataKeys.File) || DataKeys.IsTwin(values) ? values.Find(Solution!) : values.Get(Solution!),
    };

    public static readonly SignalKeys Source = new(
        "source", "source", UnitKind.Source, Stage.Known, "The known source s", "0", isColumn: true, mayBeUncertain: true);

    public static readonly SignalKeys SourceByRegion = new("source.REGION", "source_REGION", UnitKind.Source, Stage.Known,
        "The source in one region, where regions that are left out have none", mayBeUncertain: true);

    public static readonly Setting<string> Flux = new(
        "flux", FormulaKind.Quantity, "0", "The known inflow κ∂u/∂ν through the observed boundary.")
    {
        Scope = new("with problem: cauchy, or where heat observes a boundary", DomainKeys.MayObserveBoundary),
        Changes = Stage.Known,
        IsColumn = true,
        MayBeUncertain = true,
        Measures = UnitKind.Flux,
    };

    public static readonly Setting<TemperatureScale> Temperature = new("temperature", ChoiceKind.Of<TemperatureScale>(), null,
        "The unit of u, and of every temperature in the study. Readings in another are converted to it.")
    { Changes = Stage.Readings };

    /// <summary>The coefficients that may differ between regions, each with its place in an equation.</summary>
    public static IEnumerable<CoefficientKeys> Coefficients => [Conductivity, Capacity, Reaction];
}
