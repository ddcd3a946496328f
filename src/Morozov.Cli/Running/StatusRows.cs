using System.CommandLine;
using Morozov.Reports.Exports;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Cli.Running;

internal enum StatusFormat { Text, Json, Csv }

/// <summary>Studies as a table, one a row.</summary>
internal static class StatusRows
{
    private static readonly Column[] Columns =
    [
        new("name", CellKind.Text), new("state", CellKind.Text), new("scenarios", CellKind.WholeNumber),
        new("replicates", CellKind.WholeNumber), new("done", CellKind.WholeNumber), new("total", CellKind.WholeNumber),
        new("solved", CellKind.WholeNumber), new("failed", CellKind.WholeNumber), new("submitted_at", CellKind.Time),
        new("warnings", CellKind.WholeNumber), new("stage", CellKind.Text),
    ];

    public static Option<StatusFormat> FormatOption() =>
        new("--format") { Description = "The form of the output", HelpName = "text|json|csv" };

    public static async Task WriteAsync(IEnumerable<StudyStatus> studies, StatusFormat format, CancellationToken cancellation)
    {
        var rows = studies.Select(study => new object?[]
        {
            study.Name, study.State.ToName(), (long)study.Scenarios, (long)study.Replicates, study.Done, study.Total,
            study.Counts.GetValueOrDefault("solved"), study.Counts.GetValueOrDefault("failed"), study.SubmittedAt.UtcDateTime,
            study.Warnings,
            study.Solves is [var oldest, ..] ? StatusText.Stage(oldest) : null,
        });
        var export = format switch { StatusFormat.Json => ExportFormat.Json, StatusFormat.Csv => ExportFormat.Csv, _ => ExportFormat.Text };
        await using var output = Console.OpenStandardOutput();
        await RowExporter.WriteAsync(new RowSet(Columns, rows.ToAsyncEnumerable()), export, output, cancellation);
    }
}
