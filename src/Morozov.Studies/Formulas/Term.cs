using System.Globalization;
using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Formulas;

/// <summary>How tightly a term binds, loosest first.</summary>
internal enum Precedence { Sum, Product, Sign, Power, Atom }

/// <summary>A node of a formula's tree. Its text has only the brackets that reading it back needs.</summary>
internal abstract class Term
{
    public virtual Precedence Precedence => Precedence.Atom;

    public abstract double Evaluate(Position place, double t, double u);

    public abstract override string ToString();

    public string BracketedBelow(Precedence needed) => Precedence < needed ? $"({this})" : ToString();
}

internal sealed class Constant(double value, string? name = null) : Term
{
    public override double Evaluate(Position place, double t, double u) => value;

    public override string ToString() => name ?? value.ToString(CultureInfo.InvariantCulture).ToLowerInvariant();
}

internal sealed class Variable(char name) : Term
{
    public override double Evaluate(Position place, double t, double u) =>
        name switch { 'x' => place.X, 'y' => place.Y, 'z' => place.Z, 't' => t, _ => u };

    public override string ToString() => name.ToString();
}

internal sealed class Negation(Term operand) : Term
{
    public override Precedence Precedence => Precedence.Sign;

    public override double Evaluate(Position place, double t, double u) => -operand.Evaluate(place, t, u);

    public override string ToString() => "-" + operand.BracketedBelow(Precedence.Sign);
}

internal sealed class Arithmetic(char symbol, Term left, Term right) : Term
{
    public override Precedence Precedence => symbol is '+' or '-' ? Precedence.Sum : Precedence.Product;

    public override double Evaluate(Position place, double t, double u)
    {
        var (a, b) = (left.Evaluate(place, t, u), right.Evaluate(place, t, u));
        return symbol switch { '+' => a + b, '-' => a - b, '*' => a * b, _ => a / b };
    }

    public override string ToString()
    {
        var gap = Precedence == Precedence.Sum ? " " : "";
        return $"{left.BracketedBelow(Precedence)}{gap}{symbol}{gap}{right.BracketedBelow(Precedence + 1)}";
    }
}

internal sealed class Power(Term operand, Term exponent) : Term
{
    public override Precedence Precedence => Precedence.Power;

    public override double Evaluate(Position place, double t, double u)
    {
        var (a, b) = (operand.Evaluate(place, t, u), exponent.Evaluate(place, t, u));
        return b switch { 2 => a * a, 3 => a * a * a, _ => Math.Pow(a, b) };
    }

    public override string ToString() => $"{operand.BracketedBelow(Precedence.Atom)}^{exponent.BracketedBelow(Precedence.Sign)}";
}

internal sealed class UnaryCall(string name, Func<double, double> function, Term argument) : Term
{
    public override double Evaluate(Position place, double t, double u) => function(argument.Evaluate(place, t, u));

    public override string ToString() => $"{name}({argument})";
}

internal sealed class BinaryCall(string name, Func<double, double, double> function, Term first, Term second) : Term
{
    public override double Evaluate(Position place, double t, double u) =>
        function(first.Evaluate(place, t, u), second.Evaluate(place, t, u));

    public override string ToString() => $"{name}({first}, {second})";
}
