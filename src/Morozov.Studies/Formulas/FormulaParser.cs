using System.Globalization;
using Morozov.Numerics;

namespace Morozov.Studies.Formulas;

/// <summary>Recursive descent, with a method for each level of <see cref="Precedence"/>.</summary>
internal sealed class FormulaParser(string text)
{
    private const char End = '\uffff';
    private int _position;
    private int _nesting;

    public bool UsesTime { get; private set; }

    public bool UsesState { get; private set; }

    /// <summary>1, 2 or 3 for the last of x, y and z that it uses; 0 for none.</summary>
    public int Dimension { get; private set; }

    public static void RefuseTooLong(string text)
    {
        if (text.Length > Formula.MaxLength)
            throw new InputException($"Written out, the formula has {text.Length:N0} characters; the limit is {Formula.MaxLength:N0}.");
    }

    public Term Parse()
    {
        RefuseTooLong(text);
        var term = ParseSum();
        Peek();
        return _position == text.Length ? term : throw Unexpected("an operator");
    }

    private Term ParseSum()
    {
        var term = ParseProduct();
        while (Peek() is ('+' or '-') and var symbol)
        {
            _position++;
            term = new Arithmetic(symbol, term, ParseProduct());
        }

        return term;
    }

    private Term ParseProduct()
    {
        var term = ParseSigned();
        while (Peek() is ('*' or '/') and var symbol)
        {
            _position++;
            term = new Arithmetic(symbol, term, ParseSigned());
        }

        return term;
    }

    private Term ParseSigned()
    {
        // Every way of nesting passes through here.
        if (++_nesting > Formula.MaxNesting)
            throw Error(_position, $"it is nested more than {Formula.MaxNesting} deep");

        var term = Accept('-') ? new Negation(ParseSigned()) : Accept('+') ? ParseSigned() : ParsePower();
        _nesting--;
        return term;
    }

    private Term ParsePower()
    {
        var term = ParseAtom();
        if (Peek() == '*' && At(_position + 1) == '*')
            _position += 2;
        else if (!Accept('^'))
            return term;

        return new Power(term, ParseSigned());
    }

    private Term ParseAtom()
    {
        if (Accept('('))
        {
            var inner = ParseSum();
            return Accept(')') ? inner : throw Unexpected("')'");
        }

        var next = Peek();
        if (char.IsAsciiDigit(next) || next == '.')
            return ParseNumber();

        return char.IsLetter(next) ? ParseName() : throw Unexpected("a number, a name or '('");
    }

    private Constant ParseNumber()
    {
        var start = _position;
        SkipWhile(c => char.IsAsciiDigit(c) || c == '.');
        var exponentDigits = _position + (At(_position + 1) is '+' or '-' ? 2 : 1);
        if (At(_position) is 'e' or 'E' && char.IsAsciiDigit(At(exponentDigits)))
        {
            _position = exponentDigits;
            SkipWhile(char.IsAsciiDigit);
        }

        var digits = text[start.._position];
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? new Constant(value)
            : throw Error(start, $"{Wording.Quote(digits)} is not a finite number");
    }

    private Term ParseName()
    {
        var start = _position;
        SkipWhile(c => char.IsLetterOrDigit(c) || c == '_');
        var name = text[start.._position].ToLowerInvariant();
        UsesTime |= name == "t";
        UsesState |= name == "u";
        Dimension = Math.Max(Dimension, name is [>= 'x' and <= 'z' and var axis] ? axis - 'w' : 0);
        return name switch
        {
            "x" or "y" or "z" or "t" or "u" => new Variable(name[0]),
            "pi" or "π" => new Constant(Math.PI, "pi"),
            "e" => new Constant(Math.E, "e"),
            _ => ParseCall(name, start),
        };
    }

    private Term ParseCall(string name, int start)
    {
        if (!Functions.Unary.ContainsKey(name) && !Functions.Binary.ContainsKey(name))
            throw Error(start, $"{Wording.Quote(name)} is unknown. {AdviceOnUnknown(name)}");
        if (!Accept('('))
            throw Error(start, $"{name} needs its argument in brackets, as in {name}(x)");

        List<Term> arguments = [ParseSum()];
        while (Accept(','))
            arguments.Add(ParseSum());
        if (!Accept(')'))
            throw Unexpected("')'");

        var isUnary = Functions.Unary.TryGetValue(name, out var unary);
        if (arguments.Count != (isUnary ? 1 : 2))
            throw Error(start, $"{name} takes {(isUnary ? "one argument" : "two arguments")}, not {arguments.Count}");

        return unary is not null
            ? new UnaryCall(name, unary, arguments[0])
            : new BinaryCall(name, Functions.Binary[name], arguments[0], arguments[1]);
    }

    private string AdviceOnUnknown(string name)
    {
        if (name.All(c => c is 'x' or 'y' or 'z' or 't' or 'u'))
            return "Write a product with *, as in x*y";

        var isCall = Peek() == '(';
        if (Wording.Closest(name, isCall ? Functions.Names : ["cubic", "exponential"]) is { } closest && closest != name)
            return $"Did you mean '{closest}'?";

        return isCall
            ? $"The functions are {string.Join(", ", Functions.Names)}"
            : "Write cubic or exponential alone, or an expression in x, y, z, t, pi and e";
    }

    /// <summary>The next character that is not a space, with typeset signs read as their plain forms.</summary>
    private char Peek()
    {
        SkipWhile(char.IsWhiteSpace);
        return At(_position) switch { '−' => '-', '×' or '·' => '*', var other => other };
    }

    private bool Accept(char expected)
    {
        if (Peek() != expected)
            return false;

        _position++;
        return true;
    }

    private char At(int index) => index < text.Length ? text[index] : End;

    private void SkipWhile(Func<char, bool> test)
    {
        while (test(At(_position)))
            _position++;
    }

    private InputException Unexpected(string expected)
    {
        if (_position == text.Length)
            return Error(_position, $"it ends where {expected} should follow");

        var found = text[_position];
        var advice = found switch
        {
            ',' => ". Write decimals with a point, as in 0.5",
            '²' or '³' => ". Write a power with ^, as in x^2",
            _ when found == '(' || char.IsLetterOrDigit(found) => ". Write a product with *, as in 3*x",
            _ => "",
        };
        return Error(_position, $"expected {expected}, not {Wording.Quote(found.ToString())}{advice}");
    }

    private InputException Error(int index, string problem) =>
        new($"The formula {Wording.Quote(text)} fails at position {index + 1}: {problem}{(problem.EndsWith('?') ? "" : ".")}");
}
