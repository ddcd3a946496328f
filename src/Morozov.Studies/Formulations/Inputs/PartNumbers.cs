using Morozov.Numerics.Fem;
using Morozov.Numerics.Inputs;
using Morozov.Studies.Domains;
using Morozov.Studies.Formulas;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Tables;

namespace Morozov.Studies.Formulations.Inputs;

/// <summary>The numbers of a part that are not known exactly, and the scenario with one of them changed.</summary>
internal static class PartNumbers
{
    /// <summary>Those that are given with about.</summary>
    public static List<FreeNumber> Sought(Scenario scenario) =>
    [
        .. scenario.Sought.Select(setting => new FreeNumber(setting.AxisName, ((UncertainNumber)scenario.MeaningOf(setting)!).Number)
        {
            IsPositive = setting.Kind.Range!.Min == 0,
            Truth = scenario.Find(InputKeys.TruthNumbers.For(setting.AxisName)),
        }),
    ];

    /// <summary>The scenario at some values of those.</summary>
    public static Scenario At(Scenario scenario, IReadOnlyList<double> sought) => scenario.Sought.Zip(sought)
        .Aggregate(scenario, (partial, one) => partial.Replace(one.First, new UncertainNumber(one.Second, null)));

    /// <summary>Those that have a ± of their own, or follow the study's tolerance.</summary>
    public static List<Setting> WithTolerance(Scenario scenario)
    {
        IEnumerable<Setting> Named(Setting declaration) => scenario.NamesOf(declaration).Select(declaration.For);
        IEnumerable<Setting> Parts(CoefficientKeys keys) => Named(keys.ByRegion).DefaultIfEmpty(keys.Whole);
        var storesHeat = scenario.Time is not null || scenario.Has(EquationKeys.Velocity);
        Setting[] following = !scenario.Has(InputKeys.Tolerance) ? [] :
        [
            .. Parts(EquationKeys.Conductivity), .. storesHeat ? Parts(EquationKeys.Capacity) : [],
            .. Named(EquationKeys.Boundary.Transfer),
            .. Named(EquationKeys.Boundary.Emissivity), .. Named(EquationKeys.Contacts.Conductance),
        ];
        return
        [
            .. following.Where(setting => scenario.MeaningOf(setting) is not UncertainNumber),
            .. scenario.Entries.Where(entry => entry.Meaning is UncertainNumber { Spread: > 0 }).Select(entry => entry.Setting),
        ];
    }

    /// <summary>The scenario with one of those moved by one deviation, which is half of a ±.</summary>
    public static Scenario Moved(Scenario scenario, Setting setting, ObservedMesh domain)
    {
        if (scenario.MeaningOf(setting) is not UncertainNumber { Spread: { } spread, Number: var number })
        {
            var (text, factor) = (scenario.Get((Setting<string>)setting), 1 + (scenario.Get(InputKeys.Tolerance) / 2));
            return scenario.Replace(
                setting, PropertyTable.IsTable(text) ? PropertyTable.Parse(text).Times(factor).Text : Formula.Parse(text).Times(factor));
        }

        var (up, down) = (With(scenario, setting, number + (spread / 2)), With(scenario, setting, number - (spread / 2)));
        return setting.Path is ["domain", "sensors", ..]
            ? new[] { up, down }.MinBy(moved => Straying(scenario, moved, setting, domain))!
            : up;
    }

    private static Scenario With(Scenario scenario, Setting setting, double number) =>
        scenario.Replace(setting, setting.Kind.MeaningOf(number));

    /// <summary>A sensor that left the part would be put back, and one that crossed a contact would read another body.</summary>
    private static (double Outside, bool Crosses) Straying(Scenario stated, Scenario moved, Setting coordinate, ObservedMesh domain)
    {
        Location Locate(Scenario scenario) =>
            PointLocator.Of(domain.Mesh).Locate(DomainKeys.Sensors.Place.Read(scenario, coordinate.Name, domain.Mesh.Dimension));
        int Piece(Scenario scenario) => MeshPieces.For(domain.Mesh).Of(Locate(scenario).Terms.First().Node);
        return (Locate(moved).Distance, domain.Contacts.Count > 0 && Piece(moved) != Piece(stated));
    }
}
