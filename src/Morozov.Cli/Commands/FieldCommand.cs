using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Numerics;
using Morozov.Reports.Drawing;
using Morozov.Reports.Exports;
using Morozov.Reports.Fields;
using Morozov.Reports.Maps;
using Morozov.Studies;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Cli.Commands;

internal enum FieldFormat { Svg, Png, Vtu, Pvd, Csv }

internal sealed class FieldCommand : CliCommand
{
    private readonly Argument<string> _name = StudyName();
    private readonly RealisationOptions _realisation = new();
    private readonly Option<string?> _time = new("--time")
    {
        HelpName = "t",
        Description = "For heat, the step nearest to this time [default: the middle one in a picture, all in a file of values]",
    };
    private readonly Option<ListOf<FieldView>?> _show = ReportOptions.Choices<FieldView>(
        "--show", "The panels of a picture [default: observed,solution,error]. As CSV, fit lists measured and fitted readings");
    private readonly SolidOptions _solid = new();
    private readonly Option<string?> _title = ReportOptions.Title();
    private readonly Option<FieldFormat?> _format =
        ReportOptions.Choice<FieldFormat>("--format", "A picture, or the values at the nodes [default: svg]");
    private readonly Option<string?> _out = ReportOptions.Out(FigurePath.Description);

    public FieldCommand() : base("field", "Draw one realisation's solution, or write it for ParaView or as CSV")
    {
        Arguments.Add(_name);
        Option[] options = [.. _realisation.All, _time, _show, .. _solid.All, _title, _format, _out];
        foreach (var option in options)
            Options.Add(option);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var name = context.Get(_name);
        var format = Formats.Choose(context.Get(_format), context.Get(_out), FieldFormat.Svg);
        var path = context.Get(_out) ?? FigurePath.Default(name, "field", format.ToName(), needsFile: format == FieldFormat.Pvd);
        var time = ReadTime(context.Get(_time));
        Destination.Check(path, isBinary: format == FieldFormat.Png);
        CheckFlags(context, format, path);
        var solid = _solid.Read(context, IsPicture(format));

        var choice = _realisation.Read(context);
        bool NeedsDeviation(int dimension) =>
            IsPicture(format) ? FieldFigure.ShowsDeviation(context.Get(_show)?.Items, dimension) : !IsFitTable(context, format);
        var field = await StudyField.ComputeAsync(
            await context.OpenCatalogAsync(), name, choice, NeedsDeviation, CommandContext.Say, context.Cancellation);
        await WriteAsync(context, field, time is { } at ? field.StepAt(at) : null, solid, format, path);
        if (!Destination.IsStandardOutput(path))
            CommandContext.Say($"Wrote {path}");
        if (format == FieldFormat.Vtu && time is null && field.Times.Count > 0)
            CommandContext.Say("Each time step is an array of its own. For an animation in ParaView, use --out FILE.pvd.");
        return ExitCode.Done;
    }

    private static bool IsPicture(FieldFormat format) => format is FieldFormat.Svg or FieldFormat.Png;

    private bool IsFitTable(CommandContext context, FieldFormat format) =>
        format == FieldFormat.Csv && context.Get(_show)?.Items is [FieldView.Fit];

    private void CheckFlags(CommandContext context, FieldFormat format, string? path)
    {
        if (!IsPicture(format) && ((context.Get(_show) is not null && !IsFitTable(context, format)) || context.Get(_title) is not null))
        {
            throw new InputException(
                $"--show and --title are for pictures, and {format.ToName()} holds every quantity. Leave them out, "
                + "or give --show fit alone with csv, for the readings.");
        }

        if (IsFitTable(context, format) && context.Get(_time) is not null)
            throw new InputException("The table of the fit holds every reading, at its own time. Leave out --time.");
        if (format == FieldFormat.Pvd && (context.Get(_time) is not null || Destination.IsStandardOutput(path)))
            throw new InputException("A pvd collection is a file and a folder, for all times. Give --out FILE.pvd, and no --time.");
    }

    private static double? ReadTime(string? text) => text is null ? null
        : Numbers.TryParse(text, out var time) ? time
        : throw new InputException($"--time is '{text}'. Give a number, such as 0.25 or 1/4.");

    private Task WriteAsync(CommandContext context, StudyField field, int? step, SolidView solid, FieldFormat format, string? path)
    {
        var cancellation = context.Cancellation;
        byte[] Picture(ImageFormat image) =>
            FieldFigure.Draw(field, context.Get(_show)?.Items, step, context.Get(_title), solid).Encode(image);
        RowSet Rows() => IsFitTable(context, format) ? FieldRows.Fit(field.Values) : FieldRows.Of(field, step);

        return format switch
        {
            FieldFormat.Svg => Destination.WriteAsync(path, Picture(ImageFormat.Svg), cancellation),
            FieldFormat.Png => Destination.WriteAsync(path, Picture(ImageFormat.Png), cancellation),
            FieldFormat.Csv => Destination.WriteAsync(
                path, (output, token) => RowExporter.WriteAsync(Rows(), ExportFormat.Csv, output, token), cancellation),
            FieldFormat.Vtu => WriteGridAsync(field, step, path, cancellation),
            _ => WriteCollectionAsync(field, path!, cancellation),
        };
    }

    private static Task WriteGridAsync(StudyField field, int? step, string? path, CancellationToken cancellation) =>
        Destination.WriteAsync(path, (output, token) => Task.Run(() => VtkWriter.WriteGrid(field, step, output), token), cancellation);

    private static async Task WriteCollectionAsync(StudyField field, string path, CancellationToken cancellation)
    {
        if (field.Times.Count == 0)
            throw new InputException("A pvd collection holds the time steps of a heat problem, and this one is steady. Use vtu.");

        var (parent, folder) = (Path.GetDirectoryName(path) ?? "", $"{Path.GetFileNameWithoutExtension(path)}-steps");
        Directory.CreateDirectory(Path.Combine(parent, folder));
        var files = field.Times.Select((time, step) => (Time: time, Path: $"{folder}/{VtkWriter.StepNumber(field, step)}.vtu")).ToList();
        foreach (var (step, file) in files.Index())
            await WriteGridAsync(field, step, Path.Combine(parent, file.Path), cancellation);
        await Destination.WriteAsync(
            path, (output, token) => Task.Run(() => VtkWriter.WriteCollection(files, output), token), cancellation);
    }
}
