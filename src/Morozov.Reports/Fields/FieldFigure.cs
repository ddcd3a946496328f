using System.Globalization;
using Morozov.Numerics;
using Morozov.Reports.Drawing;
using Morozov.Reports.Maps;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Fields;

public enum FieldView
{
    /// <summary>The mesh and its observed part.</summary>
    Observed,

    Solution,

    Exact,

    /// <summary>The solution less the exact one.</summary>
    Error,
}

/// <summary>Pictures of a field, side by side.</summary>
public static class FieldFigure
{
    /// <param name="views">Null for the observed set, the solution, and the error if there is an exact solution.</param>
    /// <param name="step">The time step of a heat problem; null for the middle one.</param>
    /// <param name="title">Replaces the heading; empty for none.</param>
    public static Figure Draw(StudyField field, IReadOnlyList<FieldView>? views = null, int? step = null, string? title = null)
    {
        views ??= field.Values.Exact is null
            ? [FieldView.Observed, FieldView.Solution]
            : [FieldView.Observed, FieldView.Solution, FieldView.Error];
        var shown = step ?? (field.Times.Count / 2);
        var frame = new MapFrame(field.Values.Domain.Mesh, views.Count == 1 ? 440 : 290);
        var panels = Panels(field, frame, views, shown);

        // Long meshes are stacked.
        IPanel[][] rows = frame.Area.Width > 1.8 * frame.Area.Height ? [.. panels.Chunk(1)] : [panels];
        return Sheet.Titled([.. field.Heading, Facts(field, shown)], title, rows);
    }

    internal static IPanel[] Panels(StudyField field, MapFrame frame, IReadOnlyList<FieldView> views, int step)
    {
        // Side by side, the solution and the exact one share their colours.
        var shared = views.Contains(FieldView.Solution) && views.Contains(FieldView.Exact)
            ? ColourScale.Sequential([.. field.Find("u", step) ?? [], .. field.Find("exact", step) ?? []])
            : null;
        return [.. views.Select(view => Panel(field, frame, view, step, shared))];
    }

    private static IPanel Panel(StudyField field, MapFrame frame, FieldView view, int step, ColourScale? shared)
    {
        var domain = field.Values.Domain;
        if (view == FieldView.Observed)
            return MeshPanel.Observed(frame, domain.Triangles.IsDefaultOrEmpty ? "observed boundary Γ" : "observed set ω", domain);

        var (name, title) = view switch
        {
            FieldView.Solution => ("u", "reconstruction u"),
            FieldView.Exact => ("exact", "exact solution"),
            _ => ("error", "u − exact"),
        };
        var values = field.Find(name, step)
            ?? throw new InputException($"The {view.ToName()} view needs an exact `solution`, and the study gives none.");
        var scale = view == FieldView.Error ? ColourScale.Diverging(values) : shared ?? ColourScale.Sequential(values);
        return new FieldPanel(frame, title, values, scale, domain);
    }

    private static string Facts(StudyField field, int step)
    {
        var outcome = field.Values.Outcome;
        string?[] facts =
        [
            field.Times.Count > 0 ? $"t = {field.Times[step].ToString("0.######", CultureInfo.InvariantCulture)}" : null,
            outcome.Epsilon is { } epsilon ? $"ε = {RichText.Number(epsilon)}" : outcome.Status.ToName(),
            outcome.Delta is { } delta ? $"δ = {RichText.Number(delta)}" : null,
            outcome.ErrorH1Rel is { } error ? $"relative H¹ error {RichText.Number(error)}" : null,
        ];
        return string.Join(", ", facts.OfType<string>());
    }
}
