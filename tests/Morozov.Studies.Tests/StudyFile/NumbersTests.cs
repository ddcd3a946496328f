namespace Morozov.Studies.Tests.StudyFile;

public class NumbersTests
{
    [Theory]
    [InlineData("5e-2", 0.05)]
    [InlineData("5%", 0.05)]
    [InlineData(" 5 % ", 0.05)]
    [InlineData("1/20", 0.05)]
    [InlineData("+.05", 0.05)]
    [InlineData("7%", 0.07)]
    [InlineData("0.7%", 0.007)]
    [InlineData("1e-4%", 1e-6)]
    [InlineData("0.3 / 3", 0.1)]
    [InlineData("1/3", 1.0 / 3)]
    [InlineData("−2", -2)]
    [InlineData("-0", 0)]
    public void Every_spelling_gives_the_same_bits(string text, double expected)
    {
        Assert.True(Numbers.TryParse(text, out var value));
        Assert.Equal(BitConverter.DoubleToInt64Bits(expected), BitConverter.DoubleToInt64Bits(value));
    }

    [Fact]
    public void Every_percentage_to_two_places_is_its_decimal()
    {
        for (var i = 1; i < 10_000; i++)
        {
            Assert.True(Numbers.TryParse($"{i / 100}.{i % 100:00}%", out var value));
            Assert.Equal(i / 10_000.0, value);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("%")]
    [InlineData("NaN")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("1/0")]
    [InlineData("0/0")]
    [InlineData("1/2/3")]
    [InlineData("1/2%")]
    [InlineData("5%%")]
    [InlineData("0,05")]
    [InlineData("0x10")]
    public void Anything_else_is_not_a_number(string text) => Assert.False(Numbers.TryParse(text, out _));
}
