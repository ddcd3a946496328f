using Morozov.Numerics;

namespace Morozov.Studies.Settings;

/// <summary>
/// A fault found in a scenario, which has no lines. While a study is loaded it gets the line of the first culprit in the file.
/// </summary>
internal sealed class SettingException(string problem, string? file, Setting[] culprits) : InputException(problem, file)
{
    public SettingException(string problem, params Setting[] culprits) : this(problem, null, culprits)
    {
    }

    public IReadOnlyList<Setting> Culprits => culprits;

    /// <summary>Lays a fault at some settings' door, unless it has culprits already, or a line of its own in another file.</summary>
    public static T Blame<T>(Func<T> action, params Setting[] culprits)
    {
        try
        {
            return action();
        }
        catch (InputException error) when (error is not SettingException && error.Line is null)
        {
            throw new SettingException(error.Problem, error.File, culprits);
        }
    }
}
