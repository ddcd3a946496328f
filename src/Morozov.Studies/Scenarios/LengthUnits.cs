using Morozov.Studies.Tables.Layouts;

namespace Morozov.Studies.Scenarios;

/// <summary>The units that a mesh may be in.</summary>
internal static class LengthUnits
{
    public static IEnumerable<string> Names => ["um", "mm", "cm", "dm", "m", "km", "in", "ft"];

    /// <summary>Files give a unit's size to six digits or more. Null if it is none of these.</summary>
    public static string? NameOf(double metres) => Names.FirstOrDefault(name => Math.Abs((Metres(name) / metres) - 1) < 1e-5);

    /// <summary>With no unit, nothing is converted.</summary>
    public static double Metres(string? unit) => unit is null ? 1 : (double)Units.Metres(unit)!.Value;
}
