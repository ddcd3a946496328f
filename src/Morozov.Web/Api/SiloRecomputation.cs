using Morozov.Cluster;
using Morozov.Reports.Plots;
using Morozov.Studies.Catalog;
using Morozov.Studies.Solving;

namespace Morozov.Web.Api;

/// <summary>Solves for figures on the silo's workers, within its memory budget.</summary>
internal sealed class SiloRecomputation(FieldService fields) : Recomputation
{
    protected override Task<T> RunAsync<T>(StoredScenario stored, Func<ScenarioOperator, T> compute, CancellationToken cancellation) =>
        fields.RunAsync(stored, compute, cancellation);
}
