using Morozov.Numerics;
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
        var (contents, against) = await choice.ReadAsync(catalog, name, cancellation);
        var study = await catalog.GetAsync(name, cancellation);
        var where = await choice.Realisation.FiltersAsync(catalog, study, cancellation);
        var isForReaders = format is ExportFormat.Text or ExportFormat.Markdown;
        var probes = choice.Probes is null && !isForReaders ? null : contents.Probes.Select(probe => probe.Name).ToList();
        var request = new ProbesRequest { Where = where, Probes = probes, Against = against?.Name };
        await using var rows = await catalog.ReadProbesAsync(name, request, cancellation);
        var shown = isForReaders ? await ProbeListing.OfAsync(rows, study, contents, against, cancellation) : rows;
        await RowExporter.WriteAsync(shown, format, output, cancellation);
    }

    /// <summary>A row for each scenario and probe, as text or in Markdown.</summary>
    public static async Task WriteSummaryAsync(
        IStudyCatalog catalog, string name, ProbeChoice choice, bool asMarkdown, TextWriter output, CancellationToken cancellation)
    {
        if (choice.Against is not null)
            throw new InputException("--against gives every value, and --summary does not. Leave out one of them.");
        var (contents, _) = await choice.ReadAsync(catalog, name, cancellation);
        var where = await choice.Realisation.FiltersAsync(catalog, await catalog.GetAsync(name, cancellation), cancellation);
        var table = await ProbeTable.ReadAsync(catalog, name, contents, where, mostRows: null, cancellation);
        IGridLayout layout = asMarkdown ? new MarkdownLayout(table.Grid) : new TerminalLayout(table.Grid);
        await output.WriteLinesAsync([table.Caption, "", .. layout.Lines()], cancellation);
    }
}
