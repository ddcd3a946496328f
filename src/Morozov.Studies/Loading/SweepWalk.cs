using Morozov.Studies.Checks;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Sweeps;

namespace Morozov.Studies.Loading;

/// <summary>
/// Goes through a sweep, and keeps its distinct scenarios once they are checked. Where trying every part would take long, it tries as
/// many as a budget allows, and always the first with each end of a numeric axis and with each value of any other.
/// </summary>
internal sealed class SweepWalk(Sweep sweep, CheckContext context, ScenarioChecks checks)
{
    /// <summary>In the cells of <see cref="ScenarioChecks.Effort"/>: so much at once, and as much again along the sweep.</summary>
    private const double Budget = 2_000_000;

    private readonly Landmarks[] _axes = [.. sweep.Columns.Where(column => column.IsAxis).Select(column => new Landmarks(column))];

    /// <param name="progress">Hears the combinations that are done, and their number.</param>
    public PackedPoints Walk(Action<int, int>? progress)
    {
        var (values, combinations) = (context.Values, sweep.Combinations);
        var builder = new ScenarioBuilder([.. sweep.Columns.Select(column => column.Setting)], values);
        var (seen, points) = (new HashSet<UInt128>(combinations), new PackedPoints(sweep));
        try
        {
            sweep.ForEach(() =>
            {
                context.Cancellation.ThrowIfCancellationRequested();
                progress?.Invoke(sweep.Ordinal, combinations);
                var scenario = checks.Complete(builder.Build());
                var coordinates = values.TakeCoordinates();
                if (!seen.Add(scenario.Digest()))
                    return;
                var isSpent = checks.Effort > Budget * (1 + ((double)sweep.Ordinal / combinations));
                var size = checks.Check(scenario, isTrialOptional: !ReachesLandmark(coordinates) && isSpent);
                if (checks.Settle(scenario) is var stored && (ReferenceEquals(stored, scenario) || seen.Add(stored.Digest())))
                    points.Add(stored, coordinates, size);
            });
        }
        catch (SettingException error)
        {
            throw values.PlaceOf(error.Culprits).Error(error.Message);
        }

        if (checks.Spared > 0)
        {
            context.Facts.Add("trials", $"{Wording.Count(points.Count - checks.Spared, "scenario")} tried on a mesh, with each axis's "
                + "ends among them; the rest checked for their settings, sizes and places");
        }

        return points;
    }

    private bool ReachesLandmark(AxisValue?[] coordinates)
    {
        var reaches = false;
        for (var i = 0; i < coordinates.Length; i++)
            reaches |= coordinates[i] is { } coordinate && _axes[i].Reach(coordinate);
        return reaches;
    }

    private sealed class Landmarks(Column axis)
    {
        private readonly double? _least = axis.Telling.Min(value => value.Coordinate.Number);
        private readonly double? _greatest = axis.Telling.Max(value => value.Coordinate.Number);
        private readonly HashSet<AxisValue> _reached = [];

        public bool Reach(AxisValue value) =>
            (value.Number is null || value.Number == _least || value.Number == _greatest) && _reached.Add(value);
    }
}
