using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Reports.Drawing;
using Morozov.Reports.Maps;
using Morozov.Studies.Inputs;

namespace Morozov.Cli.Commands;

internal sealed class MeshCommand : CliCommand
{
    private readonly Argument<string> _file = new("file") { Description = "A Gmsh, FreeFEM or Medit mesh" };
    private readonly Option<MeshFormat?> _format =
        ReportOptions.Choice<MeshFormat>("--format", "The form of the description [default: text]");
    private readonly Option<string?> _out =
        new("--out", "-o") { HelpName = "picture", Description = "Draw the groups in this .svg or .png file" };

    public MeshCommand() : base("mesh", "Show a mesh file's groups, counts and quality")
    {
        Arguments.Add(_file);
        Options.Add(_format);
        Options.Add(_out);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var (file, picture) = (context.Get(_file), context.Get(_out));
        var image = picture is null ? default : Formats.FromExtension<ImageFormat>(picture);
        Destination.Check(picture);

        var mesh = MeshFile.Load(file);
        var format = context.Get(_format) ?? MeshFormat.Text;
        await StandardOutput.WriteAsync((output, token) => MeshDescription.WriteAsync(mesh, format, output, token), context.Cancellation);
        if (picture is not null)
        {
            await Destination.WriteAsync(picture, MeshFigure.Draw(mesh, Path.GetFileName(file)).Encode(image), context.Cancellation);
            CommandContext.Say($"Wrote {picture}");
        }

        return ExitCode.Done;
    }
}
