using Morozov.Studies.Formulations.Inputs;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Sweeps;

namespace Morozov.Studies.Loading;

/// <summary>The units on which all of a study's scenarios agree. One column of a table can have no other.</summary>
internal sealed class SharedUnits(IReadOnlySet<PartUnits> parts, IReadOnlyList<Column> columns)
{
    private IEnumerable<Setting> Settings => columns.Select(column => column.Setting);

    private IEnumerable<Setting> Sought => columns
        .Where(column => column.Telling.Any(value => value.Meaning is UncertainNumber { IsSought: true }))
        .Select(column => column.Setting);

    public StudyUnits OfResults()
    {
        var probes = Settings.Where(setting => setting.Probes != UnitKind.None)
            .Select(setting => (Name: setting.Name!, Kind: setting.Probes))
            .Concat(Sought.Select(setting => (Name: setting.AxisName, Kind: setting.Measures)))
            .GroupBy(probe => probe.Name, probe => probe.Kind, (name, kinds) => (Name: name, Unit: Shared(kinds)));
        return new StudyUnits
        {
            Value = Shared(UnitKind.Value),
            Time = Shared(UnitKind.Time),
            Misfit = Shared(UnitKind.Misfit),
            Probes = probes.Where(probe => probe.Unit is not null).ToDictionary(probe => probe.Name, probe => probe.Unit!),
        };
    }

    /// <summary>A true number has the unit of the one that is sought, and an unknown's deviation that of the unknown.</summary>
    public string? Of(Setting setting) => Shared(
        setting.Declaration == InputKeys.TruthNumbers ? Sought.Where(sought => sought.AxisName == setting.Name).Select(one => one.Measures)
        : setting.Declaration == OpenKeys.Declared.Sd ? [OpenKeys.Declared.KindOf(setting.Name!, Settings)]
        : [setting.Measures]);

    private string? Shared(params IEnumerable<UnitKind> kinds) =>
        kinds.SelectMany(kind => parts.Select(part => part.Of(kind))).Distinct().ToList() is [var only] ? only : null;
}
