using Morozov.Cli.Frame;

using var interruption = new Interruption();
return await CommandLine.RunAsync(args, interruption.Token);
