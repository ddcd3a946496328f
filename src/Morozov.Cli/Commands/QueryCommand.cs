using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Reports.Exports;

namespace Morozov.Cli.Commands;

internal sealed class QueryCommand : CliCommand
{
    private readonly Argument<string> _sql =
        new("sql") { Description = "One SELECT on the views, such as results; - reads it from standard input" };
    private readonly Option<ExportFormat?> _format = ReportOptions.Choice<ExportFormat>("--format", "The form of the rows [default: text]");
    private readonly Option<string?> _out = ReportOptions.Out();

    public QueryCommand() : base("query", "Run read-only SQL on the stored results")
    {
        Arguments.Add(_sql);
        Options.Add(_format);
        Options.Add(_out);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var path = context.Get(_out);
        var format = Formats.Choose(context.Get(_format), path, ExportFormat.Text);
        Destination.Check(path, isBinary: format == ExportFormat.Parquet);
        var sql = context.Get(_sql) == "-" ? await ReadInputAsync(context.Cancellation) : context.Get(_sql);

        var catalog = await context.OpenCatalogAsync();
        await Destination.WriteAsync(path, WriteAsync, context.Cancellation);
        return ExitCode.Done;

        async Task WriteAsync(Stream output, CancellationToken cancellation)
        {
            await using var rows = await catalog.QueryAsync(sql, cancellation);
            await RowExporter.WriteAsync(rows, format, output, cancellation);
        }
    }

    /// <summary>Honours a byte-order mark, which editors on Windows add to a saved query.</summary>
    private static async Task<string> ReadInputAsync(CancellationToken cancellation)
    {
        using var reader = new StreamReader(Console.OpenStandardInput());
        return await reader.ReadToEndAsync(cancellation).WaitAsync(cancellation);
    }
}
