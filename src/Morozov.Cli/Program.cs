using System.CommandLine;
using Morozov.Cli.Commands;
using Morozov.Cli.Frame;

var root = new RootCommand("Parameter studies of ill-posed data assimilation problems. Try `morozov init`, then `morozov run study.yaml`.")
{
    GlobalOptions.Database, GlobalOptions.Server, GlobalOptions.Verbose,
    new InitCommand(), new RunCommand(), new PaperCommand(), new ServeCommand(),
    new ListCommand(), new StatusCommand(), new CancelCommand(), new ResumeCommand(), new DeleteCommand(),
    new TableCommand(), new ProbesCommand(), new PlotCommand(), new FieldCommand(), new ReportCommand(), new ExportCommand(),
    new QueryCommand(), new MatricesCommand(), new MeshCommand(), new DatabaseCommand(),
};

using var interruption = new Interruption();
return await CommandLine.RunAsync(root, args, interruption.Token);
