using Morozov.Studies.Settings;
using Morozov.Studies.Syntax;

namespace Morozov.Studies.Sweeps;

/// <summary>A setting's values, and which of them the combination at hand takes.</summary>
internal sealed class Column(Assignment assignment, Value[] values)
{
    public Setting Setting => assignment.Setting;

    public Place Place => assignment.Place;

    public bool IsAxis => assignment.IsAxis;

    public Value[] Values => values;

    public int Index { get; set; }

    public Value Current => values[Index];
}

/// <summary>The product of a study's axes. Zipped axes count as one factor, and so do the sampled ones.</summary>
internal sealed class Sweep
{
    private readonly Column[][] _factors;
    private readonly Exclusion[] _exclusions;

    /// <param name="assignments">In the order of the file.</param>
    /// <param name="root">The study, for its zip, sample and exclude.</param>
    public Sweep(IReadOnlyList<Assignment> assignments, MapNode root)
    {
        var axes = assignments.Where(assignment => assignment.IsAxis).ToList();
        var sample = root.Find(SweepKeys.Sample);
        var sampler = sample is null ? null : Sampler.Read(sample);
        var sampled = sampler is null ? [] : SampledAxes(axes, sampler, sample!.Place);
        var zipped = ZipReader.Read(root.Find(SweepKeys.Zip), axes, sampled);
        var groups = axes
            .Select(axis => zipped.Append(sampled).FirstOrDefault(group => group.Contains(axis)) ?? [axis])
            .Distinct()
            .ToList();
        RefuseTooMany([.. groups.Select(group => (group[0], group == sampled ? sampler!.Points : group[0].Count))]);

        var columns = assignments.ToDictionary(assignment => assignment, assignment =>
        {
            var dimension = sampled.IndexOf(assignment);
            var values = dimension < 0
                ? assignment.Values()
                : Array.ConvertAll(assignment.OpenRange!.Sample(sampler!.Coordinates(dimension)), assignment.Setting.Kind.FromNumber);
            return new Column(assignment, values);
        });
        Columns = [.. assignments.Select(assignment => columns[assignment])];
        _factors = [.. groups.Select(group => group.Select(axis => columns[axis]).ToArray())];
        _exclusions = Exclusion.ReadAll(root.Find(SweepKeys.Exclude), Columns);
    }

    /// <summary>Every setting that the file gives, varying or not, in its order.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The size of the product, before exclusions.</summary>
    public int Combinations => _factors.Aggregate(1, (product, factor) => product * factor[0].Values.Length);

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
            var next = (_factors[i][0].Index + 1) % _factors[i][0].Values.Length;
            foreach (var column in _factors[i])
                column.Index = next;
            if (next > 0)
                return true;
        }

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
