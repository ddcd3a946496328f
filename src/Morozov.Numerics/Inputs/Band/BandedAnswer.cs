using Morozov.Numerics.Algebra;
using Morozov.Numerics.Hosting;
using Morozov.Numerics.Regularisation;

namespace Morozov.Numerics.Inputs;

/// <summary>The probes of one solve, and if asked its fields, each with a variance that sums the readings' part and the model's.</summary>
internal sealed class BandedAnswer
{
    public const string Readings = "readings";

    /// <summary>The values that the draws for an extreme, and those for a field's deviation, may compute; and their most.</summary>
    private const double ExtremeWork = 3e5, FieldWork = 3e7;
    private const int MostExtremeDraws = 256, MostFieldDraws = 2048;

    private readonly ForwardModel _model;
    private readonly AveragedPosterior _posterior;
    private readonly CancellationToken _cancellation;
    private readonly double[] _values;
    private readonly List<(string Cause, double[] Variances)> _causes;
    private double[]? _field;

    /// <param name="model">The one that was solved.</param>
    /// <param name="errors">What it may be off by.</param>
    /// <param name="posterior">What the readings say.</param>
    /// <param name="nodes">On how many of its first nodes the deviations of u and of the unknowns are wanted; 0 for none.</param>
    /// <param name="cancellation">Stops the solves.</param>
    public BandedAnswer(ForwardModel model, ModelErrors errors, AveragedPosterior posterior, int nodes, CancellationToken cancellation)
    {
        (_model, _posterior, _cancellation, _values) = (model, posterior, cancellation, posterior.Probes);
        _causes = [(Readings, posterior.Variances)];
        if (model.Probes.Extremes.Length > 0)
            AddExtremes();
        if (nodes > 0)
        {
            SolveHost.Report("finding the deviations");
            (FieldVariances, InputVariances) = (new double[model.Levels * nodes], AveragedPosterior.NoInputs(model, posterior.Design.Responses));
            var count = ErrorDraws.Count(model, FieldWork, MostFieldDraws);
            foreach (var (inputs, field) in ErrorDraws.Of(model, posterior, count, cancellation))
                AddToFields(inputs, field, 1.0 / count);
        }

        if (errors.IsEmpty || (model.Probes.Count == 0 && nodes == 0))
            return;
        SolveHost.Report("widening the bands");
        foreach (var change in errors.Changes(posterior, Field, withFields: nodes > 0, cancellation))
        {
            _causes.Add((change.Cause, AddSquares(new double[_values.Length], change.Probes, 1)));
            if (nodes > 0)
                AddToFields(change.Inputs!, change.Field!, 1);
        }
    }

    /// <summary>u on the mesh that was solved.</summary>
    public double[] Field => _field ??= _model.Field(_posterior.Inputs, _cancellation);

    public double[]? FieldVariances { get; }

    public DenseMatrix[]? InputVariances { get; }

    public ProbeSeries Probe(int probe, double[]? exact)
    {
        var levels = (probe * _model.Levels)..((probe + 1) * _model.Levels);
        var (variances, total) = (new double[_model.Levels], _causes.Sum(cause => cause.Variances[levels].Sum()));
        _causes.ForEach(cause => Vectors.AddScaled(variances, 1, cause.Variances.AsSpan(levels)));
        return new ProbeSeries(_values[levels], Array.ConvertAll(variances, Math.Sqrt), exact)
        {
            Budget = total > 0 ? [.. _causes.Select(cause => new BudgetShare(cause.Cause, cause.Variances[levels].Sum() / total))] : [],
        };
    }

    private static double[] AddSquares(double[] sums, ReadOnlySpan<double> values, double weight)
    {
        AddSquares(sums.AsSpan(), values, weight);
        return sums;
    }

    private static void AddSquares(Span<double> sums, ReadOnlySpan<double> values, double weight)
    {
        for (var i = 0; i < sums.Length; i++)
            sums[i] += weight * values[i] * values[i];
    }

    /// <summary>The truth's extreme may lie elsewhere than the mean's, and lies beyond it on the whole, so the band is that of whole draws.</summary>
    private void AddExtremes()
    {
        var (own, count) = (_model.Probes.WithExtremes(new double[_values.Length], Field), ErrorDraws.Count(_model, ExtremeWork, MostExtremeDraws));
        _model.Probes.WithExtremes(_values, Field);
        foreach (var (_, error) in ErrorDraws.Of(_model, _posterior, count, _cancellation))
        {
            foreach (var sign in (int[])[1, -1])
            {
                var drawn = _model.Probes.WithExtremes(new double[own.Length], Vectors.Mix(1, Field, sign, error));
                AddSquares(_posterior.Variances, Vectors.Mix(1, drawn, -1, own), 0.5 / count);
            }
        }
    }

    private void AddToFields(DenseMatrix[] inputs, double[] field, double weight)
    {
        AddSquares(FieldVariances!, ForwardModel.Restrict(field, _model.Levels, FieldVariances!.Length / _model.Levels), weight);
        foreach (var (sums, values) in InputVariances!.Zip(inputs))
            AddSquares(sums.Values, values.Values, weight);
    }
}
