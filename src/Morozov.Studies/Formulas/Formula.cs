using Morozov.Numerics;
using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Formulas;

/// <summary>A real function of x, y, z, t and u. Immutable, so any number of threads may evaluate it.</summary>
public sealed class Formula
{
    public const int MaxLength = 4000;
    public const int MaxNesting = 64;

    private static readonly Dictionary<string, string> Named = new(StringComparer.OrdinalIgnoreCase)
    {
        ["cubic"] = "(1 - x^3 + 3*x*y^2)/3",
        ["exponential"] = "sin(4*(1 - y))*exp(4*x - 4)",
    };

    private readonly Term _root;

    private Formula(Term root, string text, FormulaParser parser)
    {
        _root = root;
        Text = text;
        (UsesTime, UsesState, Dimension) = (parser.UsesTime, parser.UsesState, parser.Dimension);
    }

    /// <summary>The canonical spelling: the same whatever the spacing, letter case, notation of numbers or spare brackets.</summary>
    public string Text { get; }

    public bool UsesTime { get; }

    /// <summary>Whether it follows u.</summary>
    public bool UsesState { get; }

    /// <summary>The least dimension of a part on which it means something.</summary>
    public int Dimension { get; }

    /// <summary>Reads "cubic", "exponential" or an expression such as "x^2 - y^2".</summary>
    /// <exception cref="InputException">The text is not a formula; the message gives the position.</exception>
    public static Formula Parse(string text)
    {
        var name = text.Trim();
        var isNamed = Named.TryGetValue(name, out var definition);
        var parser = new FormulaParser(definition ?? text);
        var root = parser.Parse();
        var canonical = isNamed ? name.ToLowerInvariant() : root.ToString();

        // The canonical text is what is stored and read again, and it may be the longer.
        FormulaParser.RefuseTooLong(canonical);
        return new Formula(root, canonical, parser);
    }

    public double Evaluate(Position place, double t, double u = double.NaN) => _root.Evaluate(place, t, u);

    /// <summary>The text of a multiple of it.</summary>
    internal string Times(double factor) => new Arithmetic('*', new Constant(factor), _root).ToString();

    public override string ToString() => Text;
}
