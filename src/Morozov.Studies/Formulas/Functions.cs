namespace Morozov.Studies.Formulas;

/// <summary>The functions that a formula may call.</summary>
internal static class Functions
{
    public static readonly Dictionary<string, Func<double, double>> Unary = new()
    {
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
        ["sinh"] = Math.Sinh,
        ["cosh"] = Math.Cosh,
        ["tanh"] = Math.Tanh,
        ["asinh"] = Math.Asinh,
        ["acosh"] = Math.Acosh,
        ["atanh"] = Math.Atanh,
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["ln"] = Math.Log,
        ["log2"] = Math.Log2,
        ["log10"] = Math.Log10,
        ["sqrt"] = Math.Sqrt,
        ["cbrt"] = Math.Cbrt,
        ["abs"] = Math.Abs,
        ["floor"] = Math.Floor,
        ["ceil"] = Math.Ceiling,
        // Math.Sign throws on NaN.
        ["sign"] = value => double.IsNaN(value) ? value : Math.Sign(value),
    };

    public static readonly Dictionary<string, Func<double, double, double>> Binary = new()
    {
        ["atan2"] = Math.Atan2,
        ["hypot"] = double.Hypot,
        ["pow"] = Math.Pow,
        ["min"] = Math.Min,
        ["max"] = Math.Max,
    };

    public static IEnumerable<string> Names => Unary.Keys.Concat(Binary.Keys);
}
