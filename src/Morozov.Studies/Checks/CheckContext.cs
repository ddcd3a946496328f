using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>What every check of a study shares: the values as the user wrote them, the files, and the notices so far.</summary>
internal sealed record CheckContext(Combination Values, IReadOnlyList<InputFile> Files, NoticeList Notices)
{
    private readonly HashSet<string> _remarked = [];

    public CancellationToken Cancellation { get; init; }

    /// <summary>What a user should be able to confirm before a run, such as what is unknown, and the readings that were found.</summary>
    public NoticeList Facts { get; } = new();

    /// <summary>The settings whose values a search chooses.</summary>
    public HashSet<Setting> Searched { get; init; } = [];

    /// <summary>Those of each kind of scenario that was tried.</summary>
    public HashSet<PartUnits> Units { get; } = [];

    /// <summary>A notice at the line of the first of some settings that the file gives.</summary>
    /// <param name="topic">Completes "There are more notices about …".</param>
    public void Remark(string topic, string notice, params IEnumerable<Setting> settings) =>
        Notices.Add(topic, Values.PlaceOf(settings).Notice(notice));

    /// <summary>The fault of two values that have no meaning together.</summary>
    public SettingException Clash(Setting setting, Setting other, string reason)
    {
        var (label, otherLabel) = (Values.LabelOf(setting), Values.LabelOf(other));
        var exclusion = Values.Varies(setting) && Values.Varies(other)
            ? $", or add exclude: [{{{other.Key}: {otherLabel}, {setting.Key}: {label}}}]"
            : "";
        return new SettingException(
            $"{setting.Key} '{label}' has no meaning with {other.Key} '{otherLabel}': {reason}{exclusion}.", setting);
    }

    /// <summary>A notice on a setting, unless the setting has one already.</summary>
    public void RemarkOnce(Setting setting, string notice)
    {
        if (_remarked.Add(setting.Key))
            Remark(setting.Key, notice, setting);
    }
}
