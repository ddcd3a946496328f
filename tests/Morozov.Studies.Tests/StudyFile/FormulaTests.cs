using Morozov.Numerics;
using Morozov.Studies.Formulas;

namespace Morozov.Studies.Tests.StudyFile;

public class FormulaTests
{
    [Theory]
    [InlineData("2^3", 8)]
    [InlineData("2**3", 8)]
    [InlineData("2^3^2", 512)]
    [InlineData("-x^2", -4)]
    [InlineData("(-x)^2", 4)]
    [InlineData("2^-x", 0.25)]
    [InlineData("1/2", 0.5)]
    [InlineData("12/x/y", 2)]
    [InlineData("1 - x - y", -4)]
    [InlineData("x + y*t", 17)]
    [InlineData("1.5e1 + .5 + 2E-1", 15.7)]
    [InlineData("SIN(Pi/x) + log(e)", 2)]
    [InlineData("max(x, y) − min(x, y)·hypot(3, 4)", -7)]
    [InlineData("atan2(1, -1)/pi", 0.75)]
    [InlineData("cubic", 47.0 / 3)]
    public void A_formula_means_what_a_mathematician_reads(string text, double expected) =>
        Assert.Equal(expected, Formula.Parse(text).Evaluate(new(2, 3), 5), 1e-14);

    [Fact]
    public void The_exponential_is_the_papers() =>
        Assert.Equal(Math.Sin(3) * Math.Exp(-2), Formula.Parse("exponential").Evaluate(new(0.5, 0.25), 0), 1e-15);

    [Theory]
    [InlineData("x^2-y^2", "x^2 - y^2")]
    [InlineData(" ( (X) ** 2.0 ) - (y^2)", "x^2 - y^2")]
    [InlineData("5e-1*x", "0.5*x")]
    [InlineData("x-(y-t)", "x - (y - t)")]
    [InlineData("x/(y*t)", "x/(y*t)")]
    [InlineData("(x^y)^t", "(x^y)^t")]
    [InlineData("-(x*y)", "-(x*y)")]
    [InlineData(" Cubic ", "cubic")]
    public void Spellings_share_a_canonical_text(string text, string canonical) => Assert.Equal(canonical, Formula.Parse(text).Text);

    [Fact]
    public void The_canonical_text_is_the_same_function_and_its_own_canonical_text()
    {
        var random = new Random(1);
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        string Draw(int depth) => (depth == 0 ? 0 : random.Next(4)) switch
        {
            0 => Pick("x", "y", "t", "2", "0.3", "1e-7", "1e21", "pi"),
            1 => $"{Pick("", "-", "+", "sin")}({Draw(depth - 1)})",
            _ => Draw(depth - 1) + Pick("+", "-", "*", "/", "^") + Draw(depth - 1),
        };

        for (var i = 0; i < 3000; i++)
        {
            var first = Formula.Parse(Draw(depth: 5));
            var second = Formula.Parse(first.Text);
            Assert.Equal(first.Text, second.Text);
            Assert.Equal(first.Evaluate(new(0.7, 1.3), 0.2), second.Evaluate(new(0.7, 1.3), 0.2));
        }
    }

    [Theory]
    [InlineData("", "position 1", "ends")]
    [InlineData("x +", "position 4", "ends")]
    [InlineData("(x", "position 3", "')'")]
    [InlineData("x)", "position 2", "')'")]
    [InlineData("3x", "position 2", "3*x")]
    [InlineData("1 + xy", "position 5", "x*y")]
    [InlineData("x²", "position 2", "x^2")]
    [InlineData("0,5*x", "position 2", "point")]
    [InlineData("1.2.3", "position 1", "not a finite number")]
    [InlineData("1e999", "position 1", "not a finite number")]
    [InlineData("x + w", "position 5", "'w' is unknown")]
    [InlineData("sqr(x)", "position 1", "Did you mean 'sqrt'?")]
    [InlineData("sin x", "position 1", "sin(x)")]
    [InlineData("max(x)", "position 1", "two arguments")]
    [InlineData("2*cubic", "position 3", "alone")]
    public void An_error_gives_the_position_and_the_remedy(string text, string position, string remedy)
    {
        var message = Assert.Throws<InputException>(() => Formula.Parse(text)).Message;
        Assert.Contains(position + ":", message);
        Assert.Contains(remedy, message);
    }

    [Theory]
    [InlineData("(", 1000, "nested")]
    [InlineData("-", 1000, "nested")]
    [InlineData("x^", 1000, "nested")]
    [InlineData("x+", 100_000, "limit")]
    [InlineData("x+", 1500, "limit")]
    public void Length_and_nesting_are_bounded(string piece, int times, string cause)
    {
        var text = string.Concat(Enumerable.Repeat(piece, times)) + "x";
        Assert.Contains(cause, Assert.Throws<InputException>(() => Formula.Parse(text)).Message);
    }
}
