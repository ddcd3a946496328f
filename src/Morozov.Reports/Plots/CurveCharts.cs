using Morozov.Numerics;
using Morozov.Numerics.Regularisation;
using Morozov.Reports.Charts;
using Morozov.Reports.Drawing;
using Morozov.Reports.Tables;
using Morozov.Reports.Text;
using Morozov.Studies.Scenarios;
using OxyPlot;

namespace Morozov.Reports.Plots;

/// <summary>Charts of one realisation against ε.</summary>
internal static class CurveCharts
{
    public static readonly double[] Dashed = [6, 4];
    public static readonly double[] Dotted = [2, 3];
    public static readonly ChartAxis EpsilonAxis = new("regularisation parameter ε", IsLog: true) { Padding = 0 };

    public static Chart Discrepancy(StoredCurves curves)
    {
        var guides = new List<Guide>();
        void Add(string symbol, double? value, OxyColor colour, double[]? dashes)
        {
            if (value is { } level)
                guides.Add(new Guide($"{symbol} = {RichText.Number(level)}".With(curves.Unit), level, colour, dashes));
        }

        var noise = curves.HasSigma ? "σ" : "δ";
        Add(curves.HasSigma ? "E(∞)" : "‖g‖", curves.DataNorm, Style.Muted, Dashed);
        Add($"τ{noise}", curves.Tau is 1 ? null : curves.Tau * curves.Delta, Style.Category(4), null);
        Add(noise, curves.Delta, Style.Category(1), null);
        Add($"‖g{RichText.Sub("⊥")}‖", curves.PerpNorm, Style.Category(2), Dashed);

        var chart = new Chart(EpsilonAxis, MisfitAxis(curves), [Along("E(ε)", curves, curves.Discrepancies)]) { Guides = guides };
        return WithChoice(chart, curves, curves.Discrepancy);
    }

    public static Chart Error(StoredCurves curves)
    {
        var reason = curves.Error is null ? "the study gives no exact `solution`" : "here only `rule: oracle` stores one for each ε";
        var errors = curves.Errors ?? throw new InputException($"There is no error to plot, since {reason}. Try --kind discrepancy.");
        var title = $"{(curves.IsOfOperator ? "V" : "H¹")} error ‖u{RichText.Sub("ε")} − exact‖";
        var axis = new ChartAxis(title, IsLog: errors.Max() > 5 * errors.Min()) { Including = [0] };
        return WithChoice(new Chart(EpsilonAxis, axis, [Along("error", curves, errors)]), curves, curves.Error);
    }

    public static Chart Score(StoredCurves curves)
    {
        var scores = curves.Scores
            ?? throw new InputException("There is no score to plot, since only `rule: leave-one-out` stores one. Try --kind discrepancy.");
        return WithChoice(new Chart(EpsilonAxis, new("leave-one-out score", IsLog: true), [Along("score", curves, scores)]), curves, null);
    }

    public static Chart Corner(StoredCurves stored, LCurve curve)
    {
        var path = curve.Discrepancy.Zip(curve.Norm, (x, y) => new CurvePoint(x, y)).Where(at => double.IsFinite(at.X + at.Y));

        // Rules often agree, and these fit inside one another.
        Marker[] nested = [Marker.Dot, Marker.Diamond, Marker.Ring];
        var choices = curve.Choices.Select((choice, index) => new Curve(
            $"{choice.Rule.ToName()}: ε = {RichText.Number(choice.Epsilon)}", Style.Category(1 + (int)choice.Rule),
            [new(choice.Discrepancy, choice.Norm)])
        {
            IsJoined = false,
            Marker = nested[index % nested.Length],
        });
        return new Chart(
            MisfitAxis(stored),
            new ChartAxis(stored.HasSigma ? "size of the unknowns, in the prior's norm" : $"‖u{RichText.Sub("ε")} − prior‖", IsLog: true),
            [new Curve("ε rises to the right", Style.Category(0), [.. path]), .. choices]);
    }

    public static Curve Along(string label, StoredCurves curves, double[] values) =>
        new(label, Style.Category(0), [.. curves.Epsilons.Zip(values, (x, y) => new CurvePoint(x, y)).Where(at => double.IsFinite(at.Y))])
        {
            Marker = values.Length <= 12 ? Marker.Dot : Marker.None,
        };

    private static ChartAxis MisfitAxis(StoredCurves curves) =>
        new(curves.HasSigma ? "E(ε), the readings' RMS misfit".In(curves.Unit) : $"E(ε) = ‖Au{RichText.Sub("ε")} − g‖", IsLog: true);

    private static Chart WithChoice(Chart chart, StoredCurves curves, double? height)
    {
        if (curves.EndsEarly)
            chart = chart with { Notes = ["smaller ε were not computed"] };
        if (curves.MorozovEpsilon is { } root && root != curves.Epsilon)
        {
            var guide = new Guide($"Morozov's ε = {RichText.Number(root)}", root, Style.Category(1), Dotted, IsVertical: true);
            chart = chart with { Guides = [.. chart.Guides, guide] };
        }

        if (curves.Epsilon is not { } epsilon)
        {
            var reason = curves.Status == SummaryGrid.Solved ? "constants alone fit" : RichText.Plain(curves.Status);
            return chart with { Notes = [.. chart.Notes, $"no ε: {reason}"] };
        }

        return chart with
        {
            Guides = [.. chart.Guides, new Guide($"chosen ε = {RichText.Number(epsilon)}", epsilon, Style.Ink, Dotted, IsVertical: true)],
            Curves = height is { } value
                ? [.. chart.Curves, new Curve(null, Style.Ink, [new(epsilon, value)]) { IsJoined = false, Marker = Marker.Dot }]
                : chart.Curves,
        };
    }
}
