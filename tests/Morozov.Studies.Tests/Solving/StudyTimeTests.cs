using Morozov.Studies.Solving;

namespace Morozov.Studies.Tests.Solving;

/// <summary>How estimates depend on a study. The benchmarks show how near they come.</summary>
public class StudyTimeTests
{
    private const string Heat = "problem: heat\ntime: {end: 0.5, steps: 32}\nsolution: x\nnoise: {level: 5%}\n";

    [Theory]
    [InlineData(Heat + "domain: {shape: disk, h: 1/30}", true)]
    [InlineData(Heat + "domain: {shape: disk, h: 1/30}\ncurve: {from: auto}", false)]
    [InlineData(Heat + "domain: {shape: disk, h: 1/30}\nsmoothness: 0.1", false)]
    [InlineData(Heat + "domain: {shape: disk, h: 1/4}", false)]
    [InlineData("domain: {h: 1/300}\nsolution: cubic", false)]
    public void An_ending_curve_is_suggested_where_it_pays(string text, bool pays)
    {
        var shorter = StudyCost.Of(Parse(text)).WithEndingCurve;

        Assert.Equal(pays ? StudyCost.Of(Parse(text + "\ncurve: {from: auto}")).Time : null, shorter);
    }

    [Fact]
    public void An_operator_is_paid_for_once_and_late_replicates_are_cheap()
    {
        static double Seconds(string fraction, string noise) =>
            StudyCost.Of(Parse($"domain: {{fraction: {fraction}, h: 1/80}}\nsolution: cubic\nnoise: {{{noise}}}")).Time.ProcessorSeconds;
        var one = Seconds("0.3", "level: 5%");

        Assert.InRange(Seconds("[0.3, 0.31]", "level: 5%") / one, 1.95, 2.05);
        Assert.InRange(Seconds("0.3", "level: [5%, 6%]") / one, 1.1, 1.7);
        Assert.InRange(Seconds("0.3", "level: 5%, replicates: 10000") / one, 5, 100);
    }

    [Fact]
    public void Many_workers_shorten_a_sweep_but_not_a_lone_solve()
    {
        StudyTime sweep = new(ProcessorSeconds: 1e5, SerialSeconds: 10), lone = new(ProcessorSeconds: 1e5, SerialSeconds: 1e5);

        Assert.InRange(sweep.SecondsOn(4) / sweep.SecondsOn(64), 15, 16);
        Assert.Equal(lone.SecondsOn(4), lone.SecondsOn(64));
    }

    private static Study Parse(string text) => StudyLoader.Parse(text, "s.yaml", []);
}
