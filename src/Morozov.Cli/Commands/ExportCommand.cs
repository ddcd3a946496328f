using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Reports.Exports;
using Morozov.Studies.Catalog;

namespace Morozov.Cli.Commands;

internal sealed class ExportCommand : CliCommand
{
    private readonly Argument<string> _name = StudyName();
    private readonly Option<ExportFormat?> _format =
        ReportOptions.Choice<ExportFormat>("--format", "The form of the records [default: csv]");
    private readonly Option<string?> _out = ReportOptions.Out();
    private readonly Option<ListOf<string>?> _columns =
        ReportOptions.Names("--columns", "column", "Columns of the results [default: all, with the curves]");
    private readonly Option<string[]> _where = ReportOptions.Where();

    public ExportCommand() : base("export", "Write one record for each realisation of a study")
    {
        Arguments.Add(_name);
        foreach (var option in new Option[] { _format, _out, _columns, _where })
            Options.Add(option);
    }

    public static void TellIfUnfinished(StudyStatus study)
    {
        if (study.Done < study.Total)
            CommandContext.Say($"{study.Name} is unfinished: {study.Done:N0} of its {study.Total:N0} realisations are stored.");
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var path = context.Get(_out);
        var format = Formats.Choose(context.Get(_format), path, ExportFormat.Csv);
        Destination.Check(path, isBinary: format == ExportFormat.Parquet);
        var request = new ResultsRequest { Columns = context.Get(_columns)?.Items, Where = context.Get(_where) ?? [] };

        var catalog = await context.OpenCatalogAsync();
        var study = await catalog.GetAsync(context.Get(_name), context.Cancellation);
        TellIfUnfinished(study);
        await Destination.WriteAsync(path, WriteAsync, context.Cancellation);
        return ExitCode.Done;

        async Task WriteAsync(Stream output, CancellationToken cancellation)
        {
            await using var rows = await catalog.ReadResultsAsync(study.Name, request, cancellation);
            await RowExporter.WriteAsync(rows, format, output, cancellation);
        }
    }
}
