using System.Diagnostics.Metrics;
using Morozov.Numerics.Regularisation;
using Morozov.Studies.Scenarios;

namespace Morozov.Cluster.Telemetry;

internal enum RetryReason
{
    /// <summary>A solve threw.</summary>
    Fault,

    /// <summary>A block was lost with its silo, or given back.</summary>
    Lost,

    /// <summary>The database did not take a write.</summary>
    Write,
}

/// <summary>The silo's instruments. Labels come from fixed sets, never from a study or a scenario.</summary>
internal sealed class SiloMetrics(IMeterFactory meters)
{
    public const string MeterName = "Morozov";

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300],
    };

    private readonly Counter<long> _realisations = meters.Create(MeterName).CreateCounter<long>(
        "morozov.realisations", description: "Realisations stored, by status.");

    private readonly Counter<long> _retries = meters.Create(MeterName).CreateCounter<long>(
        "morozov.retries", description: "Work that was tried again, by reason.");

    private readonly Counter<long> _cacheRequests = meters.Create(MeterName).CreateCounter<long>(
        "morozov.cache.requests", description: "Requests for an operator, by hit or miss.");

    public Histogram<double> FactoriseTime { get; } = Duration(meters, "factorise", "Time to mesh and factorise one operator.");

    public Histogram<double> SolveTime { get; } = Duration(meters, "solve", "Time to solve one block.");

    public Histogram<double> WriteTime { get; } = Duration(meters, "write", "Time to commit one batch of blocks.");

    public void Stored(SolveStatus status, int count) => _realisations.Add(count, Label("status", status.ToName()));

    public void Retried(RetryReason reason, int count = 1) => _retries.Add(count, Label("reason", reason.ToName()));

    public void CacheRequested(bool hit, int count = 1) => _cacheRequests.Add(count, Label("result", hit ? "hit" : "miss"));

    public void Gauge(string name, string description, Func<long> read, string? unit = null) =>
        meters.Create(MeterName).CreateObservableGauge($"morozov.{name}", read, unit, description);

    /// <summary>Prometheus sees no increase in a series that first appears above zero, so every series starts at zero.</summary>
    public void PublishZeros()
    {
        Array.ForEach(Enum.GetValues<SolveStatus>(), status => Stored(status, 0));
        Array.ForEach(Enum.GetValues<RetryReason>(), reason => Retried(reason, 0));
        Array.ForEach([true, false], hit => CacheRequested(hit, 0));
    }

    private static Histogram<double> Duration(IMeterFactory meters, string name, string description) =>
        meters.Create(MeterName).CreateHistogram($"morozov.{name}.duration", "s", description, advice: Seconds);

    private static KeyValuePair<string, object?> Label(string name, string value) => new(name, value);
}
