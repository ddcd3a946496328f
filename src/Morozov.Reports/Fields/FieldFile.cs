using Morozov.Numerics;
using Morozov.Reports.Drawing;
using Morozov.Reports.Exports;
using Morozov.Reports.Maps;
using Morozov.Studies.Catalog;
using Morozov.Studies.Scenarios;

namespace Morozov.Reports.Fields;

public enum FieldFormat { Svg, Png, Pdf, Vtu, Pvd, Csv }

/// <summary>What is made of a field, for the command line and the API alike: a picture, or its values.</summary>
public sealed record FieldFile(FieldFormat Format)
{
    /// <summary>The panels of a picture; null for the usual ones. As CSV, the fit alone gives the readings.</summary>
    public IReadOnlyList<FieldView>? Views { get; init; }

    /// <summary>Replaces a picture's heading; empty for none.</summary>
    public string? Title { get; init; }

    public SolidView Solid { get; init; } = new();

    /// <summary>Where a picture's colours of u end; null to suit its values.</summary>
    public ValueRange? Scale { get; init; }

    /// <summary>Null for a file of values.</summary>
    public ImageFormat? Image => Enum.TryParse<ImageFormat>($"{Format}", out var image) ? image : null;

    public bool IsFitTable => Format == FieldFormat.Csv && Views is [FieldView.Fit];

    /// <summary>Refuses what would have no effect.</summary>
    public void Check()
    {
        if (Image is null && ((Views is not null && !IsFitTable) || Title is not null))
        {
            throw new InputException(
                $"--show and --title are for pictures, and {Format.ToName()} holds every quantity. Leave them out, "
                + "or give --show fit alone with csv, for the readings.");
        }

        if (Image is null && Scale is not null)
            throw new InputException($"--scale is for pictures, and {Format.ToName()} has no colours. Leave it out.");
    }

    public bool NeedsDeviation(StoredScenario stored) => Image is null ? !IsFitTable : FieldFigure.ShowsDeviation(Views, stored);

    /// <summary>What follows the study in its name: the panels, the frame, and the time if it holds only one.</summary>
    public string FileSuffix(StudyField field, int? step)
    {
        var kind = field.FileSuffix(Views is null ? "field" : string.Join('-', Views.Select(view => view.ToName())));
        var shown = Views is [FieldView.Fit] && field.Values.Readings.Count > 0 ? null
            : Image is null ? step
            : step ?? (field.Times.Count / 2);
        return field.Times.Count > 0 && shown is { } at ? $"{kind}-t-{FieldFigure.TimeText(field, at)}" : kind;
    }

    /// <summary>Does all that can be refused, and returns what writes the file.</summary>
    /// <param name="step">Null for the middle time step in a picture, and for all in a file of values.</param>
    public Func<Stream, CancellationToken, Task> Prepare(StudyField field, int? step)
    {
        if (Image is { } image)
        {
            var picture = FieldFigure.Draw(field with { Scale = Scale }, Views, step, Title, Solid).Encode(image);
            return (output, cancellation) => output.WriteAsync(picture, cancellation).AsTask();
        }

        return Format switch
        {
            FieldFormat.Csv => (output, cancellation) => RowExporter.WriteAsync(
                IsFitTable ? FieldRows.Fit(field.Values) : FieldRows.Of(field, step), ExportFormat.Csv, output, cancellation),
            FieldFormat.Vtu => (output, cancellation) => Task.Run(() => VtkWriter.WriteGrid(field, step, output), cancellation),
            _ => throw new InvalidOperationException($"{Format} is not one file."),
        };
    }
}
