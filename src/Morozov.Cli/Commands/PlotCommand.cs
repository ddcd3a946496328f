using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Reports.Drawing;
using Morozov.Reports.Plots;
using Morozov.Studies.Scenarios;

namespace Morozov.Cli.Commands;

internal sealed class PlotCommand : CliCommand
{
    private readonly Argument<string> _name = StudyName();
    private readonly Option<PlotKind?> _kind = ReportOptions.Choice<PlotKind>(
        "--kind",
        "What to draw [default: sweep; for a search its history; for one scenario its probes, its error over frames, or else its curve]");
    private readonly Option<string?> _x =
        new("--x") { HelpName = "axis", Description = "The horizontal axis, or frame or replicate [default: the axis with most values]" };
    private readonly Option<string?> _y =
        new("--y") { HelpName = "column", Description = "The quantity to show [default: the study's error or first probe, else epsilon]" };
    private readonly Option<ListOf<string>?> _by = ReportOptions.Names(
        "--by", "axis", "The series of a sweep, or the vertical of a heat map [default: the other axes]", mayBeEmpty: true);
    private readonly Option<BandKind?> _band =
        ReportOptions.Choice<BandKind>("--band", "The band of a sweep [default: the mean's 95% interval; over frames, sd]");
    private readonly RealisationOptions _realisation = new();
    private readonly Option<AxisScale?> _xScale =
        ReportOptions.Choice<AxisScale>("--x-scale", "The horizontal scale [default: to suit the values]");
    private readonly Option<AxisScale?> _yScale =
        ReportOptions.Choice<AxisScale>("--y-scale", "The vertical scale [default: to suit the values]");
    private readonly Option<string?> _title = ReportOptions.Title();
    private readonly Option<ImageFormat?> _format = ReportOptions.Choice<ImageFormat>("--format", "The form of the figure [default: svg]");
    private readonly Option<string?> _out = ReportOptions.Out(FigurePath.Description);

    public PlotCommand() : base("plot", "Draw a quantity against the axes, or one realisation's curves against epsilon")
    {
        Arguments.Add(_name);
        Option[] options = [_kind, _x, _y, _by, _band, .. _realisation.All, _xScale, _yScale, _title, _format, _out];
        foreach (var option in options)
            Options.Add(option);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var (name, kind) = (context.Get(_name), context.Get(_kind));
        var format = Formats.Choose(context.Get(_format), context.Get(_out), ImageFormat.Svg);
        string? PathFor(string suffix) => context.Get(_out) ?? FigurePath.Default(name, suffix, format.ToName());
        Destination.Check(PathFor("plot"), isBinary: format != ImageFormat.Svg);
        var request = new PlotRequest
        {
            Kind = kind,
            Choice = _realisation.Read(context),
            X = context.Get(_x),
            Y = context.Get(_y),
            By = context.Get(_by)?.Items,
            Band = context.Get(_band),
            XScale = context.Get(_xScale),
            YScale = context.Get(_yScale),
            Title = context.Get(_title),
        };

        var figure = await StudyPlot.DrawAsync(
            await context.OpenCatalogAsync(), name, request, new Recomputation(), CommandContext.Say, context.Cancellation);
        await Destination.SaveAsync(PathFor(figure.FileSuffix), figure.Encode(format), context.Cancellation);
        return ExitCode.Done;
    }
}
