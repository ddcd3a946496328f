using System.CommandLine;
using Morozov.Cli.Commands;
using Morozov.Cli.Frame;

using var profile = StartupProfile.Start(args);
using var interruption = new Interruption();
var code = await CommandLine.RunAsync(Commands(), args, interruption.Token);
profile?.IsWorthKeeping = code == ExitCode.Done;
return code;

// Apart from the lines above, so that the profile has started before any command is compiled.
static RootCommand Commands() => new(
    "Parameter studies of ill-posed data assimilation problems. Try `morozov init`, then `morozov run study.yaml`.")
{
    GlobalOptions.Database, GlobalOptions.Server, GlobalOptions.Verbose,
    new InitCommand(), new RunCommand(), new PaperCommand(), new ServeCommand(), new TokenCommand(),
    new ListCommand(), new StatusCommand(), new CancelCommand(), new ResumeCommand(), new DeleteCommand(),
    new TableCommand(), new ProbesCommand(), new PlotCommand(), new FieldCommand(), new ReportCommand(), new ExportCommand(),
    new QueryCommand(), new MatricesCommand(), new MeshCommand(), new DatabaseCommand(),
};
