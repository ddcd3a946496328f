using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Reports.Plots;

namespace Morozov.Cli.Output;

/// <summary>The flags that choose one realisation of a study.</summary>
internal sealed class RealisationOptions
{
    private readonly Option<string[]> _where = ReportOptions.Where();
    private readonly Option<string?> _scenario =
        new("--scenario") { HelpName = "id", Description = "A scenario's id, or its first characters, in place of --where" };
    private readonly Option<int?> _replicate =
        new("--replicate") { HelpName = "n", Description = "The noise draw or frame, counted from 0 [default: the first, for a figure]" };
    private readonly Option<string?> _frame =
        new("--frame") { HelpName = "label", Description = "A frame of the data file by its label, in place of --replicate" };

    public Option[] All => [_where, _scenario, _replicate, _frame];

    public RealisationChoice Read(CommandContext context) => new()
    {
        Where = context.Get(_where) ?? [],
        Scenario = context.Get(_scenario),
        Replicate = context.Get(_replicate),
        Frame = context.Get(_frame),
    };
}
