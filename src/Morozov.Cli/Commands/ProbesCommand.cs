using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Numerics;
using Morozov.Reports.Drawing;
using Morozov.Reports.Exports;
using Morozov.Reports.Plots;
using Morozov.Reports.Tables;
using Morozov.Studies.Scenarios;

namespace Morozov.Cli.Commands;

/// <summary>The members of <see cref="ExportFormat"/> and <see cref="ImageFormat"/>, by their names.</summary>
internal enum ProbesFormat { Text, Markdown, Csv, Json, Parquet, Svg, Png, Pdf }

internal sealed class ProbesCommand : CliCommand
{
    private readonly Argument<string> _name = StudyName();
    private readonly Option<string[]> _probes =
        new("--probe") { HelpName = "name,…", Description = "The probes to give; may be repeated [default: all]" };
    private readonly Option<string?> _against =
        new("--against") { HelpName = "probe", Description = "Give the probes against this one, in place of time or the frames" };
    private readonly RealisationOptions _realisation = new();
    private readonly Option<bool> _summary =
        new("--summary") { Description = "A row for each scenario and probe, as `run` prints, in place of every value" };
    private readonly Option<string?> _title = ReportOptions.Title();
    private readonly Option<ProbesFormat?> _format =
        ReportOptions.Choice<ProbesFormat>("--format", "Rows, or a plot over time or over frames [default: text]");
    private readonly Option<string?> _out = ReportOptions.Out();

    public ProbesCommand() : base("probes", "Print or draw the values of a study's probes, with their bands")
    {
        Arguments.Add(_name);
        Option[] options = [_probes, _against, .. _realisation.All, _summary, _title, _format, _out];
        foreach (var option in options)
            Options.Add(option);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var (name, cancellation) = (context.Get(_name), context.Cancellation);
        var format = Formats.Choose(context.Get(_format), context.Get(_out), ProbesFormat.Text);
        var image = Formats.Find<ImageFormat>(format.ToName());
        string? PathFor(string suffix) => context.Get(_out) ?? (image is null ? null : FigurePath.Default(name, suffix, format.ToName()));
        var path = PathFor("probes");
        Destination.Check(path, isBinary: format is ProbesFormat.Png or ProbesFormat.Pdf or ProbesFormat.Parquet);
        if (context.Get(_summary) && format is not (ProbesFormat.Text or ProbesFormat.Markdown))
            throw new InputException(
                "--summary is for text and markdown. For a program, use `morozov table --columns` with the probes' names.");
        if (image is null && context.Get(_title) is not null)
            throw new InputException($"--title is for a plot, and {format.ToName()} is rows. Leave it out, or use --format svg.");

        var choice = new ProbeChoice(_realisation.Read(context), context.Get(_probes) is [_, ..] probes ? probes : null)
        {
            Against = context.Get(_against),
        };
        var catalog = await context.OpenCatalogAsync();
        if (image is { } picture)
        {
            var figure = await SeriesPlot.ProbesAsync(catalog, name, choice, context.Get(_title), CommandContext.Say, cancellation);
            await Destination.SaveAsync(PathFor(figure.FileSuffix), figure.Encode(picture), cancellation);
            return ExitCode.Done;
        }

        var rows = Enum.Parse<ExportFormat>($"{format}");
        await (context.Get(_summary)
            ? Destination.WriteTextAsync(
                path, (text, token) => StudyProbes.WriteSummaryAsync(catalog, name, choice, rows == ExportFormat.Markdown, text, token),
                cancellation)
            : Destination.WriteAsync(
                path, (output, token) => StudyProbes.WriteValuesAsync(catalog, name, choice, rows, output, token), cancellation));
        var study = await catalog.GetAsync(name, cancellation);
        ExportCommand.TellIfUnfinished(study);
        if (study.Warnings > 0)
            CommandContext.Say($"warning: {study.Warnings:N0} of the study's realisations are doubtful. `morozov status` says why.");
        return ExitCode.Done;
    }
}
