using System.Text;
using Morozov.Numerics.Meshes;
using Morozov.Numerics.Text;

namespace Morozov.Numerics.Tests.Text;

public class TextFileTests
{
    private const string Sample = "x;y;Température (°C)\n0,5;1;€\n";

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void Unicode_is_read_by_its_mark(string name)
    {
        var content = Encoding.GetEncoding(name).GetBytes("\uFEFF" + Sample);

        Assert.Equal(Sample, TextFile.Read(content, "a"));
        Assert.Equal(Encoding.UTF8.GetBytes(Sample), TextFile.AsUtf8(content, "a").ToArray());
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    public void Wide_text_with_no_mark_is_refused_with_the_remedy(string name)
    {
        byte[] Saved(string text) => Encoding.GetEncoding(name).GetBytes(text);
        Action[] readers =
        [
            () => TextFile.Read(Saved(Sample), "a"),
            () => MeshReader.Read(Saved("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"), "a"),
            () => MatrixMarket.Read(Saved("%%MatrixMarket matrix array real general\n1 1\n2\n"), "a"),
        ];

        Assert.All(readers, read => Assert.Contains("no byte-order mark. Save the file", Assert.Throws<InputException>(read).Message));
    }

    [Theory]
    [InlineData("x,y,U (µV)")]
    [InlineData("Prüfung")]
    [InlineData("Zeit;Größe;Außen")]
    [InlineData("t;pressão;estação")]
    public void A_few_letters_are_right_in_utf_8_and_lost_one_by_one_in_a_code_page(string header)
    {
        Assert.Equal(header, TextFile.Read(Encoding.UTF8.GetBytes(header), "a"));
        Assert.Equal(LostLetters.Blur(header), TextFile.Read(Encoding.Latin1.GetBytes(header), "a"));
    }

    [Theory]
    [InlineData("a\r\nb\r\n")]
    [InlineData("a\rb\r")]
    [InlineData("a\r\r\nb\n\u001A")]
    public void Line_ends_become_line_feeds(string text) => Assert.Equal("a\nb\n", TextFile.Read(Encoding.UTF8.GetBytes(text), "a"));

    [Theory]
    [InlineData("PK\u0003\u0004rest", "save the sheet as CSV")]
    [InlineData("version https://git-lfs.github.com/spec/v1", "git lfs pull")]
    [InlineData("some text\0more text", "binary")]
    public void What_is_not_text_is_named(string content, string expected)
    {
        var error = Assert.Throws<InputException>(() => TextFile.Read(Encoding.UTF8.GetBytes(content), "data.csv"));

        Assert.StartsWith("data.csv: ", error.Message);
        Assert.Contains(expected, error.Message);
    }
}
