using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;
using Morozov.Studies.Tables;
using Morozov.Studies.Tests.StudyFile;

namespace Morozov.Studies.Tests.Operators;

public class OperatorStudyTests
{
    private const string Synthetic = "operator:\n  observation: C.mtx\n  exact: u.mtx\n";
    private const string Measured = "operator: {observation: C.mtx}\ndata: {file: f.csv";

    private static readonly InputFile[] Files =
    [
        Matrix("C.mtx", 4, 3, "1 0 0 1  1 2 0 0  0 1 1 3"), Matrix("small.mtx", 4, 3, "1e-6 0 0 0  0 1e-6 0 0  0 0 0 1e-6"),
        Matrix("u.mtx", 3, 1, "1 2 3"), Matrix("row.mtx", 1, 3, "1 -1 0"), Matrix("two.mtx", 2, 2, "1 0 0 1"),
        Matrix("lopsided.mtx", 3, 3, "2 1 0  0 2 0  0 0 2"), Matrix("singular.mtx", 3, 3, "1 -1 0  -1 2 -1  0 -1 1"),
        Matrix("zero.mtx", 1, 2, "0 0"), Matrix("broken.mtx", 3, 1, "1 inf 3"), Load.Upload("f.csv", "value\n3\n7\n3\n10\n"),
    ];

    [Theory]
    [InlineData("  solution_norm: two.mtx", "study.yaml, line 4: two.mtx: V is 2 × 2, but must be 3 × 3")]
    [InlineData("  solution_norm: [singular.mtx]", "singular.mtx: V is not positive definite")]
    [InlineData("  solution_norm: lopsided.mtx", "lopsided.mtx: V is not symmetric: its entry (1, 2) is 0, but (2, 1) is 1")]
    [InlineData("  error_norm: singular.mtx", "singular.mtx: E is not positive definite")]
    [InlineData("  observation_norm: singular.mtx", "singular.mtx: O is 3 × 3, but must be 4 × 4")]
    [InlineData("  equation: two.mtx", "two.mtx: B has 2 columns, but C has 3")]
    [InlineData("  equation: row.mtx\n  equation_norm: two.mtx", "two.mtx: M is 2 × 2")]
    [InlineData("  equation: row.mtx\n  load: u.mtx", "u.mtx: operator.load is 3 × 1, but must be 1 × 1")]
    [InlineData("  load: u.mtx", "applies only with operator.equation")]
    [InlineData("  prior: broken.mtx", "broken.mtx, line 4: the entry 'inf' is not a finite number")]
    [InlineData("  prior: u.mtx\nprior: 1", "both give")]
    [InlineData("  imposed: zero.mtx", "zero.mtx: row 1 has the index 0")]
    [InlineData("  imposed: u.mtx", "needs two")]
    [InlineData("prior: x", "have no places")]
    [InlineData("problem: heat", "problem and operator")]
    [InlineData("domain: {h: 0.1}", "domain.h is for problems on a mesh")]
    [InlineData("solution: cubic", "operator.exact")]
    [InlineData("projector: natural", "needs a mesh")]
    [InlineData("noise: {model: correlated}", "needs a mesh")]
    [InlineData("probes: {a: {mean: top}}", "Give the probe an index")]
    [InlineData("probes: {a: {index: 4}}", "from 1 to 3")]
    [InlineData("probes: {a: {weights: two.mtx}}", "two.mtx: probes.a.weights is 2 × 2")]
    public void A_fault_is_refused_with_its_file(string lines, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Study(Synthetic + lines)).Message);

    [Theory]
    [InlineData("problem: operator", "needs matrices")]
    [InlineData("probes: {a: {index: 1}}", "applies only with operator")]
    [InlineData("operator: {exact: u.mtx}", "has no 'observation'")]
    [InlineData("operator: {observation: C.mtx}", "nothing to observe")]
    [InlineData("operator: {observation: zero.mtx}\ndata: {file: f.csv, delta: 1}", "zero.mtx: C has no entry but 0")]
    [InlineData(Measured + "}", "the noise is not stated")]
    [InlineData(Measured + "}\nrule: oracle", "Give operator.exact")]
    public void A_study_that_lacks_something_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Study(text)).Message);

    [Fact]
    public void Files_are_axes_and_a_scenario_holds_only_what_applies_to_an_operator()
    {
        var study = Study("operator: {observation: [C.mtx, small.mtx], exact: [u.mtx, row.mtx]}\nproblem: operator");

        var scenarios = study.Points.Select(point => point.Scenario).ToList();
        Assert.Equal(["operator_observation", "operator_exact"], study.Axes.Select(axis => axis.Name));
        Assert.Equal((4, 2), (study.Ids().Distinct().Count(), scenarios.DistinctBy(scenario => scenario.OperatorKey()).Count()));
        Assert.Equal(
            """{"problem":"operator","noise":{"level":0.05,"model":"uniform","seed":1},"projector":"none","rule":"morozov","tau":1,"""
            + "\"method\":\"auto\",\"curve\":{\"from\":1E-08,\"to\":100,\"points\":64},"
            + $"\"operator\":{{\"observation\":\"{Files[0].Hash}\",\"exact\":\"{Files[2].Hash}\"}}}}",
            scenarios[0].ToJson());
        Assert.Equal(scenarios[0], Study(Synthetic).Points[0].Scenario);
        Assert.Equal(new CurveSpec(1e-20, 1e-10, 64), ScenarioIdentity.FromJson(scenarios[2].ToJson()).Curve);
    }

    [Fact]
    public void Probes_read_an_entry_or_a_weighted_sum_under_every_rule()
    {
        var study = Study(Synthetic + """
            rule: [morozov, fixed, oracle, leave-one-out, l-curve, quasi-optimality]
            epsilon: 0.1
            probes: {last: {index: 3}, gap: {weights: row.mtx}}
            """);
        var solver = ScenarioOperator.Build(study.Points[0].Scenario, study.Files, default);

        var blocks = study.Points
            .Select(point => (point.Scenario, Block: solver.Solve(point.Scenario, study.Files, 0, 8, default))).ToList();

        Assert.DoesNotContain(blocks.SelectMany(solved => solved.Block.Outcomes), outcome => outcome.Status == SolveStatus.Failed);
        var (scenario, block) = blocks[0];
        var u = solver.Field(scenario, study.Files, 7, default).Solution!;
        Assert.Equal([("last", 3.0), ("gap", -1.0)], block.Probes.Select(probe => (probe.Name, probe.Exact![0])));
        Assert.Equal(u[2], block.Probes[0].Values[7], 1e-12);
        Assert.Equal(u[0] - u[1], block.Probes[1].Values[7], 1e-12);
    }

    [Theory]
    [InlineData("0.5\n7\n-3\n1e1\n")]
    [InlineData("0.5 7 -3 10\n")]
    [InlineData("# f\n0.5\n7\n-3\n10\n")]
    [InlineData("Readings of Monday\n\nValue (mV)\r\n0,5\r\n7\r\n-3\r\n10\r\n")]
    [InlineData("x;value;other\n0;0,5;1\n1;7;1\n2;-3;1\n3;10;2\n")]
    [InlineData("time,signal\n0.1,0.5\n0.2,7\n0.3,-3\n0.5,10\n")]
    [InlineData("1 0.5\n2 7\n3 -3\n4 10\n")]
    [InlineData(",0\n0,0.5\n1,7\n2,-3\n3,10\n")]
    [InlineData("0\n0.5\n7\n-3\n10\n")]
    [InlineData("\"\",\"x\"\n\"1\",0.5\n\"2\",7\n\"3\",-3\n\"4\",10\n")]
    [InlineData("%%MatrixMarket matrix array real general\n4 1\n0.5\n7\n-3\n10\n")]
    public void One_frame_reads_alike_however_it_is_laid_out(string text)
    {
        var readings = OrderedReadings.Read(Load.Upload("f", text), 4, new());

        Assert.Equal([0.5, 7, -3, 10], Assert.Single(readings.Values));
        Assert.Null(readings.Frames);
    }

    [Theory]
    [InlineData("index,am,pm\n1,1,5\n2,3,6\n3,2,7\n4,9,9\n", "am pm")]
    [InlineData("am,remark,pm,spare\n1,ok,5,\n3,,6,\n2,ok,7,\n9,ok,9,\n", "am pm")]
    [InlineData("Values,\nam,pm\n1,5\n3,6\n2,7\n9,9\n", "am pm")]
    [InlineData("Values\nam,pm\n1,5\n3,6\n2,7\n9,9\n", "am pm")]
    [InlineData(",0.5,2.5\n0,1,5\n1,3,6\n2,2,7\n3,9,9\n", "0.5 2.5")]
    [InlineData(",0,1\n0.1,1,5\n0.4,3,6\n0.5,2,7\n1.7,9,9\n", "0 1")]
    [InlineData("0,1\n1,5\n3,6\n2,7\n9,9\n", "0 1")]
    [InlineData(" 0 1\n0 1 5\n1 3 6\n2 2 7\n3 9 9\n", "0 1")]
    [InlineData("1\t5\n3\t6\n2\t7\n9\t9\n", "1 2")]
    [InlineData(",0,1\n0,1,5\n1,3,6\n2,2,7\n3,9,9\n", "0 1")]
    [InlineData("%%MatrixMarket matrix array integer general\n4 2\n1\n3\n2\n9\n5\n6\n7\n9\n", "1 2")]
    public void Each_column_is_a_frame(string text, string labels)
    {
        var readings = OrderedReadings.Read(Load.Upload("f", text), 4, new());

        Assert.Equal([[1, 3, 2, 9], [5, 6, 7, 9]], readings.Values);
        Assert.Equal(labels.Split(' '), readings.Frames);
    }

    [Theory]
    [InlineData("value\n1\n5\n2\n", "3 rows of readings, but C has 4")]
    [InlineData("1 5 2 7\n2 1 5 3\n", "transpose")]
    [InlineData("a,b\n1,5\n3,\n2,7\n9,9\n", "line 3: the column \"b\" holds \"\"")]
    [InlineData("value\n1\n-999\n2\n3\n", "line 3: the column \"value\" holds \"-999\", which looks like a code")]
    [InlineData("value\n1\nNaN\n2\n3\n5\n", "5 rows")]
    [InlineData("value\n1\nbroken\n2\n3\n", "line 3")]
    [InlineData("0.0 5\n0.25 6\n0.5 8\n0.75 1\n", "evenly spaced")]
    [InlineData("index,value\n2,1\n1,5\n3,2\n4,7\n", "out of order")]
    [InlineData(",0\n2,1\n0,5\n3,2\n1,7\n", "out of order")]
    [InlineData("0.5,2.5\n1,5\n3,6\n2,7\n9,9\n", "If line 1 labels the columns")]
    [InlineData("Unnamed: 0,value\n2,1\n0,5\n3,2\n1,7\n", "out of order")]
    [InlineData("0,5\n7,25\n-3,125\n10,5\n", "decimal")]
    [InlineData("a,a\n1,5\n3,6\n2,7\n9,9\n", "two columns")]
    public void Readings_that_could_belong_to_other_rows_are_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => OrderedReadings.Read(Load.Upload("f", text), 4, new())).Message);

    [Fact]
    public void Sensors_numbers_that_are_out_of_order_earn_a_notice()
    {
        var readings = OrderedReadings.Read(Load.Upload("f", "sensor,value\n2,1\n1,5\n3,2\n4,7\n"), 4, new());

        Assert.Equal([1, 5, 2, 7], Assert.Single(readings.Values));
        Assert.Contains("not in that of the column \"sensor\"", Assert.Single(readings.Notices));
    }

    [Fact]
    public void A_column_of_deviations_gives_delta_in_the_norm_of_the_readings()
    {
        InputFile[] files =
        [
            Files[0], Matrix("O.mtx", 4, 4, "4 1 0 0  1 1 0 0  0 0 1 0  0 0 0 1"),
            Load.Upload("f.csv", "value,sigma\n3,1\n7,2\n3,1\n10,4\n"),
        ];

        var study = StudyLoader.Parse("operator: {observation: C.mtx, observation_norm: O.mtx}\ndata: {file: f.csv}", "s.yaml", files);

        Assert.Contains(study.Notices, notice => notice.Contains("δ = 5,", StringComparison.Ordinal));
    }

    [Fact]
    public void The_mean_of_readings_that_are_no_averages_is_a_doubtful_prior()
    {
        const string Text = "operator: {observation: C.mtx, exact: u.mtx}\nprior: mean";
        InputFile[] averaging = [Matrix("C.mtx", 2, 3, "0.5 0  0.5 0.5  0 0.5"), Files[2]];

        Assert.Contains("the rows of C.mtx sum to 2.5 on average", Assert.Single(Study(Text).Notices));
        Assert.Empty(StudyLoader.Parse(Text, Load.FileName, averaging).Notices);
    }

    private static Study Study(string text) => StudyLoader.Parse(text, Load.FileName, Files);

    private static InputFile Matrix(string name, int rows, int columns, string byColumns) => Load.Upload(
        name, $"%%MatrixMarket matrix array real general\n{rows} {columns}\n{byColumns.Replace("  ", " ").Replace(' ', '\n')}\n");
}
