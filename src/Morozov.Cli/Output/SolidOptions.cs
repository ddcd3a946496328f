using System.CommandLine;
using Morozov.Cli.Frame;
using Morozov.Numerics;
using Morozov.Reports.Maps;
using Morozov.Reports.Maps.Sections;

namespace Morozov.Cli.Output;

/// <summary>The flags that say how a 3D mesh is drawn.</summary>
internal sealed class SolidOptions
{
    private readonly Option<string?> _slice = new("--slice")
    {
        HelpName = "axis=place",
        Description = "In 3D, where to cut, such as z=30 [default: through the middle of the shortest side]",
    };
    private readonly Option<string?> _view = new("--view")
    {
        HelpName = "angles",
        Description = "In 3D, degrees round z and upwards, such as 120,30 [default: -60,30, or facing what is observed]",
    };

    public Option[] All => [_slice, _view];

    public SolidView Read(CommandContext context, bool isPicture)
    {
        var (slice, view) = (context.Get(_slice), context.Get(_view));
        if (!isPicture && (slice ?? view) is not null)
            throw new InputException("--slice and --view are for pictures. Leave them out, or give --out FILE.png.");
        return new SolidView(
            slice is null ? null : SlicePlane.Parse(slice, "--slice"), view is null ? null : Viewpoint.Parse(view, "--view"));
    }
}
