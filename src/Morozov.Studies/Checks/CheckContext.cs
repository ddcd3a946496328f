using Morozov.Studies.Loading;
using Morozov.Studies.Settings;

namespace Morozov.Studies.Checks;

/// <summary>What every check of a study shares: the values as the user wrote them, the files, and the notices so far.</summary>
internal sealed record CheckContext(Combination Values, IReadOnlyList<InputFile> Files, NoticeList Notices)
{
    /// <summary>A notice at the line of the first of some settings that the file gives.</summary>
    /// <param name="topic">Completes "There are more notices about …".</param>
    public void Remark(string topic, string notice, params IEnumerable<Setting> settings) =>
        Notices.Add(topic, Values.PlaceOf(settings).Notice(notice));
}
