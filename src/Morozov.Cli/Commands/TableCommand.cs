using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Reports.Tables;

namespace Morozov.Cli.Commands;

internal sealed class TableCommand : CliCommand
{
    private readonly Argument<string> _name = StudyName();
    private readonly Option<ListOf<string>?> _by =
        ReportOptions.Names("--by", "axis", "Group by these, and pool the other axes [default: every axis]", mayBeEmpty: true);
    private readonly Option<ListOf<string>?> _columns =
        ReportOptions.Names("--columns", "column", "Numeric columns of the results [default: the errors, probes and epsilon]");
    private readonly Option<string[]> _where = ReportOptions.Where();
    private readonly Option<string?> _sort =
        new("--sort") { HelpName = "column", Description = "Order the rows by an axis or by a column's mean, the lowest first" };
    private readonly Option<bool> _descending = new("--descending") { Description = "With --sort, put the highest first" };
    private readonly Option<int?> _limit = new("--limit") { HelpName = "n", Description = "Give only the first n rows" };
    private readonly Option<TableFormat?> _format = ReportOptions.Choice<TableFormat>("--format", "The form of the table [default: text]");
    private readonly Option<string?> _out = ReportOptions.Out();

    public TableCommand() : base("table", "Print a study's means, standard deviations and 95% intervals")
    {
        Arguments.Add(_name);
        foreach (var option in new Option[] { _by, _columns, _where, _sort, _descending, _limit, _format, _out })
            Options.Add(option);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var path = context.Get(_out);
        Destination.Check(path);
        var format = Formats.Choose(context.Get(_format), path, TableFormat.Text);
        var request = new TableRequest
        {
            By = context.Get(_by)?.Items,
            Columns = context.Get(_columns)?.Items,
            Where = context.Get(_where) ?? [],
            Sort = context.Get(_sort),
            Descending = context.Get(_descending),
            Limit = context.Get(_limit),
            PreviewRows = null,
        };

        var catalog = await context.OpenCatalogAsync();
        await Destination.WriteTextAsync(
            path, (writer, token) => StudyTable.WriteAsync(catalog, context.Get(_name), request, format, writer, token),
            context.Cancellation);
        return ExitCode.Done;
    }
}
