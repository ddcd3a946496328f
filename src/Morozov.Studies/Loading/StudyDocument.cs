using Morozov.Studies.Formulations.Mixed;
using Morozov.Studies.Settings;
using Morozov.Studies.Steering;
using Morozov.Studies.Sweeps;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Loading;

/// <summary>The keys that a study file gives, each known and with acceptable values, but not yet combined.</summary>
internal sealed class StudyDocument
{
    /// <summary>Tells an editor where the schema of a JSON file is.</summary>
    public const string SchemaKey = "$schema";

    private static readonly TextKind NameKind = new(StudyLimits.NameLength);

    private readonly List<Assignment> _assignments = [];

    public StudyDocument(MapNode root)
    {
        Root = root;
        ReadKeys(root, Keys.Tree, "", null, [SweepKeys.Zip, SweepKeys.Exclude, SweepKeys.Sample, SteeringKeys.Search, SchemaKey]);
        RefuseContradictions();
    }

    public MapNode Root { get; }

    /// <summary>If it is given, noise.replicates is assigned the most of them.</summary>
    public Precision? Until { get; private set; }

    /// <summary>In the order of the file.</summary>
    public IReadOnlyList<Assignment> Assignments => _assignments;

    private static string Example(KeyTree key) => $"{key.Segment}: {Keys.Examples.GetValueOrDefault(key.Key, "{…}")}";

    /// <summary>A map under a key that also takes a number is a range if it says so, and else holds regions or a column.</summary>
    private static bool IsOwnValue(KeyTree key, Node node) => key.Setting is not null && node switch
    {
        _ when key.Setting.Kind.IsOneValue(node) => true,
        MapNode map => (!key.TakesKeys && key.Item is null) || (map.Find("from") is not null && map.Find("to") is not null),
        ListNode list => key.Item is null || !list.Items.Any(item => item is MapNode),
        _ => true,
    };

    /// <param name="path">The key as the file has it.</param>
    /// <param name="name">What stands for the capitals in the key.</param>
    private void Read(Entry entry, KeyTree key, string path, string? name)
    {
        if (key.Setting == DataKeys.Replicates && entry.Value is MapNode precision && precision.Find("from") is null)
        {
            (Until, var atMost) = SteeringKeys.ReadReplicates(precision);
            entry = entry with { Value = atMost };
        }

        if (IsOwnValue(key, entry.Value))
        {
            var whole = entry with { Value = key.Setting!.Kind.Gather(entry.Value, path) };
            _assignments.Add(new Assignment(key.Setting.For(name), whole));
            return;
        }

        var before = _assignments.Count;
        if (key.Item is { } item)
            ReadItems(entry, key, item);
        else if (entry.Value is not ScalarNode { IsNull: true })
            ReadKeys(entry.Value.AsMap(path, Example(key).Replace("NAME", name, StringComparison.Ordinal)), key, path, name, []);
        if (_assignments.Count == before && key.Key.Contains('.', StringComparison.Ordinal))
            throw entry.Place.Error($"{path} is empty. Give it a value, or remove the key.");
    }

    private void ReadKeys(MapNode map, KeyTree key, string path, string? name, string[] otherKeys)
    {
        if (key.Named is null)
            UnknownKeys.Refuse(map, path, [.. key.Fixed.Select(inner => inner.Segment), .. otherKeys]);
        else if ((key.Key == "probes" ? StudyLimits.Probes : StudyLimits.Names) is var limit && map.Entries.Count > limit)
            throw map.Place.Error($"{path} has {map.Entries.Count:N0} names; the limit is {limit}.");
        if (key.Fixed.FirstOrDefault(inner => inner.Setting is { IsRequired: true } && map.Find(inner.Segment) is null) is { } missing)
        {
            var (subject, example) = key.Segment == "N"
                ? ($"An item of {key.Key[..^2]}", $"{key.Key.Split('.')[^2]}: {Keys.Examples[key.Key[..^2]]}")
                : (path, Example(key));
            throw map.Place.Error($"{subject} has no '{missing.Segment}'. Write, for example, {example}.");
        }

        foreach (var entry in map.Entries.Where(entry => !otherKeys.Contains(entry.Key)))
        {
            var innerPath = path.Length == 0 ? entry.Key : $"{path}.{entry.Key}";
            if (key.Find(entry.Key) is { } inner)
                Read(entry, inner, innerPath, name);
            else
                Read(entry, key.Named!, innerPath,
                    (string)NameKind.Read(new ScalarNode(entry.Place, entry.Key), $"A name in {path}").Meaning);
        }
    }

    private void ReadItems(Entry entry, KeyTree list, KeyTree item)
    {
        var (items, limit) = (entry.Value.AsItems(), list.Setting is null ? StudyLimits.Shapes : StudyLimits.ListedSensors);
        if (items.Count == 0 || items.Count > limit)
            throw entry.Place.Error($"{list.Key} has {items.Count:N0} items, but takes from 1 to {limit}.");
        foreach (var (index, node) in items.Index())
            ReadKeys(node.AsMap($"Each item of {list.Key}", Example(list)), item, list.Key, $"{index + 1}", []);
    }

    private Assignment? First(params IEnumerable<Setting> declarations) =>
        _assignments.Find(assignment => declarations.Contains(assignment.Setting.Declaration));

    private void RefuseContradictions()
    {
        if (First(OperatorKeys.Observation) is not null && _assignments.Find(given => !OperatorKeys.Takes(given.Setting)) is { } stray)
        {
            var remedy = stray.Setting.Path[0] switch
            {
                "probes" => "Give the probe an index, or weights",
                "solution" or "truth" => "Give the true u as operator.exact",
                "smoothness" => "Put the term in operator.solution_norm",
                _ => "Remove it",
            };
            throw stray.Place.Error($"{stray.Setting.Key} is for problems on a mesh, and has no meaning with operator. {remedy}.");
        }

        if (First(DataKeys.File) is not null && _assignments.Find(assignment => assignment.Setting.Path[0] == "noise") is { } noise)
        {
            throw noise.Place.Error(
                $"{noise.Setting.Key} cannot be used with data: measurements come with their own noise. " +
                "Remove noise, and give its size as data.delta, data.level or data.sigma.");
        }

        if (_assignments.FindAll(assignment => DataKeys.NoiseSizes.Contains(assignment.Setting)) is [var first, var second, ..])
            throw second.Place.Error($"{first.Setting.Key} and {second.Setting.Key} both give the size of the noise. Keep one.");
        RefuseBoth(
            First(DomainKeys.Observed), First(DomainKeys.Sensors.Settings), "domain.observed and domain.sensors both say what is measured");
        RefuseBoth(First(DomainKeys.Box.X, DomainKeys.Mesh), First(DomainKeys.Layers.Name),
            "domain.layers and a box or a mesh both give the part");
        RefuseBoth(First(EquationKeys.Solution), First(DataKeys.TwinSettings), "solution and truth both give the exact solution");
        RefuseBoth(First(MixedKeys.Prior), First(OperatorKeys.Prior), "prior and operator.prior both give u₀");
        RefuseBoth(First(EquationKeys.Initial), First(DataKeys.TruthInitial), "time.initial and truth.initial both give the initial state");
        RefuseBoth(First(EquationKeys.Source.Column), First(EquationKeys.SourceByRegion.Settings), "source has both a column and regions");
    }

    private static void RefuseBoth(Assignment? one, Assignment? other, string clash)
    {
        if (one is not null && other is not null)
            throw other.Place.Error($"{clash}. Keep one.");
    }
}
