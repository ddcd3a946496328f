using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Numerics;
using Morozov.Reports.Fields;
using Morozov.Reports.Plots;
using Morozov.Studies;
using Morozov.Studies.Scenarios;

namespace Morozov.Cli.Commands;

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
        "--show", "The panels of a picture [default: observed,solution,error,unknowns]. As CSV, fit lists measured and fitted readings");
    private readonly SolidOptions _solid = new();
    private readonly Option<string?> _scale = new("--scale")
    {
        HelpName = "low,high",
        Description = "Where the colours of u end, such as 300,400, so that frames compare [default: to suit the values]",
    };
    private readonly Option<string?> _title = ReportOptions.Title();
    private readonly Option<FieldFormat?> _format =
        ReportOptions.Choice<FieldFormat>("--format", "A picture, or the values at the nodes [default: svg]");
    private readonly Option<string?> _out = ReportOptions.Out(FigurePath.Description);

    public FieldCommand() : base("field", "Draw one realisation's solution, or write it for ParaView or as CSV")
    {
        Arguments.Add(_name);
        Option[] options = [.. _realisation.All, _time, _show, .. _solid.All, _scale, _title, _format, _out];
        foreach (var option in options)
            Options.Add(option);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var name = context.Get(_name);
        var format = Formats.Choose(context.Get(_format), context.Get(_out), FieldFormat.Svg);
        string? PathFor(string suffix) =>
            context.Get(_out) ?? FigurePath.Default(name, suffix, format.ToName(), needsFile: format == FieldFormat.Pvd);
        var (path, time) = (PathFor("field"), ReadTime(context.Get(_time)));
        Destination.Check(path, isBinary: format is FieldFormat.Png or FieldFormat.Pdf);
        var file = new FieldFile(format)
        {
            Views = context.Get(_show)?.Items,
            Title = context.Get(_title),
            Scale = context.Get(_scale) is { } scale ? ValueRange.Parse(scale, "--scale") : null,
        };
        CheckFlags(file, time, path);
        file = file with { Solid = _solid.Read(context, isPicture: file.Image is not null) };

        var (choice, cancellation) = (_realisation.Read(context), context.Cancellation);
        var field = await StudyField.ComputeAsync(
            await context.OpenCatalogAsync(), name, choice, new Recomputation(), file.NeedsDeviation, CommandContext.Say, cancellation);
        int? step = time is { } at ? field.StepAt(at) : null;
        path = PathFor(file.FileSuffix(field, step));
        await (format == FieldFormat.Pvd
            ? WriteCollectionAsync(field, path!, cancellation)
            : Destination.WriteAsync(path, file.Prepare(field, step), cancellation));
        if (!Destination.IsStandardOutput(path))
            CommandContext.Say($"Wrote {path}");
        if (format == FieldFormat.Vtu && time is null && field.Times.Count > 0)
            CommandContext.Say("Each time step is an array of its own. For an animation in ParaView, use --out FILE.pvd.");
        return ExitCode.Done;
    }

    private static void CheckFlags(FieldFile file, double? time, string? path)
    {
        file.Check();
        if (file.IsFitTable && time is not null)
            throw new InputException("The table of the fit holds every reading, at its own time. Leave out --time.");
        if (file.Format == FieldFormat.Pvd && (time is not null || Destination.IsStandardOutput(path)))
            throw new InputException("A pvd collection is a file and a folder, for all times. Give --out FILE.pvd, and no --time.");
    }

    private static double? ReadTime(string? text) => text is null ? null
        : Numbers.TryParse(text, out var time) ? time
        : throw new InputException($"--time is '{text}'. Give a number, such as 0.25 or 1/4.");

    private static async Task WriteCollectionAsync(StudyField field, string path, CancellationToken cancellation)
    {
        if (field.Times.Count == 0)
            throw new InputException("A pvd collection holds the time steps of a heat problem, and this one is steady. Use vtu.");

        var (parent, folder) = (Path.GetDirectoryName(path) ?? "", $"{Path.GetFileNameWithoutExtension(path)}-steps");
        Directory.CreateDirectory(Path.Combine(parent, folder));
        var files = field.Times.Select((time, step) => (Time: time, Path: $"{folder}/{VtkWriter.StepNumber(field, step)}.vtu")).ToList();
        var grid = new FieldFile(FieldFormat.Vtu);
        foreach (var (step, file) in files.Index())
            await Destination.WriteAsync(Path.Combine(parent, file.Path), grid.Prepare(field, step), cancellation);
        await Destination.WriteAsync(
            path, (output, token) => Task.Run(() => VtkWriter.WriteCollection(files, output), token), cancellation);
    }
}
