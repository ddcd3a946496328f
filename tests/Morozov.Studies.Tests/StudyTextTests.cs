namespace Morozov.Studies.Tests;

public class StudyTextTests
{
    [Theory]
    [InlineData("# name: not this\nname: old # kept\ntau: 2", "# name: not this\nname: new # kept\ntau: 2")]
    [InlineData("probes: {name: {max: top}}\n'name': 'o''ld'", "probes: {name: {max: top}}\n'name': new")]
    [InlineData("name: >-\n  old\n  text\ntau: 2", "name: new\ntau: 2")]
    [InlineData("# 😀 δ\n---\n  tau: 2\n  prior: 1", "# 😀 δ\n---\n  name: new\n  tau: 2\n  prior: 1")]
    [InlineData("{\"tau\": 2, \"name\": \"old\"}", "{\"tau\": 2, \"name\": \"new\"}")]
    [InlineData("{\"tau\": 2}", "{\"name\": \"new\", \"tau\": 2}")]
    public void Only_the_name_changes(string source, string expected)
    {
        const string Awkward = """a: "b" \ #c, {δ}""";

        Assert.Equal(expected, StudyText.WithName(source, "new"));
        Assert.Equal(Awkward, StudyLoader.Parse(StudyText.WithName(source, Awkward), "study.yaml", []).Name);
    }
}
