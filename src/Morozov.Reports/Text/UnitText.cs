using Morozov.Studies;

namespace Morozov.Reports.Text;

/// <summary>How a unit joins a heading or a number. With none, either stands alone.</summary>
public static class UnitText
{
    /// <summary>heat (W)</summary>
    public static string In(this string heading, string? unit) => unit is null ? heading : $"{heading} ({unit})";

    /// <summary>12 W</summary>
    public static string With(this string number, string? unit) => unit is null ? number : $"{number} {unit}";

    /// <summary>A formula or a file's name takes no unit.</summary>
    internal static string Labelled(this StudyAxis axis, AxisValue value) => value.Label.With(value.Number is null ? null : axis.Unit);
}
