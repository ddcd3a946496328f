using System.Globalization;
using Morozov.Numerics;
using Morozov.Reports.Drawing;
using Morozov.Reports.Maps;
using Morozov.Reports.Maps.Sections;
using Morozov.Reports.Text;
using Morozov.Studies.Catalog;
using Morozov.Studies.Domains;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Fields;

/// <summary>Pictures of a field: lines in 1D, maps in 2D, and the surface and a slice in 3D.</summary>
public static class FieldFigure
{
    private const int MostInRow = 3;

    /// <param name="views">Null for the observed set, the solution, and any error and unknowns.</param>
    /// <param name="step">The time step of a heat problem; null for the middle one.</param>
    /// <param name="title">Replaces the heading; empty for none.</param>
    public static Figure Draw(
        StudyField field, IReadOnlyList<FieldView>? views = null, int? step = null, string? title = null, SolidView? solid = null)
    {
        FieldView[] usual = field.Values.Exact is null ? [FieldView.Solution] : [FieldView.Solution, FieldView.Error];
        FieldView[] inputs = field.Unknowns.Count == 0 ? [] : [FieldView.Unknowns];
        var isIndexed = field.Values.Domain.IsIndexed;
        views ??= isIndexed ? [.. usual, FieldView.Fit] : [FieldView.Observed, .. usual, .. inputs];
        if (views.Contains(FieldView.Unknowns) && field.Unknowns.Count == 0)
            throw new InputException("This realisation has no unknown field to show, such as the flux that `formulation: inputs` finds.");
        if (isIndexed && views.Any(view => view is FieldView.Observed or FieldView.Data or FieldView.Residual))
            throw new InputException("An operator's readings have no places, so observed, data and residual cannot be drawn. Show fit.");
        var (mesh, shown) = (field.Values.Domain.Mesh, step ?? (field.Times.Count / 2));
        solid ??= new SolidView();
        solid.Check(mesh);

        List<FieldView> maps = [.. views.Where(view => view is not (FieldView.Fit or FieldView.Unknowns))];
        IEnumerable<IPanel[]> rows = maps.Count == 0 ? [] : mesh.Dimension switch
        {
            1 when isIndexed => maps.Chunk(2).Select(pair => pair.SelectMany(view => LineFigure.Row(field, view, shown)).ToArray()),
            1 => maps.Select(view => LineFigure.Row(field, view, shown)),
            2 => PlaneRows(field, maps, shown),
            _ => SolidRows(field, maps, shown, solid),
        };
        if (views.Contains(FieldView.Unknowns))
            rows = rows.Concat(field.Unknowns.Select(unknown => UnknownFigure.Row(unknown, shown, solid)));
        if (views.Contains(FieldView.Fit))
            rows = rows.Append(FitFigure.Row(field, shown));
        var showsOneTime = views.Any(view => view != FieldView.Fit) || field.Values.Readings.Count == 0;
        return Sheet.Titled([.. field.Heading, Facts(field, showsOneTime ? shown : null)], title, [.. rows]);
    }

    /// <summary>Unknowns come with theirs, and in 1D the solution has a band of ± 2 sd.</summary>
    public static bool ShowsDeviation(IReadOnlyList<FieldView>? views, StoredScenario stored) =>
        (views?.Any(view => view is FieldView.Sd or FieldView.Unknowns) ?? stored.Scenario.HasUnknownInputs)
        || (views?.Contains(FieldView.Solution) != false && DomainBuilder.SizeOf(stored.Scenario, stored.Files).Dimension == 1);

    /// <param name="place">Follows each title, to tell two frames apart.</param>
    internal static IPanel[] Panels(StudyField field, MapFrame frame, IReadOnlyList<FieldView> views, int step, string place = "") =>
        [.. views.Select(view => Panel(field, frame, views, view, step, place))];

    internal static string TimeText(StudyField field, int step) => field.Times[step].ToString("G7", CultureInfo.InvariantCulture);

    internal static string ObservedTitle(ObservedMesh domain) =>
        domain.Sensors.Count > 0 ? "sensors" : domain.Cells.IsEmpty ? "observed boundary Γ" : "observed set ω";

    internal static ColourScale Scale(FieldQuantity quantity, IEnumerable<double> values)
    {
        List<double> finite = quantity.Scale is var (low, high) ? [low, high] : [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        return quantity.IsDifference ? ColourScale.Diverging(finite) : ColourScale.Sequential(finite);
    }

    private static IEnumerable<IPanel[]> PlaneRows(StudyField field, List<FieldView> views, int step)
    {
        var frame = new MapFrame(field.Values.Domain.Mesh, views.Count == 1 ? 440 : 290, field.Values.Domain.Unit);

        // Long meshes are stacked.
        return Panels(field, frame, views, step).Chunk(frame.Area.Width > 1.8 * frame.Area.Height ? 1 : views.Count == 4 ? 2 : MostInRow);
    }

    private static IEnumerable<IPanel[]> SolidRows(StudyField field, List<FieldView> views, int step, SolidView solid)
    {
        var (domain, extent) = (field.Values.Domain, views.Count == 1 ? 340 : 270);
        var view = solid.From ?? Viewpoint.Facing(domain.Mesh, domain.Facets);
        var slice = new SliceSection(domain.Mesh, solid.Slice ?? new SlicePlane(), domain.Unit);
        return Panels(field, new SurfaceFrame(domain.Mesh, view, extent, domain.Unit), views, step).Zip(
            Panels(field, new MapFrame(slice, extent), views, step, $" at {slice.Name}"), (surface, cut) => new[] { surface, cut });
    }

    private static IPanel Panel(StudyField field, MapFrame frame, IReadOnlyList<FieldView> views, FieldView view, int step, string place)
    {
        var domain = field.Values.Domain;
        if (view == FieldView.Observed)
            return MeshPanel.Observed(frame, ObservedTitle(domain) + place, domain);

        // Side by side, the solution, the exact one and the data share their colours.
        FieldView[] alike = [FieldView.Solution, FieldView.Exact, FieldView.Data];
        var quantity = FieldQuantity.Of(field, view);
        var sharing = alike.Contains(view) ? views.Intersect(alike).Select(other => FieldQuantity.Of(field, other)) : [quantity];
        var scale = Scale(
            quantity, sharing.SelectMany(other => other.At(step).Concat(other.Spots(field, step).Select(spot => spot.Value))));
        return new FieldPanel(frame, quantity.Title.In(quantity.Unit) + place, quantity.At(step), scale, domain)
        {
            IsMeasured = quantity.AtReading is not null,
            Spots = quantity.Spots(field, step),
        };
    }

    private static string Facts(StudyField field, int? step)
    {
        var (outcome, units, norm) = (field.Values.Outcome, field.Values.Units, field.Values.Domain.IsIndexed ? "V" : "H¹");
        string?[] facts =
        [
            field.Times.Count > 0 && step is { } at ? $"t = {TimeText(field, at)}".With(units.Of(UnitKind.Time)) : null,
            outcome.Epsilon is { } epsilon ? $"ε = {RichText.Number(epsilon)}" : outcome.Status.ToName(),
            outcome.Delta is not { } delta ? null
                : outcome.Sigma is null ? $"δ = {RichText.Number(delta)}"
                : $"σ = {RichText.Number(delta)}".With(units.Of(UnitKind.Value)),
            outcome.ErrorH1Rel is { } error ? $"relative {norm} error {RichText.Number(error)}" : null,
            field.Scale is var (low, high) && FieldQuantity.Of(field, FieldView.Solution).At(step ?? 0).Any(u => u < low || u > high)
                ? "u reaches beyond the scale"
                : null,
        ];
        return string.Join(", ", facts.OfType<string>());
    }
}
