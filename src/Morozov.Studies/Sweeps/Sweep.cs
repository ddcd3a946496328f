using Morozov.Studies.Settings;
using Morozov.Studies.Steering;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Sweeps;

/// <summary>A setting's values, and which of them the combination at hand takes.</summary>
internal sealed class Column(Assignment assignment, IReadOnlyList<Value> values)
{
    private Value? _current;

    public Setting Setting => assignment.Setting;

    public Place Place => assignment.Place;

    public bool IsAxis => assignment.IsAxis;

    public IReadOnlyList<Value> Values => values;

    /// <summary>Those that speak for all: the ends of a range, or every value of a list.</summary>
    public IReadOnlyList<Value> Telling => field ??= (values as RangeValues)?.Ends ?? values;

    public int Index { get; set => (field, _current) = (value, null); }

    public Value Current => _current ??= values[Index];

    public bool IsSearched { get; private init; }

    public NumberRange? Range => assignment.OpenRange;

    /// <summary>A column that a search moves. Behind the value at hand, it holds the ends of its range for the checks to see.</summary>
    public static Column Searched(Assignment axis) =>
        new(axis, [.. ((double[])[0.5, 0, 1]).Select(share => axis.Setting.Kind.FromNumber(axis.OpenRange!.Searched(share)))])
        {
            IsSearched = true,
        };

    public void MoveTo(double share) => _current = Setting.Kind.FromNumber(Range!.Searched(share));
}

/// <summary>The product of a study's axes. Zipped axes count as one factor, and so do the sampled ones. Searched ones are none.</summary>
internal sealed class Sweep
{
    private readonly Column[][] _factors;
    private readonly Exclusion[] _exclusions;

    /// <param name="assignments">In the order of the file.</param>
    /// <param name="root">The study, for its zip, sample, search and exclude.</param>
    public Sweep(IReadOnlyList<Assignment> assignments, MapNode root)
    {
        var axes = assignments.Where(assignment => assignment.IsAxis).ToList();
        Search = root.Find(SteeringKeys.Search) is { } search ? SteeringKeys.ReadSearch(search) : null;
        var searched = Search is null ? [] : SearchedAxes(axes, root);
        var sample = root.Find(SweepKeys.Sample);
        var sampler = sample is null ? null : Sampler.Read(sample);
        var sampled = sampler is null ? [] : SampledAxes(axes, sampler, sample!.Place);
        var zipped = ZipReader.Read(root.Find(SweepKeys.Zip), axes, [.. sampled, .. searched]);
        var groups = axes.Except(searched)
            .Select(axis => zipped.Append(sampled).FirstOrDefault(group => group.Contains(axis)) ?? [axis])
            .Distinct()
            .ToList();
        RefuseTooMany([.. groups.Select(group => (group[0], group == sampled ? sampler!.Points : group[0].Count))]);

        var columns = assignments.ToDictionary(assignment => assignment, assignment =>
        {
            if (searched.Contains(assignment))
                return Column.Searched(assignment);
            var dimension = sampled.IndexOf(assignment);
            var values = dimension < 0
                ? assignment.Values()
                : assignment.OpenRange!.Sample(sampler!.Coordinates(dimension)).As(assignment.Setting.Kind);
            return new Column(assignment, values);
        });
        Columns = [.. assignments.Select(assignment => columns[assignment])];
        _factors = [.. groups.Select(group => group.Select(axis => columns[axis]).ToArray())];
        Searched = searched.ConvertAll(axis => columns[axis]);
        _exclusions = Exclusion.ReadAll(root.Find(SweepKeys.Exclude), Columns);
        if (Search is not null && Combinations > StudyLimits.Searches)
        {
            throw groups[0][0].Place.Error($"The other axes make {Combinations:N0} combinations, and each would get a search of its own; "
                + $"the limit is {StudyLimits.Searches}. Use fewer values, or give their ranges to the search.");
        }
    }

    public SearchGoal? Search { get; }

    public IReadOnlyList<Column> Searched { get; }

    /// <summary>Every setting that the file gives, varying or not, in its order.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The size of the product, before exclusions.</summary>
    public int Combinations => _factors.Aggregate(1, (product, factor) => product * factor[0].Values.Count);

    /// <summary>The place in the product of the combination at hand.</summary>
    public int Ordinal { get; private set; }

    /// <summary>The index of a column's value in any combination.</summary>
    public Func<int, int> IndexIn(Column column)
    {
        var stride = _factors.SkipWhile(factor => !factor.Contains(column)).Skip(1)
            .Aggregate(1, (product, factor) => product * factor[0].Values.Count);
        return ordinal => ordinal / stride % column.Values.Count;
    }

    /// <summary>Moves the columns to each combination that is not excluded. The first axis varies slowest.</summary>
    public void ForEach(Action visit)
    {
        do
        {
            if (!Array.Exists(_exclusions, exclusion => exclusion.MatchesCurrent()))
                visit();
        }
        while (Advance());
    }

    private bool Advance()
    {
        for (var i = _factors.Length - 1; i >= 0; i--)
        {
            var next = (_factors[i][0].Index + 1) % _factors[i][0].Values.Count;
            foreach (var column in _factors[i])
                column.Index = next;
            if (next > 0)
            {
                Ordinal++;
                return true;
            }
        }

        Ordinal = 0;
        return false;
    }

    private static List<Assignment> SampledAxes(List<Assignment> axes, Sampler sampler, Place place)
    {
        var sampled = axes.FindAll(axis => axis.OpenRange is not null);
        if (sampled.Count == 0)
            throw place.Error("sample has nothing to draw from. Give a range with neither points nor step, such as {from: 1%, to: 10%}.");
        if (sampler.Method == SamplingMethod.Sobol && sampled.Count > Sobol.MaxDimensions)
            throw place.Error($"sobol takes up to {Sobol.MaxDimensions} ranges, not {sampled.Count}. Use latin-hypercube.");
        if ((long)sampler.Points * sampled.Count > StudyLimits.SampledValues)
        {
            throw place.Error(
                $"{sampler.Points:N0} points of {sampled.Count} ranges pass the limit of {StudyLimits.SampledValues:N0} values.");
        }

        return sampled;
    }

    private static List<Assignment> SearchedAxes(List<Assignment> axes, MapNode root)
    {
        var (searched, place) = (axes.FindAll(axis => axis.OpenRange is not null), root.Find(SteeringKeys.Search)!.Place);
        if (root.Find(SweepKeys.Sample) is not null)
            throw place.Error("search and sample both take the ranges that have neither points nor step. Keep one.");
        if (searched.Count == 0)
            throw place.Error("search has nothing to vary. Give a range with neither points nor step, such as {from: 5, to: 95}.");
        if (searched.Count > StudyLimits.SearchedRanges)
            throw place.Error($"search has {searched.Count} ranges; the limit is {StudyLimits.SearchedRanges}. State some, or use sample.");
        if (searched.Find(axis => axis.OpenRange!.IsOnePoint) is { } empty)
            throw empty.Place.Error($"The range of {empty.Setting.Key} ends where it starts. Widen it, or give that one value.");
        return searched.Find(axis => axis.Setting == DataKeys.Seed) is { } seed
            ? throw seed.Place.Error("A search over noise.seed would only find lucky draws. Give its range step: 1 for a search of each.")
            : searched;
    }

    private static void RefuseTooMany(List<(Assignment Axis, double Count)> sizes)
    {
        var product = sizes.Aggregate(1.0, (total, size) => total * size.Count);
        if (product <= StudyLimits.Scenarios)
            return;

        var breakdown = sizes.Where(size => size.Count > 1).Select(size => $"{Wording.Count(size.Count)} of {size.Axis.Setting.Key}");
        throw sizes.MaxBy(size => size.Count).Axis.Place.Error(
            $"The axes make {Wording.Count(product)} scenarios ({string.Join(" × ", breakdown)}); " +
            $"the limit is {StudyLimits.Scenarios:N0}. Use fewer values, zip or sample the axes, or split the study.");
    }
}
