using Morozov.Numerics.Meshes;
using Morozov.Studies.Domains;
using Morozov.Studies.Tables;
using static System.FormattableString;
using static Morozov.Studies.Tests.Tables.DataFiles;

namespace Morozov.Studies.Tests.Tables;

/// <summary>Matrices of pixels, and the fit that averages them.</summary>
public class PictureTests
{
    private static readonly ReadingOptions Placed = new() { Image = new(Left: 0.1, Right: 0.3, Top: 1, Bottom: 0) };
    private static readonly ReadingOptions Fitted = new() { Fit = DataFit.LeastSquares };

    [Theory]
    [InlineData("5.5,6,7\n8,NaN,9.125\n")]
    [InlineData("5,5;6;7;\n8;;9,125;\n")]
    [InlineData("Camera A65\nSize 3 2\nEmissivity;0,95\n\n5,5;6;7\n\n8;NaN;9,125\nEnd\n")]
    [InlineData("Emissivity,0.95,\n,,\n5.5,6,7\n8,nan,9.125\n,,\n")]
    [InlineData("Frame 1,5.5,6,7\n,8,nan,9.125\n")]
    [InlineData(",0,1,2\n0,5.5,6,7\n1,8,nan,9.125\n")]
    [InlineData("\"V1\" \"V2\" \"V3\"\n\"1\" 5.5 6 7\n\"2\" 8 NA 9.125\n")]
    public void A_matrix_is_placed_by_the_centres_of_its_outer_pixels(string text) => Assert.Equal(
        [(0.1, 0, 0, 8), (0.1, 1, 0, 5.5), (0.2, 1, 0, 6), (0.3, 0, 0, 9.125), (0.3, 1, 0, 7)], AtPlaces(text, Placed).Listed());

    [Theory]
    [InlineData("5,6,7\n8,9\n5,6,7\n", 2, "2 pixels, but the others have 3")]
    [InlineData("5,6,7\n8,9,5\n\n5,6,7\n8,9,5\n", 4, "one picture")]
    [InlineData("Frame 1,5,6\n,8,9\nFrame 2,5,6\n,8,9\n", 3, "one picture")]
    [InlineData("5,6,7\n8,hot,9\n5,6,7\n", 2, "\"hot\"")]
    [InlineData(",,\n5,,7\n8,9,5\n", null, "size is in doubt")]
    [InlineData("x,y,value\n0,0,1\n1,1,2\n", 1, "Remove data.image")]
    [InlineData("5,6,7\n", 1, "at least 2 × 2")]
    public void A_matrix_in_doubt_is_refused(string text, int? line, string cause) =>
        AssertRefused(() => AtPlaces(text, Placed), line, cause);

    [Fact]
    public void A_matrix_with_no_place_names_the_key() =>
        AssertRefused(() => AtPlaces("1,2,3,4,5,6\n7,8,9,1,2,3\n"), 1, "place it with data.image");

    [Fact]
    public void A_fit_averages_the_noise_and_knows_by_how_much()
    {
        var random = new Random(2);
        var noise = Saved(Table(Grid(150), (_, _) => Math.Sqrt(12) * (random.NextDouble() - 0.5)));

        var (fitted, interpolated) = (Measurements.Read(noise, InDisk, [], Fitted), Measurements.Read(noise, InDisk, [], new()));

        // On a uniform mesh each node's hat carries the variance of one pixel's area. One draw of n nodes scatters by 1/√(2n).
        var expected = Math.Sqrt(InDisk.Nodes().Count) / 150;
        Assert.Equal(1, fitted.DeltaFor(sigma: 1) / expected, 0.03);
        Assert.Equal(1, fitted.DeltaFor(level: 1) / expected, 0.15);
        Assert.True(interpolated.DeltaFor(level: 1) > 3 * expected);
        AssertNoticed(interpolated.Notices, "data.fit: least-squares");
    }

    /// <summary>The fit is linear in the readings, so the expected squared norm is the sum over unit impulses.</summary>
    [Fact]
    public void The_delta_of_a_fit_over_time_is_that_of_its_impulses()
    {
        var rod = new ObservedMesh(MeshGenerator.Box(new(1), 0.25), [0, 1, 2, 3], []);
        var readings = (from i in Enumerable.Range(0, 12) from t in new[] { 0, 0.3, 1 } select (X: i / 11.0, T: t)).ToList();
        Measurements Fit(Func<(double X, double T), double> value) => Measurements.Read(
            Saved("x,t,value,sigma\n" + string.Concat(readings.Select(at => Invariant($"{at.X},{at.T},{value(at)},{1 + at.X}\n")))),
            rod, [0, 0.5, 1], Fitted);

        var impulses = readings.Select(one => Fit(at => at == one ? 1 + at.X : 0).DeltaFor(level: 1));

        Assert.Equal(Math.Sqrt(impulses.Sum(norm => norm * norm)), Fit(_ => 0).DeltaFor(), 1e-11);
        Assert.Equal(0, Fit(at => at.X - (2 * at.T)).LargestError(rod, at => at.X - 1, step: 1), 1e-11);
    }

    [Fact]
    public void A_fit_reproduces_a_plane_from_few_readings_or_on_a_surface()
    {
        var block = MeshGenerator.Box(new(1, 1, 0.5), 0.25);
        var top = new ObservedMesh(block, [], [.. block.Outline.Where(facet => block.Centre(facet).Z > 0.499)]);
        var rows = Enumerable.Range(0, 21)
            .Select(j => string.Join(';', Enumerable.Range(0, 31).Select(i => Invariant($"{Plane(i / 30.0, 1 - (j / 20.0))}"))));
        var picture = Measurements.Read(Saved(string.Join('\n', rows)), top, [], Fitted with { Image = new(0, 1, 1, 0, Z: 0.5) });

        Assert.Equal(0, picture.LargestError(top, Plane), 1e-11);
        Assert.Equal(0, Measurements.Read(Saved(Table(Grid(9), Plane)), InDisk, [], Fitted).LargestError(InDisk, Plane), 1e-10);
        AssertRefused(
            () => Measurements.Read(Saved(Table(Grid(30).Where(at => at.X < 0.6), Plane)), InDisk, [], Fitted), null, "do not cover");
        var beside = Table(Grid(20).Select(at => (at.X, at.Y / 20)), Plane);
        AssertRefused(() => Measurements.Read(Saved(beside), Sides("bottom"), [], Fitted), null, "not on it");
    }
}
