using Morozov.Reports.Exports;
using Morozov.Reports.Plots;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Tables;

/// <summary>A study's probes, as rows or in brief.</summary>
public static class StudyProbes
{
    /// <summary>Every value that the choice leaves. For readers, the columns that would say nothing are left out.</summary>
    public static async Task WriteValuesAsync(
        IStudyCatalog catalog, string name, ProbeChoice choice, ExportFormat format, Stream output, CancellationToken cancellation)
    {
        var contents = await choice.ReadContentsAsync(catalog, name, cancellation);
        var study = await catalog.GetAsync(name, cancellation);
        var where = await choice.Realisation.FiltersAsync(catalog, study, cancellation);
        var probes = choice.Probes is null ? null : contents.Probes.Select(probe => probe.Name).ToList();
        var request = new ProbesRequest { Where = where, Probes = probes };
        await using var rows = await catalog.ReadProbesAsync(name, request, cancellation);
        var shown = format is ExportFormat.Text or ExportFormat.Markdown ? ForReaders(rows, study, contents) : rows;
        await RowExporter.WriteAsync(shown, format, output, cancellation);
    }

    /// <summary>A row for each scenario and probe, as text or in Markdown.</summary>
    public static async Task WriteSummaryAsync(
        IStudyCatalog catalog, string name, ProbeChoice choice, bool asMarkdown, TextWriter output, CancellationToken cancellation)
    {
        var contents = await choice.ReadContentsAsync(catalog, name, cancellation);
        var where = await choice.Realisation.FiltersAsync(catalog, await catalog.GetAsync(name, cancellation), cancellation);
        var table = await ProbeTable.ReadAsync(catalog, name, contents, where, mostRows: null, cancellation);
        IGridLayout layout = asMarkdown ? new MarkdownLayout(table.Grid) : new TerminalLayout(table.Grid);
        await output.WriteLinesAsync([table.Caption, "", .. layout.Lines()], cancellation);
    }

    private static RowSet ForReaders(RowSet rows, StudyStatus study, StudyContents contents)
    {
        bool Has(string part) => contents.Probes.Any(probe => contents.Quantities.Any(known => known.Name == probe.Columns[part]));
        string?[] wanted =
        [
            .. study.Axes.Select(axis => axis.Name),
            contents.HasFrames ? "frame" : study.Replicates > 1 ? "replicate" : null,
            "probe",
            contents.InTime ? "time" : null,
            "value",
            "sd",
            Has("error") ? "exact" : null,
            SummaryGrid.Unsolved(study.Counts) > 0 ? "status" : null,
        ];
        var names = rows.Columns.Select(column => column.Name).ToList();
        var places = wanted.OfType<string>().Select(name => names.IndexOf(name)).ToArray();
        return new RowSet([.. places.Select(i => rows.Columns[i])], rows.Rows.Select(row => Array.ConvertAll(places, i => row[i])));
    }
}
