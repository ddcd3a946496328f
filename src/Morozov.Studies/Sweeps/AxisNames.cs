using Morozov.Studies.Settings;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Sweeps;

/// <summary>How zip and exclude refer to an axis: by its key (noise.level) or by its column (noise_level).</summary>
internal static class AxisNames
{
    public static T Find<T>(string name, Place place, string user, IReadOnlyList<T> axes, Func<T, Setting> settingOf) where T : class
    {
        if (axes.FirstOrDefault(axis => name == settingOf(axis).Key || name == settingOf(axis).AxisName) is { } found)
            return found;

        var keys = axes.Select(axis => settingOf(axis).Key).ToList();
        var advice = keys.Count == 0 ? "This study has none: no key has a list or a range." : $"The axes are {string.Join(", ", keys)}.";
        throw place.Error($"{user} names {Wording.Quote(name)}, which is not an axis. {advice}");
    }
}
