using System.Diagnostics;
using Morozov.Reports.Tables;
using Morozov.Studies.Catalog;
using static Morozov.Reports.Tests.Samples;

namespace Morozov.Reports.Tests;

public class StudyTableTests
{
    private static readonly Aggregation Alpha = Of(
        [Axis("fraction")],
        Row([new("1/5", 0.2)], Spread(0.55)),
        Row([new("1/3", 1.0 / 3)], Spread(0.4), ("below-floor", 7)),
        Row([new("2/5", 0.4)], Nothing, ("below-floor", 100)));

    [Fact]
    public void Text_aligns_the_statistics_and_counts_the_unsolved_apart()
    {
        var lines = Lines(Alpha, TableFormat.Text);

        Assert.Equal("relative H¹ error relative L²(ω) error ε", Squeezed(lines[0]));
        Assert.Equal("fraction solved below-floor mean sd 95% interval mean sd mean sd", Squeezed(lines[1]));
        Assert.Equal("1/5 100 0 0.5500 0.0550 [0.5390, 0.5610] 0.5500 0.0550 0.5500 0.0550", Squeezed(lines[3]));
        Assert.Equal("2/5 0 100 – – – – – – –", Squeezed(lines[5]));
        Assert.Single(lines[1..6].Select(line => line.Length).Distinct());
        Assert.Contains(lines, line => line.Contains("107 unsolved realisations"));
    }

    [Fact]
    public void One_replicate_with_no_axis_and_no_exact_solution_shows_plain_values()
    {
        var row = new AggregationRow(
            [], new Dictionary<string, long> { ["solved"] = 1 }, [Nothing, Nothing, Single(2.5e-5), Single(0.0123), Single(12)]);

        var lines = Lines(Of([], row), TableFormat.Text);

        Assert.Equal(["solved ε E(ε) solution norm", "1 2.50e-5 0.0123 12.0"], [Squeezed(lines[0]), Squeezed(lines[2])]);
    }

    [Fact]
    public void A_wide_table_drops_its_last_default_columns_but_never_those_asked_for()
    {
        var wide = Of([Axis("solution", isNumeric: false)], Row([new(new string('x', 55))], Spread(0.5)));

        Assert.All(Lines(wide, TableFormat.Text), line => Assert.InRange(line.Length, 1, 110));
        Assert.Contains("solution_norm", Lines(wide, TableFormat.Text, new TableRequest { Columns = Columns })[0]);
    }

    [Fact]
    public void A_preview_says_how_many_rows_it_leaves_out_and_how_to_get_them()
    {
        var lines = Lines(Alpha with { Study = "it's mine", TotalRows = 5003 }, TableFormat.Text);

        Assert.Contains(lines, line => line.Contains("5,000 more rows") && line.Contains(@"morozov table 'it'\''s mine'"));
    }

    [Fact]
    public void Csv_has_numbers_at_full_precision_and_a_column_for_every_status()
    {
        var lines = Lines(Alpha, TableFormat.Csv);

        Assert.StartsWith(
            "fraction,count,solved,noise_dominates,constraints_suffice,below_floor,no_optimum,failed,"
            + "error_h1_rel_mean,error_h1_rel_sd,error_h1_rel_ci_low,error_h1_rel_ci_high,",
            lines[0]);
        Assert.StartsWith("0.3333333333333333,107,100,0,0,7,0,0,0.4,0.04,0.392,0.40800000000000003,", lines[2]);
        Assert.StartsWith("0.4,100,0,0,0,100,0,0,,,,,", lines[3]);
    }

    [Fact]
    public void Latex_uses_booktabs_rules_and_powers_of_ten()
    {
        var table = new Aggregation("study", [Axis("noise_level")], ["epsilon"], [Row([new("5%", 0.05)], Spread(2e-5))]);

        Assert.Equal(
            [
                @"\begin{tabular}{rrrrr}",
                @"\toprule",
                @"\multicolumn{2}{c}{} & \multicolumn{3}{c}{$\varepsilon$} \\",
                @"\cmidrule(lr){3-5}",
                @"$\delta_r$ & solved & mean & sd & 95\% interval \\",
                @"\midrule",
                @"5\% & 100 & $2.00 \times 10^{-5}$ & $2.00 \times 10^{-6}$ & $[1.96 \times 10^{-5}, 2.04 \times 10^{-5}]$ \\",
                @"\bottomrule",
                @"\end{tabular}",
            ],
            Lines(table, TableFormat.Latex, new TableRequest { Columns = ["epsilon"] }));
    }

    [Theory]
    [InlineData(TableFormat.Csv, "=1+1", "'=1+1,")]
    [InlineData(TableFormat.Csv, "-x+y", "'-x+y,")]
    [InlineData(TableFormat.Csv, " @a,\"b\"", "\"' @a,\"\"b\"\"\",")]
    [InlineData(TableFormat.Csv, "-1.5", "-1.5,")]
    [InlineData(TableFormat.Markdown, "a|<b>*c*_d_e", @"| a\|&lt;b&gt;\*c\*\_d_e ")]
    [InlineData(TableFormat.Markdown, "![a](b) [1, 2]", @"| ![a]\(b) [1, 2] ")]
    [InlineData(TableFormat.Latex, @"\input{a}&x^2", @"\textbackslash{}input\{a\}\&x\textasciicircum{}2 &")]
    [InlineData(TableFormat.Text, "a\u001b[2J\nb", @"a\u001b[2J\nb ")]
    public void A_label_stays_text(TableFormat format, string label, string start)
    {
        var table = Of([Axis("solution", isNumeric: false)], Row([new(label)], Single(1)));

        Assert.Contains(Lines(table, format), line => line.StartsWith(start, StringComparison.Ordinal));
    }

    [Fact]
    public void Frames_get_no_interval_and_their_warnings_are_counted()
    {
        var spread = new Statistic(100, 300.1234, 0.012, null, null);
        var row = new AggregationRow([], new Dictionary<string, long> { ["solved"] = 100 }, [spread]) { Warnings = 7 };
        var table = new Aggregation("wall", [], ["hot"], [row])
        {
            OverFrames = true,
            Quantities = [new("hot", "hot") { Format = QuantityFormat.Reading }],
        };

        var lines = Lines(table, TableFormat.Text, new TableRequest { Columns = ["hot"] });

        Assert.Equal(["solved warnings mean sd", "100 7 300.123 0.012"], [Squeezed(lines[1]), Squeezed(lines[3])]);
        Assert.Contains(lines, line => line.Contains("7 realisations with a warning"));
        Assert.EndsWith(",,,7", Lines(table, TableFormat.Csv)[1]);
    }

    [Fact]
    public void A_probe_is_given_to_the_digits_of_its_deviation_with_its_extremes_and_their_times()
    {
        static Statistic Between(double least, double greatest) => Single(least) with { Least = least, Greatest = greatest };
        var parts = new Dictionary<string, Statistic>
        {
            ["value"] = Single(351.2345),
            ["sd"] = Single(0.07),
            ["min"] = Single(300),
            ["min_time"] = Between(0, 0),
            ["max"] = Single(410.5),
            ["max_time"] = Between(120, 150),
            ["end"] = Single(320),
            ["exact"] = Nothing,
            ["error"] = Nothing,
        };

        var grid = ProbeTable.Of([], [new([], "hot", parts)], new StudyContents([], [], HasFrames: false, InTime: true)).Grid;

        Assert.Equal("probe|mean|± 2 sd|least|at t|greatest|at t|at the end", string.Join('|', grid.Columns.Select(one => one.Heading)));
        Assert.Equal("hot|351.23|± 0.14|300.00|0|410.50|120 to 150|320.00", string.Join('|', grid.Rows.Single()));
    }

    [Fact]
    public void A_probes_band_has_its_chief_cause_and_its_mean_counts_what_is_doubtful()
    {
        var parts = new Dictionary<string, Statistic> { ["value"] = Single(489.2), ["sd"] = Single(20), ["exact"] = Nothing };
        ProbeTable.Line line = new([], "heat", parts) { Cause = new("conductivity", 0.556), Warnings = 2, Unsolved = 1 };

        var grid = ProbeTable.Of([], [line], new StudyContents([], [], HasFrames: true, InTime: false)).Grid;

        Assert.Equal("probe|value|± 2 sd|chief cause|unsolved|warnings", string.Join('|', grid.Columns.Select(one => one.Heading)));
        Assert.Equal("heat|489|± 40|conductivity 56%|1|2", string.Join('|', grid.Rows.Single()));
    }

    [Fact]
    public void A_rival_of_the_best_is_named_with_its_warnings()
    {
        static RankedScenario At(string label, long warnings) => new(new(label, 0, [new(label)]), 1, 10, 10, warnings);

        var sentences = BestScenario.Sentences(new([Axis("rule")], Quantities.All[0], At("a", 1), 3, [At("b", 4), At("c", 0)], 2), false);

        Assert.EndsWith("and 1 warning.", sentences[0]);
        Assert.EndsWith("rule = b (4 warnings); rule = c.", sentences[1]);
    }

    [Fact]
    public void Csv_counts_what_did_not_converge_after_the_columns_that_every_study_has()
    {
        var lines = Lines(Of([], Row([], Spread(1), ("not-converged", 7)) with { Warnings = 2 }), TableFormat.Csv);

        Assert.EndsWith("_ci_high,not_converged,warnings", lines[0]);
        Assert.Matches("^107,100,0,0,0,0,0,1,.*,7,2$", lines[1]);
    }

    [SkippableFact]
    public async Task Latex_compiles_whatever_the_labels_hold()
    {
        var program = ExternalTool.Require("pdflatex");
        var characters = Enumerable.Range(' ', 0x400).Concat(Enumerable.Range(0x2000, 0x300)).Select(code => (char)code);
        var labels = characters.Chunk(30).Select(chunk => new string(chunk)).Append("sin(πx) 温度 😀");
        string[] columns = [.. Quantities.All.Select(quantity => quantity.Name), "t_µ°"];
        var rows = labels.Select(label => Row([new(label)], Nothing) with { Statistics = [.. columns.Select(_ => Spread(-2e-5))] });
        var table = new Aggregation("study", [Axis("κ_steel 1", isNumeric: false)], columns, [.. rows]);
        var lines = Lines(table, TableFormat.Latex, new TableRequest { Columns = columns });
        var folder = Directory.CreateTempSubdirectory("morozov-latex-");
        try
        {
            await File.WriteAllLinesAsync(
                Path.Combine(folder.FullName, "table.tex"),
                [@"\documentclass{article}\usepackage{booktabs}\begin{document}", .. lines, @"\end{document}"]);

            using var latex = Process.Start(new ProcessStartInfo(program, ["-interaction=nonstopmode", "-halt-on-error", "table.tex"])
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
            })!;
            var log = await latex.StandardOutput.ReadToEndAsync();
            await latex.WaitForExitAsync();

            Assert.True(latex.ExitCode == 0, log);
            Assert.Contains(lines, line => line.StartsWith(@"sin($\pi$x)", StringComparison.Ordinal));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string[] Lines(Aggregation table, TableFormat format, TableRequest? request = null) =>
        [.. StudyTable.Lines(table, status: null, request ?? new TableRequest(), format)];

    private static string Squeezed(string line) => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
