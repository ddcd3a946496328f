using Morozov.Cluster;
using Morozov.Numerics.Regularisation;
using Morozov.Reports.Plots;
using Morozov.Studies.Catalog;
using Morozov.Studies.Operators;
using Morozov.Studies.Solving;

namespace Morozov.Web.Api;

/// <summary>Solves for figures on the silo's workers, within its memory budget.</summary>
internal sealed class SiloRecomputation(FieldService fields) : Recomputation
{
    public override Task<ScenarioField> FieldAsync(
        StoredScenario stored, int replicate, bool withDeviation, CancellationToken cancellation) =>
        fields.ComputeAsync(stored, replicate, withDeviation, cancellation);

    public override Task<LCurve> LCurveAsync(StoredScenario stored, int replicate, CancellationToken cancellation) =>
        fields.LCurveAsync(stored, replicate, cancellation);

    public override Task<OperatorExport> ExportAsync(string name, StoredScenario stored, int replicate, CancellationToken cancellation) =>
        fields.ExportAsync(name, stored, replicate, cancellation);
}
