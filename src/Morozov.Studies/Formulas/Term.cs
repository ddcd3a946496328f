using System.Globalization;
using Morozov.Numerics.Meshes;

namespace Morozov.Studies.Formulas;

/// <summary>How tightly a term binds, loosest first.</summary>
internal enum Precedence { Sum, Product, Sign, Power, Atom }

/// <summary>A node of a formula's tree. Its text has only the brackets that reading it back needs.</summary>
internal abstract class Term
{
    public virtual Precedence Precedence => Precedence.Atom;

    public abstract double Evaluate(Position place, double t);

    public abstract override string ToString();

    public string BracketedBelow(Precedence needed) => Precedence < needed ? $"({this})" : ToString();
}

internal sealed class Constant(double value, string? name = null) : Term
{
    public override double Evaluate(Position place, double t) => value;

    public override string ToString() => name ?? value.ToString(CultureInfo.InvariantCulture).ToLowerInvariant();
}

internal sealed class Variable(char name) : Term
{
    public override double Evaluate(Position place, double t) => name switch { 'x' => place.X, 'y' => place.Y, 'z' => place.Z, _ => t };

    public override string ToString() => name.ToString();
}

internal sealed class Negation(Term operand) : Term
{
    public override Precedence Precedence => Precedence.Sign;

    public override double Evaluate(Position place, double t) => -operand.Evaluate(place, t);

    public override string ToString() => "-" + operand.BracketedBelow(Precedence.Sign);
}

internal sealed class Arithmetic(char symbol, Term left, Term right) : Term
{
    public override Precedence Precedence => symbol is '+' or '-' ? Precedence.Sum : Precedence.Product;

    public override double Evaluate(Position place, double t)
    {
        var (a, b) = (left.Evaluate(place, t), right.Evaluate(place, t));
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

    public override double Evaluate(Position place, double t)
    {
        var (a, b) = (operand.Evaluate(place, t), exponent.Evaluate(place, t));
        return b switch { 2 => a * a, 3 => a * a * a, _ => Math.Pow(a, b) };
    }

    public override string ToString() => $"{operand.BracketedBelow(Precedence.Atom)}^{exponent.BracketedBelow(Precedence.Sign)}";
}

internal sealed class UnaryCall(string name, Func<double, double> function, Term argument) : Term
{
    public override double Evaluate(Position place, double t) => function(argument.Evaluate(place, t));

    public override string ToString() => $"{name}({argument})";
}

internal sealed class BinaryCall(string name, Func<double, double, double> function, Term first, Term second) : Term
{
    public override double Evaluate(Position place, double t) => function(first.Evaluate(place, t), second.Evaluate(place, t));

    public override string ToString() => $"{name}({first}, {second})";
}
