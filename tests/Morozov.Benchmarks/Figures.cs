namespace Morozov.Benchmarks;

/// <summary>Prints the rows of the benchmark's table.</summary>
internal static class Figures
{
    public static void Ratio(string name, string measured, double ratio, double target) =>
        Row(name, measured, $"{Number(ratio)}×", $"≥ {Number(target)}×", ratio >= target);

    public static void Below(string name, string measured, double value, double target, string unit) =>
        Row(name, measured, $"{Number(value)} {unit}", $"< {Number(target)} {unit}", value < target);

    public static void Above(string name, string measured, double value, double target) =>
        Row(name, measured, Number(value), $"≥ {Number(target)}", value >= target);

    public static void Note(string name, string measured, string figure) => Row(name, measured, figure, "", null);

    public static string Number(double value) => value >= 100 ? $"{value:N0}" : $"{value:G3}";

    public static string Seconds(double value) => value < 1 ? $"{Number(1000 * value)} ms" : $"{Number(value)} s";

    private static void Row(string name, string measured, string figure, string target, bool? met) =>
        Console.WriteLine(
            $"| {name} | {measured} | {figure} | {target} | {met switch { true => "met", false => "**missed**", null => "" }} |");
}
