using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Scenarios;
using Morozov.Studies.Solving;

namespace Morozov.Reports.Fields;

/// <summary>What a panel of a picture shows.</summary>
public enum FieldView
{
    /// <summary>The mesh and its observed part.</summary>
    Observed,

    Solution,

    Exact,

    /// <summary>The solution less the exact one.</summary>
    Error,

    /// <summary>The deviation of the solution.</summary>
    Sd,

    Data,

    /// <summary>The data less the solution.</summary>
    Residual,

    /// <summary>Measured against fitted readings, as charts.</summary>
    Fit,

    /// <summary>Each unknown input on its boundary or region.</summary>
    Unknowns,
}

/// <summary>A quantity that can be drawn on the mesh.</summary>
/// <param name="Nodal">Laid out like the solution; NaN where nothing was measured.</param>
internal sealed record FieldQuantity(string Title, double[] Nodal, int Nodes)
{
    public string? Unit { get; init; }

    /// <summary>Null to suit its values.</summary>
    public ValueRange? Scale { get; init; }

    /// <summary>Whether its sign matters, so that its colours centre on zero.</summary>
    public bool IsDifference { get; init; }

    /// <summary>Its value at a reading, if it exists only where something was measured.</summary>
    public Func<FittedReading, double>? AtReading { get; init; }

    public static FieldQuantity Of(StudyField field, FieldView view)
    {
        var (values, solution) = (field.Values, field.Solution);
        FieldQuantity Named(string title, double[] nodal) => new(title, nodal, values.Domain.Mesh.NodeCount)
        {
            Unit = values.Units.Of(UnitKind.Value),
            Scale = view is FieldView.Solution or FieldView.Exact or FieldView.Data ? field.Scale : null,
        };
        static double[] Difference(double[] from, double[] taken) => [.. from.Zip(taken, (first, second) => first - second)];
        double[] Exact() => values.Exact
            ?? throw new InputException($"The {view.ToName()} view needs an exact `solution` or a `truth`, and the study gives none.");

        return view switch
        {
            FieldView.Solution => Named("reconstruction u", solution),
            FieldView.Exact => Named("exact solution", Exact()),
            FieldView.Error => Named("u − exact", Difference(solution, Exact())) with { IsDifference = true },
            FieldView.Sd => Named("deviation sd", values.Deviation ?? throw new InputException(
                $"This realisation has no sd. Its status is {values.Outcome.Status.ToName()}. {values.Outcome.Message}".TrimEnd())),
            FieldView.Data => Named("data", values.Data) with { AtReading = reading => reading.Measured },
            FieldView.Residual => Named("residual, data − u", Difference(values.Data, solution)) with
            {
                IsDifference = true,
                AtReading = reading => reading.Measured - reading.Fitted,
            },
            _ => throw new ArgumentOutOfRangeException(nameof(view), view, "This view shows no quantity."),
        };
    }

    public double[] At(int step) => Nodal[(step * Nodes)..((step + 1) * Nodes)];

    /// <summary>Its value at each sensor's reading that is nearest in time.</summary>
    public List<(Position Place, double Value)> Spots(StudyField field, int step) => AtReading is null
        ? []
        : [.. field.ReadingsAt(step).Select(reading => (field.Values.Domain.Sensors[reading.Sensor].Place, AtReading(reading)))];
}
