namespace Morozov.Studies.Tables.Sampling;

/// <summary>Each value is the reading at its node, or is interpolated from those around it.</summary>
internal sealed class InterpolatedData : NodalData
{
    /// <summary>With this many sensors for each node, a fit would halve the noise.</summary>
    private const int Dense = 4;

    private readonly ObservedCells _cells;
    private readonly Stencil[] _stencils;

    public InterpolatedData(Sampler sampler, ObservedCells cells, double[] times)
    {
        _cells = cells;
        _stencils = times.Length == 0 ? sampler.At(null) : [.. times.SelectMany(time => sampler.At(time))];
        if (_stencils.Count(stencil => !stencil.IsExact) is > 0 and var interpolated)
        {
            var source = times.Length == 0 ? "scattered readings" : $"readings at {sampler.SensorCount} points";
            Notice = $"{interpolated} of the {_stencils.Length} observed values are interpolated from {sampler.ReadingCount} {source}.";
        }

        if (sampler.SensorsInside is var inside && inside >= Dense * cells.Nodes.Length)
        {
            Notice = ($"{Notice} With {inside} points around {cells.Nodes.Length} observed nodes, "
                + "data.fit: least-squares would average much of their noise away.").TrimStart();
        }
    }

    public override string? Notice { get; }

    public override double[] Values(Func<int, double> reading) => Array.ConvertAll(_stencils, stencil => stencil.Apply(reading));

    public override double Noise(Func<int, double> variance) =>
        Math.Sqrt(_cells.Integrate((i, j) => _stencils[i].Covariance(_stencils[j], variance)));
}
