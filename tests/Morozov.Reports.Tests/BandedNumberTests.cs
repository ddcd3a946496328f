using System.Globalization;
using Morozov.Reports.Text;

namespace Morozov.Reports.Tests;

public class BandedNumberTests
{
    [Theory]
    [InlineData(7366.70, 447.0, "7370 ± 450")]
    [InlineData(319.1149, 0.2071, "319.11 ± 0.21")]
    [InlineData(1.2345, 0.0996, "1.23 ± 0.10")]
    [InlineData(-0.00004, 2.0, "0.0 ± 2.0")]
    [InlineData(16.2, 4471.0, "20 ± 4470")]
    [InlineData(3.912e8, 1.24e7, "3.91e8 ± 0.12e8")]
    [InlineData(8.2123e-5, 3.1e-7, "8.212e-5 ± 0.031e-5")]
    [InlineData(293.0, 0.0, "293.00 ± 0.00")]
    [InlineData(293.0, 1e-14, "293.00000 ± 0.00000")]
    [InlineData(293.123456, null, "293.12 no band")]
    public void A_value_ends_at_the_second_digit_of_its_band(double value, double? band, string text)
    {
        var rounding = Rounding.Of([value], band);
        var numbers = new BandedNumbers([rounding]);

        Assert.Equal(text, $"{numbers.Value(value, rounding)} {numbers.Band(rounding, isUntold: false)}");
    }

    [Fact]
    public void A_table_has_one_notation_and_loses_under_a_twentieth_of_any_band()
    {
        var random = new Random(25);
        for (var table = 0; table < 500; table++)
        {
            var values = Enumerable.Range(0, 3).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 11))).ToList();
            var rows = values.ConvertAll(value => Rounding.Of([value], Math.Abs(value) * Math.Pow(10, 1 - (6 * random.NextDouble()))));
            var texts = values.Zip(rows, new BandedNumbers(rows).Value).ToList();

            Assert.Single(texts.DistinctBy(text => text.Contains('e')));
            Assert.All(texts.Zip(values, rows), row =>
                Assert.Equal(row.Second, double.Parse(row.First, CultureInfo.InvariantCulture), row.Third.Band!.Value / 19.8));
        }
    }
}
