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
        var probes = choice.Probes is null ? null : contents.Probes.Select(probe => probe.Name).ToList();
        var request = new ProbesRequest { Where = where, Probes = probes, Against = against?.Name };
        await using var rows = await catalog.ReadProbesAsync(name, request, cancellation);
        var shown = format is ExportFormat.Text or ExportFormat.Markdown ? ForReaders(rows, study, contents, against?.Name) : rows;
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

    /// <summary>Each deviation becomes its band, and stands with its chief cause.</summary>
    private static RowSet ForReaders(RowSet rows, StudyStatus study, StudyContents contents, string? against)
    {
        var names = rows.Columns.Select(column => column.Name).ToList();
        var shown = new List<(Column Column, Func<object?[], object?> Cell)>();
        void Add(string name, bool isWanted = true, string? heading = null, Func<double, string>? text = null)
        {
            if (isWanted && names.IndexOf(name) is var place)
            {
                shown.Add((rows.Columns[place] with { Name = heading ?? name },
                    row => text is not null && row[place] is double number ? text(number) : row[place]));
            }
        }

        static string Band(double sd) => $"± {NumberText.Rounded(2 * sd)}";
        foreach (var axis in study.Axes)
            Add(axis.Name);
        Add(contents.HasFrames ? "frame" : "replicate", contents.HasFrames || study.Replicates > 1);
        Add("probe");
        Add("time", contents.InTime);
        Add("against_value", against is not null, against);
        Add("against_sd", against is not null, ProbeTable.Band, Band);
        Add("value");
        Add("sd", heading: ProbeTable.Band, text: Band);
        if (contents.HasBudget && names.IndexOf("cause") is var cause)
        {
            shown.Add((new(ProbeTable.ChiefCause, CellKind.Text),
                row => row[cause + 1] is double share ? ProbeTable.Blame($"{row[cause]}", share) : null));
        }

        Add("exact", contents.Probes.Any(probe => contents.Quantities.Any(known => known.Name == probe.Columns["error"])));
        Add("status", SummaryGrid.Unsolved(study.Counts) > 0);
        return new RowSet(shown.ConvertAll(one => one.Column), rows.Rows.Select(row => shown.Select(one => one.Cell(row)).ToArray()));
    }
}
