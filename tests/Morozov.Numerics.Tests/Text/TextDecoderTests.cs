using System.Text;
using Morozov.Numerics.Text;

namespace Morozov.Numerics.Tests.Text;

public class TextDecoderTests
{
    private const string Sample = "x;y;Température (°C)\n0,5;1;€\n";

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void Unicode_is_read_with_and_without_its_mark(string name)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal(Sample, TextDecoder.Decode(encoding.GetBytes(Sample), "a"));
        Assert.Equal(Sample, TextDecoder.Decode(encoding.GetBytes("\uFEFF" + Sample), "a"));
    }

    [Fact]
    public void Bytes_that_are_not_unicode_are_windows_1252() =>
        Assert.Equal("20 °C €", TextDecoder.Decode([0x32, 0x30, 0x20, 0xB0, 0x43, 0x20, 0x80], "a"));

    [Theory]
    [InlineData("x,y,U (µV)")]
    [InlineData("Zeit;Größe;Außen")]
    [InlineData("t;pressão;estação")]
    public void A_few_letters_are_read_right_in_either_encoding(string header)
    {
        Assert.Equal(header, TextDecoder.Decode(Encoding.UTF8.GetBytes(header), "a"));
        Assert.Equal(header, TextDecoder.Decode(Encoding.Latin1.GetBytes(header), "a"));
    }

    [Theory]
    [InlineData("a\r\nb\r\n")]
    [InlineData("a\rb\r")]
    [InlineData("a\r\r\nb\n\u001A")]
    public void Line_ends_become_line_feeds(string text) => Assert.Equal("a\nb\n", TextDecoder.Decode(Encoding.UTF8.GetBytes(text), "a"));

    [Theory]
    [InlineData("PK\u0003\u0004rest", "save the sheet as CSV")]
    [InlineData("version https://git-lfs.github.com/spec/v1", "git lfs pull")]
    [InlineData("some text\0more text", "binary")]
    public void What_is_not_text_is_named(string content, string expected)
    {
        var error = Assert.Throws<InputException>(() => TextDecoder.Decode(Encoding.UTF8.GetBytes(content), "data.csv"));

        Assert.StartsWith("data.csv: ", error.Message);
        Assert.Contains(expected, error.Message);
    }
}
