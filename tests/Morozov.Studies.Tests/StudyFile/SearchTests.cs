using MathNet.Numerics.Distributions;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Steering;

namespace Morozov.Studies.Tests.StudyFile;

public class SearchTests
{
    private const string Ranges = "tau: {from: 1, to: 3}\nsmoothness: {from: 1e-3, to: 1, log: true}\n";
    private const string Until = "noise: {replicates: {until: 2%, at_most: 500}}\n";

    private static readonly double[] Normals = [.. Normal.Samples(new Random(1), 0, 1).Take(200_000)];

    [Theory]
    [InlineData("search: {minimise: epsilon, scenarios: 9}", 1, "search has nothing to vary")]
    [InlineData(Ranges + "search: {scenarios: 9}", 3, "either minimise or maximise")]
    [InlineData(Ranges + "search: {minimise: epsilon, maximise: delta, scenarios: 9}", 3, "either minimise or maximise")]
    [InlineData(Ranges + "search: {minimize: epsilon, scenarios: 9}", 3, "Did you mean 'minimise'?")]
    [InlineData(Ranges + "search: {minimise: epsilon}", 3, "search.scenarios is missing")]
    [InlineData(Ranges + "search: {minimise: epsilon, scenarios: 501}", 3, "at most 500")]
    [InlineData(Ranges + "search: {minimise: epsilon, scenarios: 9, batch: 129}", 3, "at most 128")]
    [InlineData(Ranges + "search:\n  scenarios: 9\n  minimise: eror_h1", 5, "Did you mean 'error_h1'?")]
    [InlineData(Ranges + "search: {minimise: error_target_rms, scenarios: 9}", 3, "has no target")]
    [InlineData(Ranges + "search: {minimise: epsilon, scenarios: 9}\nsample: {points: 4}", 3, "search and sample")]
    [InlineData(Ranges + "search: {minimise: epsilon, scenarios: 9}\nnoise: {seed: {from: 1, to: 9}}", 4, "lucky draws")]
    [InlineData(Ranges + "search: {minimise: epsilon, scenarios: 9}\nnoise: {seed: {from: 1, to: 65, step: 1}}", 4, "the limit is 64")]
    [InlineData(Ranges + "search: {minimise: epsilon, scenarios: 9}\nnoise: {replicates: 1e6}", 4, "of a search is 5,000,000")]
    [InlineData(Ranges + "search: {minimise: epsilon, scenarios: 9}\nmodes: {from: 1, to: 9}", 4, "a search cannot choose it")]
    [InlineData(Ranges + "search: {minimise: epsilon, scenarios: 9}\nexclude: [{tau: 2}]", 4, "tau is searched")]
    [InlineData("tau: {from: 2, to: 2}\nsearch: {minimise: epsilon, scenarios: 9}", 1, "ends where it starts")]
    [InlineData(Ranges + "search: {minimise: epsilon, scenarios: 9}\ntarget: nowhere", 4, "'nowhere'")]
    [InlineData("noise: {replicates: {at_most: 100}}", 1, "noise.replicates.until is missing")]
    [InlineData("noise: {replicates: {until: 2}}", 1, "below 1")]
    [InlineData("noise: {replicates: {until: 2%, at_most: 1}}", 1, "at least 2")]
    [InlineData("noise: {replicates: {until: 2%, of: heat_sd}}", 1, "no quantity of this study")]
    public void A_goal_that_makes_no_sense_is_refused_at_its_line(string text, int line, string words)
    {
        var error = Load.Error(text);

        Assert.Contains(words, error.Message);
        Assert.Equal(line, error.Line);
    }

    [Fact]
    public void A_search_opens_with_the_points_that_sample_draws()
    {
        var searched = Load.Study(Ranges + "search: {minimise: epsilon, scenarios: 30, seed: 7}");
        var sampled = Load.Study(Ranges + "sample: {points: 8, seed: 7}");

        Assert.Equal((30, 8), (searched.Scenarios, searched.Points.Count));
        Assert.All(
            searched.Points.SelectMany(point => point.Coordinates).Zip(sampled.Points.SelectMany(point => point.Coordinates)),
            pair => Assert.Equal(1, (pair.First!.Number / pair.Second!.Number)!.Value, 1e-3));
    }

    [Fact]
    public void Each_distinct_combination_of_the_other_axes_has_a_search()
    {
        var study = Load.Study(Ranges + "projector: [none, admissible]\nmodes: [3, 5]\nsearch: {maximise: epsilon, scenarios: 24}");
        var (trials, _) = LocalSearch.Run(study, (trial, _, _) => -Bowl(trial, centre: 0.2 + (0.3 * trial.Search)));

        Assert.Equal(3, study.Goal!.Search!.Searches);
        Assert.Equal(72, trials.DistinctBy(trial => trial.Scenario).Count());
        Assert.All(trials.GroupBy(trial => trial.Search), search => Assert.Equal(-1, search.Max(trial => trial.Mean)!.Value, 0.01));
    }

    [Fact]
    public void Replicates_go_to_the_best_and_not_to_the_beaten()
    {
        var (trials, shortfall) = LocalSearch.Run(Load.Study(Ranges + Until + "search: {minimise: epsilon, scenarios: 32}"), Noisy);
        var best = trials.Where(trial => trial.State == TrialState.Solved).MinBy(trial => trial.Mean)!;

        Assert.Null(shortfall);
        Assert.InRange(Bowl(best), 1, 1.03);
        Assert.InRange(best.HalfWidth!.Value / best.Mean!.Value, 0.015, 0.02);
        Assert.All(
            trials.Where(trial => Bowl(trial) > 1.5 && trial.Batch > 0),
            trial => Assert.Equal((TrialState.Beaten, Tally.FirstReplicates), (trial.State, trial.Replicates)));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(12)]
    [InlineData(14)]
    public void A_search_that_goes_further_ends_as_if_it_had_been_that_long_from_the_start(int first)
    {
        static Study Of(int scenarios) => Load.Study(Ranges + Until + $"search: {{minimise: epsilon, scenarios: {scenarios}}}");
        static IEnumerable<string> Texts(List<Trial> trials) => trials.Select(trial => $"{trial with { Point = [] }}");

        Assert.Equal(Of(first).Course, Of(21).Course);
        Assert.Equal(
            Texts(LocalSearch.Run(Of(21), Noisy).Trials),
            Texts(LocalSearch.Run(Of(21), Noisy, LocalSearch.Run(Of(first), Noisy).Trials).Trials));
    }

    [Fact]
    public void A_search_of_whole_numbers_tries_each_once_and_says_that_it_ran_out()
    {
        var study = Load.Study("projector: admissible\nmodes: {from: 2, to: 12}\nsearch: {minimise: epsilon, scenarios: 20}");
        var (trials, shortfall) = LocalSearch.Run(study, (trial, _, _) => trial.Number == 0 ? double.NaN : trial.Point[0]);

        Assert.Equal(
            Load.Study("projector: admissible\nmodes: {from: 2, to: 12}").Ids().Order(), trials.Select(trial => trial.Scenario).Order());
        Assert.Equal(TrialState.Unsolved, trials[0].State);
        Assert.Contains("ended after 11 scenarios", shortfall);
    }

    [Fact]
    public void A_sensor_stays_in_the_part_however_much_better_it_would_be_outside()
    {
        var study = Load.Study(
            """
            domain: {box: {x: 1, y: 1}, h: 1/4, sensors: [{x: {from: 0, to: 2}, y: {from: 0, to: 2}}]}
            boundary: {left+right+bottom: {value: 0}}
            truth: {boundary: {top: {flux: 1}}}
            noise: {sigma: 0.1}
            search: {maximise: log_evidence, scenarios: 24}
            """);
        var (trials, _) = LocalSearch.Run(study, (trial, _, _) => -Math.Pow(trial.Point[0] - 0.3, 2) + trial.Point[1]);

        Assert.Equal(24, trials.Count);
        Assert.All(trials.SelectMany(trial => trial.Point), share => Assert.InRange(share, 0, 0.5002));
        Assert.Equal(0.5, trials.Max(trial => trial.Mean)!.Value, 0.01);
    }

    [Fact]
    public void The_lines_of_a_scenario_state_that_very_scenario()
    {
        const string Fixed = "truth: {boundary: {top: {flux: 1}}}\nboundary: {left+right+bottom: {value: 0}}\n";
        var study = Load.Study(Fixed +
            """
            domain:
              box: {x: 1, y: 1}
              h: 1/4
              sensors: [{name: "T: 1, #a", x: &free {from: 1/7, to: 0.9}, y: 0.5}, {x: 0.2 ± 0.01, y: *free}]
            equation: {conductivity: ["max(1, x)", 2]}
            noise: {sigma: {from: 0.1%, to: 10%, log: true}, replicates: {until: 5%}}
            search: {minimise: error_h1, scenarios: 3}
            """);
        var lines = new ScenarioLines(study.Source, study.Axes);

        Assert.Equal(6, study.Points.Count);
        Assert.All(study.Points, point => Assert.Equal(point.Scenario.Id(), Load.Single(Fixed + lines.Of(point.Coordinates)).Id()));
    }

    [Fact]
    public void The_interval_at_which_replicates_stop_holds_the_true_mean()
    {
        var (until, held, spent) = (new Precision(0.05, null), 0, 0);
        foreach (var draws in Normals.Select(normal => 1 + (0.2 * normal)).Chunk(200))
        {
            var count = Tally.FirstReplicates;
            while (Tally.Of(draws.Take(count)).Wanted(until, count, 200) is var wanted && wanted > count)
                count = wanted;
            var tally = Tally.Of(draws.Take(count));
            Assert.InRange(tally.HalfWidth!.Value, 0, 0.05 * tally.Mean);
            (held, spent) = (held + (Math.Abs(tally.Mean - 1) <= tally.HalfWidth ? 1 : 0), spent + count);
        }

        // With the deviation known, (1.96 × 0.2/0.05)² = 61 would do.
        Assert.InRange(held, 930, 970);
        Assert.InRange(spent / 1000, 61, 75);
    }

    private static double Bowl(Trial trial, double centre = 0.3) => 1 + (4 * trial.Point.Sum(share => Math.Pow(share - centre, 2)));

    /// <summary>Most of the noise is shared by all scenarios, as their draws are.</summary>
    private static double Noisy(Trial trial, Scenario? scenario, int replicate) =>
        Bowl(trial) * (1 + (0.15 * Normals[replicate]) + (0.03 * Normals[(500 * (trial.Number + 1)) + replicate]));
}
