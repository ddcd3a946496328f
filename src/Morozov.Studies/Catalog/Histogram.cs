namespace Morozov.Studies.Catalog;

public sealed record HistogramRequest
{
    /// <summary>A numeric column of the results view.</summary>
    public required string Column { get; init; }

    /// <summary>From 1 to 1000; null for a number that suits the count of values.</summary>
    public int? Bins { get; init; }

    /// <summary>Bins of equal ratio instead of equal width. Values that are not positive are then left out.</summary>
    public bool Logarithmic { get; init; }
}

/// <param name="Count">The values counted.</param>
/// <param name="Bins">From the least value to the greatest: none with no values, and one if all are equal.</param>
public sealed record Histogram(string Column, long Count, IReadOnlyList<HistogramBin> Bins);

/// <summary>The values from <paramref name="Low"/> up to <paramref name="High"/>, which only the last bin includes.</summary>
public sealed record HistogramBin(double Low, double High, long Count);
