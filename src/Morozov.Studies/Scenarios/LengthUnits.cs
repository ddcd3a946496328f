namespace Morozov.Studies.Scenarios;

/// <summary>The units that a mesh may be in.</summary>
internal static class LengthUnits
{
    private static readonly OrderedDictionary<string, double> InMetres = new()
    {
        ["um"] = 1e-6,
        ["mm"] = 1e-3,
        ["cm"] = 1e-2,
        ["dm"] = 1e-1,
        ["m"] = 1,
        ["km"] = 1e3,
        ["in"] = 0.0254,
    };

    public static IEnumerable<string> Names => InMetres.Keys;

    /// <summary>With no unit, nothing is converted.</summary>
    public static double Metres(string? unit) => unit is null ? 1 : InMetres[unit];
}
