using System.Text;
using Morozov.Reports.Pages;
using Morozov.Reports.Paper.Sections;
using Morozov.Reports.Tables;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Paper;

/// <summary>The report on the finished <see cref="PaperStudies"/>.</summary>
/// <param name="Summary">Lines for the terminal.</param>
public sealed record PaperReport(IReadOnlyList<ReportFile> Files, IReadOnlyList<string> Summary)
{
    public const string PagePath = "index.html";

    private const int SummaryWidth = 96;

    public static async Task<PaperReport> BuildAsync(IStudyCatalog catalog, CancellationToken cancellation)
    {
        var results = await PaperResults.ReadAsync(catalog, cancellation);
        var page = new ReportPage();
        await Findings.WriteAsync(page, results);
        await Pictures.WriteAsync(page, results);
        PrintedTables.Write(page, results);
        await DualMethods.WriteAsync(page, results);
        await OtherProblems.WriteAsync(page, results);
        OurAdditions.Write(page, results);
        WriteStudies(page, results);

        var realisations = results.Tables.Values.SelectMany(table => table.Rows).Sum(row => row.Counts.Values.Sum());
        var lead = "Every experiment of L. Bourgeois and J. Dardé, <cite>The Morozov's principle applied to data assimilation "
            + $"problems</cite> (2022), computed again by Morozov Cluster as {results.Tables.Count} studies of "
            + $"{NumberText.Whole(realisations)} realisations in all. Figures keep the paper's numbers.";
        return new PaperReport(
            page.Finish(PagePath, "Morozov's principle for data assimilation, recomputed", lead),
            [.. Findings.Table(results), "", .. Findings.Sentences(results).SelectMany(Bullet)]);
    }

    private static IEnumerable<string> Bullet(string sentence)
    {
        var line = "-";
        foreach (var word in sentence.Split(' '))
        {
            if (line.Length + word.Length >= SummaryWidth)
            {
                yield return line;
                line = " ";
            }

            line += $" {word}";
        }

        yield return line;
    }

    private static void WriteStudies(ReportPage page, PaperResults results)
    {
        page.Section("studies", "The studies");
        page.Paragraph(
            $"All results stay in the database: try {Html.Code($"morozov table {PaperStudies.Alpha}")} or "
            + $"{Html.Code($"morozov field {PaperStudies.Domains}")}. To vary an experiment, copy its file, give it another name, "
            + $"and use {Html.Code("morozov run")}.");
        page.List(PaperStudies.Names.Select(name =>
        {
            var table = results.Tables[name];
            var source = page.Attach($"studies/{name}.yaml", Encoding.UTF8.GetBytes(PaperStudies.Source(name)));
            var csv = page.Attach($"studies/{name}.csv", CsvTable.Lines(table));
            var realisations = NumberText.Count(table.Rows.Sum(row => row.Counts.Values.Sum()), "realisation");
            return $"{Html.Code(name)}: {NumberText.Count(table.Rows.Count, "scenario")}, {realisations} {source} {csv}";
        }));
    }
}
