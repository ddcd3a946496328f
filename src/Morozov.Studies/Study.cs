using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using BitFaster.Caching.Atomic;
using Morozov.Studies.Domains;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;
using Morozov.Studies.Steering;

namespace Morozov.Studies;

/// <summary>A validated study file, expanded into its distinct scenarios.</summary>
/// <param name="Source">The text of the study file.</param>
/// <param name="Points">Of a search, those with which it opens.</param>
/// <param name="Replicates">The most of them, if the goal decides their number.</param>
/// <param name="Notices">What the user should hear before the study runs: warnings, and the δ of measured data.</param>
public sealed record Study(
    string Name,
    string Source,
    IReadOnlyList<StudyAxis> Axes,
    IReadOnlyList<StudyPoint> Points,
    int Replicates,
    IReadOnlyList<InputFile> Files,
    IReadOnlyList<string> Notices)
{
    /// <summary>What the study leaves unknown, its length L and the readings that were found, for the user to confirm.</summary>
    public IReadOnlyList<string> Facts { get; init; } = [];

    /// <summary>False to be refused with a <see cref="Catalog.NameTakenException"/> where a different study has its name.</summary>
    public bool MayDisplace { get; init; } = true;

    public StudyUnits Units { get; init; } = new();

    /// <summary>Whether its several replicates are the frames of a data file, and no draws of noise.</summary>
    public bool HasFrames => Replicates > 1 && Points[0].Scenario.DataFile is not null;

    /// <summary>Null unless the study steers itself.</summary>
    public Goal? Goal { get; init; }

    /// <summary>With those that a search is yet to propose.</summary>
    public int Scenarios => Goal?.Search is { } search ? search.Searches * search.Scenarios : Points.Count;

    /// <summary>At most.</summary>
    public long Realisations => (long)Scenarios * Replicates;

    /// <summary>Those with which each scenario starts.</summary>
    public int FirstReplicates => Goal?.Until is null ? Replicates : Math.Min(Replicates, Tally.FirstReplicates);

    /// <summary>What makes the points the trials of a search.</summary>
    public IEnumerable<Trial> FirstTrials => Space?.First.Select(trial => trial with { Replicates = FirstReplicates }) ?? [];

    /// <summary>Equal for studies that take the same steps, however far their searches are to go. Null unless it steers itself.</summary>
    public string? Course => Goal is null ? null : string.Join('\n', (object?[])
    [
        Goal.Until, Replicates, Goal.Search?.Quantity, Goal.Search?.Maximises, Goal.Search?.Batch, Goal.Search?.Seed, Space?.Ranges,
        .. Axes, .. FirstTrials.Where(trial => trial.Number == 0).Select(trial => trial.Scenario),
    ]);

    internal SearchSpace? Space { get; init; }

    /// <summary>The values that the points have on an axis, by its position. They may repeat.</summary>
    public IEnumerable<AxisValue> ValuesOn(int axis) =>
        (Points as PackedPoints)?.ValuesOn(axis) ?? Points.Select(point => point.Coordinates[axis]).OfType<AxisValue>();
}

/// <summary>A setting that varies.</summary>
/// <param name="Name">Its column in the results where it has one (noise_level), else a name of the same kind (disk1_x).</param>
/// <param name="Key">Its place in the study file (noise.level).</param>
public sealed record StudyAxis(string Name, string Key, bool IsNumeric)
{
    /// <summary>Null for a pure number or a word, and where the study does not say enough.</summary>
    public string? Unit { get; init; }
}

/// <summary>The units of a study's results. Each is null, or left out, unless the study tells it and all its scenarios agree.</summary>
public sealed record StudyUnits
{
    /// <summary>That of u.</summary>
    public string? Value { get; init; }

    public string? Time { get; init; }

    /// <summary>That of the noise δ and the discrepancy.</summary>
    public string? Misfit { get; init; }

    public IReadOnlyDictionary<string, string> Probes { get; init; } = new Dictionary<string, string>();
}

/// <summary>A value of an axis: its label as the user wrote it (1/5, 5%, five-disks), and its number on a numeric axis.</summary>
public sealed record AxisValue(string Label, double? Number = null);

/// <param name="Coordinates">One per axis; null where the axis has no effect on this scenario.</param>
/// <param name="Nodes">The mesh's nodes, estimated for a mesh that is not built yet.</param>
/// <param name="MemoryBytes">An estimate of what the operator needs at its peak.</param>
public sealed record StudyPoint(Scenario Scenario, IReadOnlyList<AxisValue?> Coordinates, int Nodes, long MemoryBytes)
{
    internal MeshSize Size { get; init; } = new(Nodes, Dimension: 2);

    internal static StudyPoint Of(Scenario scenario, IReadOnlyList<AxisValue?> coordinates, MeshSize size) =>
        new(scenario, coordinates, size.Nodes, ScenarioCost.EstimateBytes(scenario, size)) { Size = size };
}

/// <summary>A mesh or data file under the name that the study gives it.</summary>
public sealed record InputFile(string Name, byte[] Content)
{
    private static readonly ConditionalWeakTable<InputFile, ConcurrentDictionary<object, AtomicFactory<object, object>>> Made = [];

    public string Hash { get; } = ScenarioIdentity.Hash(Content);

    /// <summary>Its own name, and those of the files whose arrays were written into it when the study was loaded.</summary>
    public IReadOnlyList<string> Sources { get; init; } = [Name];

    /// <summary>The key of the study file that first named it, which tells it from another file of the same bytes.</summary>
    internal string? Key { get; init; }

    /// <summary>Keeps what is made from the file for as long as the file is in memory, since a study's scenarios share files.</summary>
    internal T Remember<T>(object key, Func<T> make) where T : notnull =>
        (T)Made.GetOrCreateValue(this).GetOrAdd((typeof(T), key), _ => (object)make());
}
