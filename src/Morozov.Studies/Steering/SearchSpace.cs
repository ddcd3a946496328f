using Morozov.Numerics;
using Morozov.Numerics.Search;
using Morozov.Studies.Checks;
using Morozov.Studies.Loading;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Settings;
using Morozov.Studies.Sweeps;

namespace Morozov.Studies.Steering;

/// <summary>The scenarios that a study's searches may try: one for each point of the unit cube that passes the study's checks.</summary>
internal sealed class SearchSpace(Sweep sweep, CheckContext context, int replicates)
{
    /// <summary>Of Sobol's points, among which the opening ones are sought.</summary>
    private const int MostOpening = 2048;

    /// <summary>If so many points are refused in the same words, their places are not the reason.</summary>
    private const int LikeRefusals = 16;

    private readonly ScenarioBuilder _builder = new([.. sweep.Columns.Select(column => column.Setting)], context.Values);

    /// <summary>For each search, the index of every column's value.</summary>
    private readonly List<int[]> _searches = [];
    private readonly List<Trial> _first = [];
    private ScenarioChecks _checks = new(context, replicates);

    public SearchGoal Goal => sweep.Search! with
    {
        Axes = [.. sweep.Searched.Select(column => column.Setting.AxisName)],
        Searches = _searches.Count,
    };

    /// <summary>Equal for equal ranges.</summary>
    public string Ranges => string.Join('\n', sweep.Searched.Select(column => column.Range));

    /// <summary>It does not depend on search.scenarios, so that can be raised.</summary>
    public int OpeningSize => Math.Max(Proposer.Opening(sweep.Searched.Count), sweep.Search!.Batch);

    /// <summary>The trials of <see cref="Open"/>, with no replicates yet.</summary>
    public IReadOnlyList<Trial> First => _first;

    /// <inheritdoc cref="ScenarioChecks.Frames"/>
    public int? Frames { get; private set; }

    /// <summary>Finds the distinct searches, and gives the scenarios with which they open.</summary>
    public List<StudyPoint> Open()
    {
        List<StudyPoint> points = [];
        HashSet<string> openings = [];
        sweep.ForEach(() =>
        {
            var search = _searches.Count;
            _searches.Add([.. sweep.Columns.Select(column => column.Index)]);
            var domain = new Checked(this, search, sweep.Searched, context.Cancellation);
            var opening = Opening(domain).Take(Math.Min(OpeningSize, sweep.Search!.Scenarios))
                .Select(point => (Point: point, Found: At(search, point))).ToList();
            if (opening.Count == 0)
                throw domain.FirstRefusal!;

            // Another axis may have no effect here, as modes has none without a projector.
            if (!openings.Add(opening[0].Found.Scenario.Id()))
            {
                _searches.RemoveAt(search);
                return;
            }

            points.AddRange(opening.Select(one => one.Found));
            _first.AddRange(opening.Select((one, number) => new Trial(search, number, 0, one.Point, one.Found.Scenario.Id(), 0)));
        });
        return [.. points.DistinctBy(point => point.Scenario)];
    }

    public Checked Domain(int search, CancellationToken cancellation) => new(this, search, sweep.Searched, cancellation);

    /// <summary>The points that sample would draw with this seed, without those that are refused or repeated.</summary>
    public IEnumerable<double[]> Opening(Checked domain)
    {
        var sampler = new Sampler(SamplingMethod.Sobol, MostOpening, sweep.Search!.Seed);
        var coordinates = Enumerable.Range(0, domain.Dimension).Select(sampler.Coordinates).ToList();
        return Enumerable.Range(0, MostOpening).Select(index => domain.Snap([.. coordinates.Select(axis => axis[index])]))
            .DistinctBy(point => string.Join(' ', point)).TakeWhile(_ => !domain.IsHopeless).Where(domain.Allows);
    }

    /// <summary>The scenario at a point that is allowed, with its values on some of the axes.</summary>
    public StudyPoint At(int search, double[] point, IReadOnlyList<StudyAxis> axes)
    {
        var (found, all) = (At(search, point), sweep.Columns.Where(column => column.IsAxis).Select(axis => axis.Setting.Key).ToList());
        return found with { Coordinates = [.. axes.Select(axis => found.Coordinates[all.IndexOf(axis.Key)])] };
    }

    private StudyPoint At(int search, double[] point)
    {
        foreach (var (column, index) in sweep.Columns.Zip(_searches[search]))
            column.Index = index;
        foreach (var (column, share) in sweep.Searched.Zip(point))
            column.MoveTo(share);
        try
        {
            var scenario = _checks.Complete(_builder.Build());
            var coordinates = context.Values.TakeCoordinates();
            var size = _checks.Check(scenario);
            Frames = _checks.Frames;
            return StudyPoint.Of(_checks.Settle(scenario), coordinates, size);
        }
        catch (InputException error)
        {
            // The checks try each part once, and would let this one pass the next time.
            _checks = new ScenarioChecks(context, replicates);
            context.Values.TakeCoordinates();
            throw error is SettingException fault ? context.Values.PlaceOf(fault.Culprits).Error(fault.Message) : error;
        }
    }

    /// <summary>The unit cube of one search.</summary>
    internal sealed class Checked(SearchSpace space, int search, IReadOnlyList<Column> ranges, CancellationToken cancellation)
        : ISearchDomain
    {
        private int _asked, _refusedAlike;

        public int Dimension => ranges.Count;

        public InputException? FirstRefusal { get; private set; }

        public bool IsHopeless => _refusedAlike == _asked && _asked >= LikeRefusals;

        public double[] Snap(double[] point) => [.. ranges.Zip(point, (column, share) => column.Range!.Snap(share))];

        public bool Allows(double[] point)
        {
            cancellation.ThrowIfCancellationRequested();
            _asked++;
            try
            {
                space.At(search, point);
                return true;
            }
            catch (InputException refusal)
            {
                FirstRefusal ??= refusal;
                _refusedAlike += refusal.Message == FirstRefusal.Message ? 1 : 0;
                return false;
            }
        }
    }
}
