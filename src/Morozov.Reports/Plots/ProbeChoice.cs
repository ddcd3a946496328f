using Morozov.Numerics;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;

namespace Morozov.Reports.Plots;

internal static class ProbeContents
{
    /// <summary>The same, but not in time if its probes are all numbers.</summary>
    public static StudyContents OfProbes(this StudyContents contents) =>
        contents with { InTime = contents.InTime && contents.Probes.Any(probe => !probe.IsNumber) };
}

/// <summary>Names some of a study's probes, and the realisations to take them from.</summary>
/// <param name="Probes">Null for all. Each is a name, or names between commas.</param>
public sealed record ProbeChoice(RealisationChoice Realisation, IReadOnlyList<string>? Probes = null)
{
    /// <summary>A probe to show the others against, in place of time or the frames.</summary>
    public string? Against { get; init; }

    /// <summary>The study's contents, with only the chosen probes; and the probe that they stand against, if any.</summary>
    internal async Task<(StudyContents Contents, StudyProbe? Against)> ReadAsync(
        IStudyCatalog catalog, string name, CancellationToken cancellation)
    {
        var contents = await catalog.GetContentsAsync(name, cancellation);
        if (contents.Probes.Count == 0)
        {
            var study = await catalog.GetAsync(name, cancellation);
            throw new InputException(study.Done > study.Counts.GetValueOrDefault("failed")
                ? $"The study '{name}' has no probes. Add some to its file, such as `probes: {{centre: {{at: {{x: 0.5, y: 0.5}}}}}}`."
                : $"The study '{name}' has stored no probes yet: see `morozov status {Escape.Shell(name)}`.");
        }

        StudyProbe? Find(string wanted) => contents.Probes.FirstOrDefault(probe => probe.Name == wanted)
            ?? contents.Probes.FirstOrDefault(probe => probe.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            ?? contents.Probes.FirstOrDefault(probe => $"probes.{probe.Name}" == wanted);
        StudyProbe Require(string wanted) => Find(wanted) ?? throw new InputException(
            $"The study '{name}' has no probe '{wanted}'. It has: {string.Join(", ", contents.Probes.Select(probe => probe.Name))}.");

        var names = Probes?.SelectMany(text => Find(text) is null ? text.Split(',', StringSplitOptions.TrimEntries) : [text]);
        var against = Against is null ? null : Require(Against);
        List<StudyProbe> chosen = [.. names?.Select(Require).Distinct() ?? contents.Probes.Where(probe => probe != against)];
        if (contents.InTime && against is not null && chosen.Exists(probe => probe.IsNumber != against.IsNumber))
        {
            chosen = names is null ? chosen.FindAll(probe => probe.IsNumber == against.IsNumber) : throw new InputException(
                "A number that was found has one value, and a probe in time has many. Show it against another number.");
        }

        return chosen.Count > 0
            ? ((contents with { Probes = chosen }).OfProbes(), against)
            : throw new InputException($"The study '{name}' has no other probe to show against '{Against}'. Leave out --against.");
    }
}
