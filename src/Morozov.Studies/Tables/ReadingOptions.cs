namespace Morozov.Studies.Tables;

/// <summary>The centres of a picture's outer pixels, in the mesh's unit. The first row is at the top.</summary>
/// <param name="Z">The plane of the picture, on a solid.</param>
public sealed record ImagePlacement(double Left, double Right, double Top, double Bottom, double? Z = null);

/// <summary>How readings become values at the observed nodes.</summary>
public enum DataFit
{
    Interpolation,
    LeastSquares,
}

/// <summary>The unit of u, where that is a temperature.</summary>
public enum TemperatureScale
{
    Kelvin,
    Celsius,
}

/// <summary>What a study says about how one of its tables is to be read. docs/measurements.md explains each.</summary>
public sealed record ReadingOptions
{
    /// <summary>The section of the study whose keys these are, for messages; null for a file that has no keys.</summary>
    public string? Section { get; init; } = "data";

    /// <summary>The unit of the mesh, such as mm, if the study states one.</summary>
    public string? Unit { get; init; }

    /// <summary>The column of readings.</summary>
    public string? Column { get; init; }

    /// <summary>The names of all columns in order, between commas, in place of a header.</summary>
    public string? Columns { get; init; }

    /// <summary>The numbers or words that stand for no reading, between commas.</summary>
    public string? Missing { get; init; }

    /// <summary>The column that marks the good rows: NAME, NAME = VALUE, or none.</summary>
    public string? Valid { get; init; }

    /// <summary>The name or number of a workbook's sheet.</summary>
    public string? Sheet { get; init; }

    /// <summary>Where a matrix of pixels lies.</summary>
    public ImagePlacement? Image { get; init; }

    /// <summary>The clock time, or the number in the column of times, at which t = 0.</summary>
    public string? Start { get; init; }

    /// <summary>The same, for clock times only, where the study gives no start but another of its files has set one.</summary>
    public string? Origin { get; init; }

    /// <summary>The zone of clock times that name none: Europe/Berlin, or +01:00.</summary>
    public string? Zone { get; init; }

    /// <summary>The unit that temperatures are converted to, if the study names one.</summary>
    public TemperatureScale? Temperature { get; init; }

    /// <summary>A key of the study that may give a temperature, so that its unit cannot be left to the table.</summary>
    public string? OwnTemperature { get; init; }

    public DataFit Fit { get; init; }
}
