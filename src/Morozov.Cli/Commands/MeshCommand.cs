using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Numerics;
using Morozov.Numerics.Meshes.Joints;
using Morozov.Reports.Drawing;
using Morozov.Reports.Maps;
using Morozov.Studies.Domains;

namespace Morozov.Cli.Commands;

internal sealed class MeshCommand : CliCommand
{
    private readonly Argument<string> _file = new("file") { Description = "A mesh of segments, triangles or tetrahedra" };
    private readonly Option<MeshFormat?> _format =
        ReportOptions.Choice<MeshFormat>("--format", "The form of the description [default: text]");
    private readonly Option<string?> _out =
        new("--out", "-o") { HelpName = "picture", Description = "Draw the groups in this .svg, .png or .pdf file" };
    private readonly SolidOptions _solid = new();

    public MeshCommand() : base("mesh", "Show a mesh file's groups, counts and quality")
    {
        Arguments.Add(_file);
        Option[] options = [_format, _out, .. _solid.All];
        foreach (var option in options)
            Options.Add(option);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var (file, picture) = (context.Get(_file), context.Get(_out));
        var image = picture is null ? default : Formats.FromExtension<ImageFormat>(picture);
        Destination.Check(picture);
        var solid = _solid.Read(context, isPicture: picture is not null);

        var (mesh, notice) = MeshFile.Load(file);
        if (notice is not null)
            CommandContext.Say(notice);
        var figure = picture is null ? null : MeshFigure.Draw(mesh, Path.GetFileName(file), solid);
        var format = context.Get(_format) ?? MeshFormat.Text;
        await StandardOutput.WriteAsync(
            (output, token) => new MeshDescription(mesh).WriteAsync(format, output, token), context.Cancellation);
        if (figure is not null)
        {
            await Destination.WriteAsync(picture, figure.Encode(image), context.Cancellation);
            CommandContext.Say($"Wrote {picture}");
        }

        // After the description and the picture, which help to find the place.
        return OpenJoints.Find(mesh, contacts: []).FirstOrDefault() is { } joint
            ? throw new InputException(joint.Describe(mesh.Dimension), file)
            : ExitCode.Done;
    }
}
