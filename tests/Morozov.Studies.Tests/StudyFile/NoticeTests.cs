namespace Morozov.Studies.Tests.StudyFile;

public class NoticeTests
{
    private const string CauchyOnMesh = "problem: cauchy\ndomain: {mesh: mesh.msh, observed: 2}\n";

    [Theory]
    [InlineData("solution: [cubic, exponential, 7, x, 1e6 + x*y, 1e-9*(x^2 - y^2), sin(60*x)*exp(-60*y)]")]
    [InlineData("solution: log((x + 0.01)^2 + (y - 0.5)^2)")]
    [InlineData("solution: sin(pi*x)*sin(pi*y)\nsource: 2*pi^2*sin(pi*x)*sin(pi*y)")]
    [InlineData("problem: heat\nsolution: [cubic, x^2 + 2*t, exp(-2*pi^2*t)*sin(pi*x)*sin(pi*y)]\ntime: {end: [1e-3, 0.5, 10]}")]
    [InlineData("problem: heat\nsolution: t*x^2\nsource: x^2 - 2*t")]
    [InlineData("problem: cauchy")]
    [InlineData("problem: cauchy\nsolution: y^4\nsource: -12*y^2")]
    [InlineData("problem: cauchy\ndomain: {observed: left}\nflux: -y^2")]
    [InlineData(CauchyOnMesh + "flux: y^2 - 1")]
    [InlineData("projector: admissible\nmodes: 4")]
    [InlineData("noise: {level: [0, 150%]}\nrule: fixed\nepsilon: 1e-6")]
    public void A_sound_study_has_no_notice(string text) => Assert.Empty(Load.Study(text).Notices);

    [Theory]
    [InlineData("name: a\nsolution: x^2 + y^2", "line 2: Warning: the solution 'x^2 + y^2' is not harmonic")]
    [InlineData("solution: 1e-12*x^2", "not harmonic")]
    [InlineData("solution: 1000 + x^2", "not harmonic")]
    [InlineData("solution: x^2 - 0.99*y^2", "not harmonic")]
    [InlineData("solution: x^2\nsource: 2", "-Δu is not '2'")]
    [InlineData("domain: {mesh: mesh.msh, observed: 1}\nsolution: sin(x*y)", "not harmonic")]
    [InlineData("problem: heat\nsolution: exp(-t)*sin(x)*sin(y)", "not caloric")]
    [InlineData("problem: cauchy\ndomain: {observed: bottom+top}", "flux condition")]
    [InlineData("problem: cauchy\ndomain: {observed: left}\nflux: y^2", "flux condition")]
    [InlineData(CauchyOnMesh + "flux: 1 - y^2", "flux condition")]
    [InlineData("projector: natural\nmodes: [1, 3, 4, 6]", "not admissible")]
    [InlineData("constraint: natural", "eigenvalues 5 and 6 are equal, so the mesh decides which eigenfunction is taken. Use 4 or 6")]
    [InlineData("domain: {mesh: mesh.msh, observed: 1}\nconstraint: natural\nmodes: 2", "Use 1 or 3")]
    [InlineData("name: a\nnoise: {level: [0, 1%]}", "line 2: With no noise")]
    [InlineData("noise: {level: 5}", "write 5%")]
    [InlineData("noise: {model: split, replicates: 2}", "not random")]
    [InlineData(Load.Measured + "  delta: 0.0123\nformulation: mixed", "δ = 0.0123")]
    [InlineData(Load.Measured + "  sigma: 0.0123", "σ = 0.0123")]
    public void What_may_surprise_gets_one_notice(string text, string expected) =>
        Assert.Contains(expected, Assert.Single(Load.Study(text).Notices));

    [Fact]
    public void Notices_stay_few_however_large_the_sweep()
    {
        var solutions = string.Join(", ", Enumerable.Range(2, 40).Select(power => $"x^{power}"));
        var notices = Load.Study(Load.Measured + $"  delta: {{from: 0.01, to: 0.02, points: 50}}\nsolution: [{solutions}]").Notices;

        Assert.Equal(12, notices.Count);
        Assert.Equal(2, notices.Count(notice => notice.StartsWith("There are more notices", StringComparison.Ordinal)));
    }
}
