using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Cli.Output;
using Morozov.Numerics;
using Morozov.Reports.Plots;
using Morozov.Reports.Text;
using Morozov.Studies;
using Morozov.Studies.Operators;
using Morozov.Studies.Solving;

namespace Morozov.Cli.Commands;

internal sealed class MatricesCommand : CliCommand
{
    private readonly Argument<string> _study = new("study") { Description = "A stored study's name, or a study file" };
    private readonly RealisationOptions _realisation = new();

    private readonly Option<string> _out =
        new("--out", "-o") { HelpName = "folder", Required = true, Description = "The folder to write, which is made if need be" };

    public MatricesCommand() : base("matrices", "Write one realisation's matrices and readings, with a study that gives its result")
    {
        Arguments.Add(_study);
        Option[] options = [.. _realisation.All, _out];
        foreach (var option in options)
            Options.Add(option);
    }

    protected override async Task<int> RunAsync(CommandContext context)
    {
        var (study, folder, choice) = (context.Get(_study), context.Get(_out)!, _realisation.Read(context));
        var cancellation = context.Cancellation;
        CheckFolder(folder);
        var export = Path.GetExtension(study).ToLowerInvariant() is ".yaml" or ".yml" or ".json" && File.Exists(study)
            ? FromFile(StudyLoader.Load(study, progress: null, cancellation), choice, cancellation)
            : await new Recomputation().ExportAsync(await context.OpenCatalogAsync(), study, choice, CommandContext.Say, cancellation);

        Directory.CreateDirectory(folder);
        foreach (var (name, write) in export.Files)
            await Destination.WriteAsync(Path.Combine(folder, name), (output, token) => Task.Run(() => write(output), token), cancellation);
        CommandContext.Say($"Wrote {string.Join(", ", export.Files.Select(file => file.Name))} in {folder}");
        CommandContext.Say($"Next: morozov run {Escape.Shell(Path.Combine(folder, OperatorExport.StudyFile))}");
        return ExitCode.Done;
    }

    /// <summary>A folder may hold a study.yaml and a data.csv of the user's own, or matrices that the user has changed since.</summary>
    private static void CheckFolder(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw new InputException($"--out is '{folder}', but must name a folder.");
        if (OperatorExport.PossibleFiles.FirstOrDefault(name => Path.Exists(Path.Combine(folder, name))) is { } taken)
            throw new InputException($"The folder already holds {taken}, which is left as it is. Name a new folder.", folder);
    }

    private static OperatorExport FromFile(Study study, RealisationChoice choice, CancellationToken cancellation)
    {
        if (study.Points.Count > 1 || choice is not { Where: [], Scenario: null, Frame: null })
        {
            throw new InputException(
                "--where, --scenario and --frame choose among stored results, and a file must have one scenario. "
                + $"Run it, and then give its name: morozov matrices {Escape.Shell(study.Name)}");
        }

        if (choice.Replicate < 0 || choice.Replicate >= study.Replicates)
            throw new InputException($"There is no replicate {choice.Replicate}: this study's run from 0 to {study.Replicates - 1}.");
        var scenario = study.Points[0].Scenario;
        return ScenarioOperator.Build(scenario, study.Files, cancellation)
            .Export(study.Name, scenario, study.Files, choice.Replicate ?? 0, cancellation);
    }
}
