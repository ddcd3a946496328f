using System.IO.Compression;
using System.Text;
using MathNet.Numerics.LinearAlgebra;
using Morozov.Numerics.Text;

namespace Morozov.Numerics.Tests.Text;

public class MatrixMarketTests
{
    private const string General = "%%MatrixMarket matrix coordinate real general\n";

    private const string Sample =
        General + "%\n2 3 3\n1 1 1.250000000000000e+00\n2 3 -3.000000000000000e-07\n2 1 4.125000000000000e-12\n";

    [Theory]
    [InlineData("coordinate real general\n% by hand\n\n2 2 4\n1 2 .5\n2 1 +1D1\n2 2 0\n1 2 1.5", "0 2 10 0")]
    [InlineData("coordinate integer symmetric\n2 2 2\n1 1 3\n2 1 -4\n", "3 -4 -4 0")]
    [InlineData("coordinate real symmetric\n2 2 1\n1 2 7\n", "0 7 7 0")]
    [InlineData("COORDINATE Pattern General\n2\t2\t2\n  1  2\n2 2 \n", "0 1 0 1")]
    [InlineData("coordinate real skew-symmetric\n2 2 1\n2 1 5\n", "0 -5 5 0")]
    [InlineData("coordinate real general\n2 2 0\n", "0 0 0 0")]
    [InlineData("array real general\n2 3\n1\n2\n3\n4\n5\n6\n", "1 3 5 2 4 6")]
    [InlineData("array unsigned-integer symmetric\n3 3\n1\n2\n3\n4\n5\n6\n", "1 2 3 2 4 5 3 5 6")]
    [InlineData("array double skew-symmetric\n3 3\n1\n2\n3\n", "0 -1 -2 1 0 -3 2 3 0")]
    public void Every_form_is_read(string text, string byRows) =>
        Assert.Equal(byRows, string.Join(' ', Read($"%%MatrixMarket matrix {text}").ToRowMajorArray()));

    [Fact]
    public void A_file_reads_alike_however_it_was_saved()
    {
        var plain = Encoding.UTF8.GetBytes(Sample);
        byte[][] variants =
        [
            Gzip(plain), [.. Gzip(plain[..60]), .. Gzip(plain[60..])], [0xEF, 0xBB, 0xBF, .. plain], plain[..^1],
            Encoding.Unicode.GetBytes($"\uFEFF{Sample}"), Encoding.UTF8.GetBytes(Sample.Replace("\n", "\r\n")),
            Encoding.UTF8.GetBytes(Sample.Replace('\n', '\r')),
            Encoding.UTF8.GetBytes($"Mat Object: 1 MPI process\n  type: seqaij\n{Sample}"),
        ];

        Assert.All(variants, content => Assert.Equal([1.25, 0, 0, 4.125e-12, 0, -3e-7], MatrixMarket.Read(content, "a").ToRowMajorArray()));
        Assert.All(variants, content => Assert.True(MatrixMarket.Is(content)));
    }

    [Fact]
    public void A_file_that_is_cut_anywhere_is_refused()
    {
        var plain = Encoding.UTF8.GetBytes(Sample);

        Assert.All([plain[..^1], Gzip(plain)], whole => Assert.All(Enumerable.Range(0, whole.Length), length =>
            Assert.Equal("a.mtx", Assert.Throws<InputException>(() => MatrixMarket.Read(whole[..length], "a.mtx")).File)));
    }

    [Theory]
    [InlineData("1,2\n3,4\n", 1, "no Matrix Market file")]
    [InlineData("MATLAB 5.0 MAT-file", null, "mmwrite")]
    [InlineData("%%MatrixMarket matrix coordinate complex hermitian\n1 1 1\n1 1 1 0\n", 1, "complex")]
    [InlineData("%%MatrixMarket matrix array pattern general\n1 1\n1\n", 1, "banner")]
    [InlineData("%%MatrixMarket matrix array real general\n2 2\n1.0 2.0\n3.0 4.0\n", 3, "one value")]
    [InlineData("%%MatrixMarket matrix array real symmetric\n2 3\n", 2, "square")]
    [InlineData("%%MatrixMarket matrix array real general\n9000 9000\n1\n", 2, "limit")]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", 4, "one triangle")]
    [InlineData(General + "3000000000 2 1\n1 1 1\n", 2, "limit")]
    [InlineData(General + "2 2 30000000\n1 1 1\n", 2, "limit")]
    [InlineData(General + "2 2 20000000\n1 1 1\n", null, "cut off")]
    [InlineData(General + "2 2 1\n0 1 1\n", 3, "counts from 1")]
    [InlineData(General + "2 2 1\n1 3 1\n", 3, "the column is '3'")]
    [InlineData(General + "2 2 1\n1 1 nan\n", 3, "'nan' is not a finite")]
    [InlineData(General + "2 2 1\n1 1 -Infinity\n", 3, "not a finite")]
    [InlineData(General + "2 2 1\n1 1 1,5\n", 3, "'1,5'")]
    [InlineData(General + "2 2 1\n1 1 1e200\n", 3, "limit")]
    [InlineData(General + "2 2 1\n1 1 1 2\n", 3, "goes on with '2'")]
    [InlineData(General + "2 2 1\n1 1 1\n2 2 1\n", 4, "one more")]
    public void A_fault_is_named_with_its_line(string text, int? line, string fault)
    {
        var error = Assert.Throws<InputException>(() => Read(text));

        Assert.Equal(("a.mtx", line), (error.File, error.Line));
        Assert.Contains(fault, error.Problem);
    }

    [Fact]
    public void What_is_written_reads_back_to_the_bit_and_damage_to_it_is_never_a_crash()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 400; trial++)
        {
            var dense = Matrix<double>.Build.Dense(
                random.Next(1, 6), random.Next(1, 6), (_, _) => random.Next(-1, 2) * Math.Exp(200 * (random.NextDouble() - 0.5)));
            using var file = new MemoryStream();
            MatrixMarket.Write(trial % 2 == 0 ? dense : Matrix<double>.Build.SparseOfMatrix(dense), file);
            var content = file.ToArray();
            Assert.Equal(dense, MatrixMarket.Read(content, "a"));

            content[random.Next(content.Length)] = (byte)"0 \n-e.%9\0x"[random.Next(10)];
            Assert.True(Record.Exception(() => MatrixMarket.Read(content, "a")) is null or InputException);
        }
    }

    private static Matrix<double> Read(string text) => MatrixMarket.Read(Encoding.UTF8.GetBytes(text), "a.mtx");

    private static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
            gzip.Write(content);
        return packed.ToArray();
    }
}
