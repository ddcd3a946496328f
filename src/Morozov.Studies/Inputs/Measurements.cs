using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Morozov.Studies.Domains;
using Morozov.Studies.Inputs.Sampling;
using Morozov.Studies.Inputs.Tables;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Studies.Inputs;

/// <summary>A data file's readings at the observed nodes. Scenarios that share the file and the mesh share one instance.</summary>
public sealed class Measurements
{
    private static readonly FileMemo<bool, ReadingTable> Tables = new();
    private static readonly ConditionalWeakTable<ObservedMesh, ConcurrentDictionary<Request, Measurements>> Known = [];

    private readonly ReadingTable _table;
    private readonly Lazy<double> _norm;
    private readonly Lazy<double> _deltaOfUnitSigma;
    private readonly Lazy<double> _deltaOfColumn;

    private Measurements(ReadingTable table, ObservedMesh domain, double[] times)
    {
        _table = table;
        var cells = new ObservedCells(domain, times);
        BlankRows.Check(table, cells, times);
        var sampler = new Sampler(table, domain, cells, times);
        var stencils = times.Length == 0 ? sampler.At(null) : [.. times.SelectMany(time => sampler.At(time))];
        var observed = Array.ConvertAll(stencils, stencil => stencil.Apply(reading => table.Readings[reading].Value));

        Values = new double[domain.Mesh.NodeCount * Math.Max(1, times.Length)];
        Array.Fill(Values, double.NaN);
        for (var i = 0; i < observed.Length; i++)
            Values[(i / cells.Nodes.Length * domain.Mesh.NodeCount) + cells.Nodes[i % cells.Nodes.Length]] = observed[i];

        var notices = new List<string>(table.Notices);
        if (stencils.Count(stencil => !stencil.IsExact) is > 0 and var interpolated)
        {
            var source = times.Length == 0 ? "scattered readings" : $"readings at {sampler.SensorCount} points";
            notices.Add($"{interpolated} of the {stencils.Length} observed values are interpolated from {table.Readings.Count} {source}.");
        }

        Notices = notices.ConvertAll(notice => $"{table.FileName}: {notice}");
        double NoiseNorm(Func<int, double> variance) => Math.Sqrt(cells.Integrate((i, j) => stencils[i].Covariance(stencils[j], variance)));
        _norm = new(() => Math.Sqrt(cells.Integrate((i, j) => observed[i] * observed[j])));
        _deltaOfUnitSigma = new(() => NoiseNorm(_ => 1));
        _deltaOfColumn = new(() => NoiseNorm(VarianceOf));
    }

    /// <summary>A value for every node and time, the node index fastest; NaN where not observed. Shared, so never write to it.</summary>
    public double[] Values { get; }

    /// <summary>What the user should know about how the file was read. Each starts with the file's name.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <param name="file">A table of x, y, (t,) value.</param>
    /// <param name="domain">The mesh and its observed part.</param>
    /// <param name="times">The time grid of a heat problem; empty for a steady one.</param>
    public static Measurements Read(InputFile file, ObservedMesh domain, double[] times) => Known.GetOrCreateValue(domain).GetOrAdd(
        new Request(file.Hash, file.Name, string.Join(' ', times)),
        _ => new Measurements(Tables.Get(file, times.Length > 0, () => new ReadingTable(file, times.Length > 0)), domain, times));

    /// <summary>The absolute δ. From deviations, δ² is the expected squared L² norm of the noise in <see cref="Values"/>.</summary>
    public double Delta(DataSpec data) => data switch
    {
        { Delta: { } delta } => delta,
        { Level: { } level } => level * _norm.Value,
        { Sigma: { } sigma } => sigma * _deltaOfUnitSigma.Value,
        _ when _table.HasDeviations => _deltaOfColumn.Value,
        _ => throw _table.Fault("the noise is not stated. Set data.delta, data.level or data.sigma, or add a column named sigma.", null),
    };

    private double VarianceOf(int reading)
    {
        var row = _table.Readings[reading];
        if (row.Deviation >= 0)
            return row.Deviation * row.Deviation;
        var found = double.IsNaN(row.Deviation) ? "missing" : FormattableString.Invariant($"{row.Deviation}");
        throw _table.Fault($"the standard deviation is {found}. Give a number that is not negative, or set data.sigma.", row.Line);
    }

    private readonly record struct Request(string Hash, string Name, string Times);
}
