using System.Runtime.CompilerServices;
using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>
/// The probes and the numbers of one solve, and if asked its fields, each with a variance that sums the readings' part and the model's.
/// Another model turns the same unknowns into other readings and other probes. The answer then changes by those of the probes, less what
/// the estimate makes of those of the readings. No tolerance is fitted, since a number that is fitted together with a flux shrinks both.
/// </summary>
internal sealed class BandedAnswer
{
    public const string Readings = "readings";

    /// <summary>The work that the draws for an extreme, and those for a field's deviation, may take; and their most.</summary>
    private const double ExtremeWork = 3e5, FieldWork = 3e7;
    private const int MostExtremeDraws = 256, MostFieldDraws = 2048;

    private readonly IPartModel _part;
    private readonly ForwardModel _model;
    private readonly AveragedPosterior _posterior;
    private readonly CancellationToken _cancellation;
    private readonly double[] _values;
    private readonly List<(string Cause, double[] Variances)> _causes;

    /// <summary>Independent changes of the numbers' coordinates, whose outer products sum to their covariance.</summary>
    private readonly List<double[]> _spreads;
    private double[]? _field;

    /// <param name="part">The one that was solved.</param>
    /// <param name="posterior">What the readings say.</param>
    /// <param name="nodes">On how many of its first nodes the deviations of u and of the unknowns are wanted; 0 for none.</param>
    /// <param name="cancellation">Stops the solves.</param>
    public BandedAnswer(IPartModel part, AveragedPosterior posterior, int nodes, CancellationToken cancellation)
    {
        (_part, _model, _posterior, _cancellation, _values) = (part, part.Model, posterior, cancellation, posterior.Probes);
        _causes = [(Readings, posterior.Variances)];
        _spreads = Numbers.Count == 0 ? [] : [.. posterior.NumberSpreads()];
        if (_model.Probes.Extremes.Length > 0)
            AddExtremes();
        if (nodes > 0)
            (FieldVariances, InputVariances) = DrawnVariances(nodes);
        if (JumpTiming.Levels(posterior.Best.Sizes) is [_, ..] doubted)
            AddTiming(doubted);
        if (!part.HasOthers || (_values.Length == 0 && nodes == 0))
            return;
        SolveHost.Report("widening the bands");
        foreach (var other in part.Others(posterior.Inputs, Field, cancellation))
            AddCause(other);
    }

    /// <summary>u on the nodes of the part's model.</summary>
    public double[] Field => _field ??= _part.Field(_posterior.Inputs, _cancellation);

    public double[]? FieldVariances { get; }

    public DenseMatrix[]? InputVariances { get; }

    private IReadOnlyList<FreeNumber> Numbers => _model.Problem.Numbers;

    private double[] Variances =>
        field ??= _causes.Aggregate(new double[_values.Length], (sum, cause) => Vectors.Mix(1, sum, 1, cause.Variances));

    /// <summary>The draws for the band of an extreme, where one march computes so many values.</summary>
    public static int ExtremeDraws(double cost) => ErrorDraws.Count(cost, ExtremeWork, MostExtremeDraws);

    /// <summary>The totals and the probes at each level, and then each number once.</summary>
    public IEnumerable<ProbeSeries> Series()
    {
        for (var probe = 0; probe < _model.Probes.Shown; probe++)
        {
            var values = _model.Probes.Value(probe, _values, Variances);
            double[] Own(double[] variances) =>
                [.. _model.Probes.Variance(probe, _values, variances).Zip(values, (one, value) => double.IsNaN(value) ? value : one)];
            yield return Series(
                values, Array.ConvertAll(Own(Variances), Math.Sqrt), variances => Own(variances).Where(double.IsFinite).Sum());
        }

        foreach (var (j, number) in Numbers.Index())
        {
            var at = ^(Numbers.Count - j);
            yield return Series(
                [number.At(_values[at])], [number.Deviation(_values[at], Math.Sqrt(Variances[at]))], variances => variances[at]);
        }
    }

    public IEnumerable<FoundCorrelation> Correlations()
    {
        double Covariance(int i, int j) => _spreads.Sum(spread => spread[i] * spread[j]);
        return from i in Indices.All(Numbers.Count)
               from j in Enumerable.Range(i + 1, Numbers.Count - i - 1)
               select new FoundCorrelation(
                   Numbers[i].Name, Numbers[j].Name, Covariance(i, j) / Math.Sqrt(Covariance(i, i) * Covariance(j, j)));
    }

    [MethodImpl(Vectors.Hot)]
    private static void AddSquares(Span<double> sums, ReadOnlySpan<double> values, double weight)
    {
        for (var i = 0; i < sums.Length; i++)
            sums[i] += weight * values[i] * values[i];
    }

    private static void AddSquares(DenseMatrix[] sums, DenseMatrix[] inputs, double weight)
    {
        foreach (var (sum, values) in sums.Zip(inputs))
            AddSquares(sum.Values, values.Values, weight);
    }

    private ProbeSeries Series(double[] values, double[] deviations, Func<double[], double> total) => new(values, deviations, null)
    {
        Budget = _causes.Sum(cause => total(cause.Variances)) is > 0 and var whole
            ? [.. _causes.Select(cause => new BudgetShare(cause.Cause, total(cause.Variances) / whole))]
            : [],
    };

    /// <summary>
    /// The truth's extreme may lie elsewhere than the mean's, and lies beyond it on the whole, so the band is that of whole draws.
    /// </summary>
    private void AddExtremes()
    {
        var (probes, count, size) = (_model.Probes, ExtremeDraws(_part.Cost), _model.Space.Size);
        probes.WithExtremes(_values, Field);
        foreach (var draw in ErrorDraws.Of(_part, _posterior, count, _cancellation))
        {
            foreach (var (level, errors) in _part.Respond(draw(), _cancellation).Index())
            {
                foreach (var drawn in
                    from error in errors
                    from sign in (int[])[1, -1]
                    select Vectors.Mix(1, Field.AsSpan(level * size, size), sign, error))
                {
                    foreach (var (probe, at) in probes.Extremes.Select(probe => (probe, (probe * _model.Levels) + level)))
                        _posterior.Variances[at] += Math.Pow(probes.Extreme(probe, drawn) - _values[at], 2) / (2 * count);
                }
            }
        }
    }

    private void AddTiming(int[] doubted)
    {
        var (levels, variances) = (_model.Levels, new double[_values.Length]);
        foreach (var level in doubted)
        {
            double Variance(Func<int, double> at) => JumpTiming.Variance(at, level, levels);
            for (var first = 0; first < _model.Probes.Count * levels; first += levels)
                variances[first + level] = Variance(other => _values[first + other]);
            for (var (node, nodes) = (0, (FieldVariances?.Length ?? 0) / levels); node < nodes; node++)
                FieldVariances![(level * nodes) + node] += Variance(other => Field[(other * _model.Space.Size) + node]);
            foreach (var (sums, values) in InputVariances?.Zip(_posterior.Inputs).Where(input => input.First.Rows > 1) ?? [])
                Array.ForEach(Indices.All(sums.Columns), node => sums[level, node] += Variance(other => values[other, node]));
        }

        _causes.Add((JumpTiming.Cause, variances));
    }

    private void AddCause(OtherModel other)
    {
        var (on, estimate) = (other.On, _posterior.Best.Estimate(_posterior.Design.Compress(other.Readings)));
        var change = Vectors.Mix(1, [.. other.Probes, .. new double[Numbers.Count]], -1, estimate.Probes);
        if (FieldVariances is not null || _model.Probes.Extremes.Length > 0)
        {
            double[] Restricted(double[] field) => ForwardModel.Restrict(field, on.Levels, on.Space.Size);
            var correction = AveragedPosterior.Sum(_model, [(_posterior.Best, estimate, -1)]);
            var response = _model.Whole(_part.Respond([correction], _cancellation))[0];
            var (own, moved) = (Restricted(Field), Vectors.Mix(1, other.Field, 1, Restricted(response)));
            Vectors.AddScaled(change, 1, on.Probes.WithExtremes(new double[change.Length], Vectors.Mix(1, own, 1, moved)));

            // A finer mesh has nodes between the coarser one's, which counts against the mesh alone.
            var (from, field) = other.Cause == OtherModel.Mesh ? (_model, Field) : (on, own);
            Vectors.AddScaled(change, -1, from.Probes.WithExtremes(new double[change.Length], field));
            if (FieldVariances is not null)
            {
                AddSquares(InputVariances!, correction, 1);
                AddSquares(FieldVariances, ForwardModel.Restrict(moved, _model.Levels, FieldVariances.Length / _model.Levels), 1);
            }
        }

        _spreads.Add(change[^Numbers.Count..]);
        Vectors.Multiply(change, change);
        _causes.Add((other.Cause, change));
    }

    /// <summary>The draws are summed in two halves side by side, so that the sums are the same with any number of threads.</summary>
    private (double[] Field, DenseMatrix[] Inputs) DrawnVariances(int nodes)
    {
        SolveHost.Report("finding the deviations");
        var count = ErrorDraws.Count(_part.Cost, FieldWork, MostFieldDraws);
        var (draws, sums) = (ErrorDraws.Of(_part, _posterior, count, _cancellation), new (double[] Field, DenseMatrix[] Inputs)[2]);
        SharedLoop.For(sums.Length, half =>
        {
            var (field, inputs) = sums[half] = (new double[_model.Levels * nodes], _model.NoInputs());
            foreach (var batch in draws.Where((_, i) => i % sums.Length == half).Select(draw => draw()))
            {
                Array.ForEach(batch, errors => AddSquares(inputs, errors, 1.0 / count));
                foreach (var (level, slices) in _part.Respond(batch, _cancellation).Index())
                    Array.ForEach(slices, slice => AddSquares(field.AsSpan(level * nodes, nodes), slice, 1.0 / count));
            }
        });
        Vectors.AddScaled(sums[0].Field, 1, sums[1].Field);
        return (sums[0].Field, [.. sums[0].Inputs.Zip(sums[1].Inputs, (first, second) => first.Add(second))]);
    }
}
