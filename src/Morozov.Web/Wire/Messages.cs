using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Web.Wire;

/// <param name="EarlierName">The name under which an earlier, different study is now kept.</param>
internal sealed record Submitted(StudyStatus Study, string? EarlierName, IReadOnlyList<string> Notices);

/// <param name="Settings">The scenario in canonical form.</param>
internal sealed record ScenarioDetails(
    string Id,
    int Position,
    IReadOnlyList<AxisValue?> Coordinates,
    Scenario Settings,
    int NumericsVersion,
    IReadOnlyList<ScenarioFile> Files);

/// <param name="Content">Null unless asked for.</param>
internal sealed record ScenarioFile(string Name, string Hash, long Bytes, byte[]? Content);

internal sealed record QueryRequest(string Sql);
