namespace Morozov.Studies.Catalog;

public enum QuantityFormat
{
    /// <summary>To a few significant digits.</summary>
    Number,

    /// <summary>A count, with all its digits.</summary>
    Whole,

    /// <summary>A value in the user's units, whose differences may be small beside its offset, as in kelvin.</summary>
    Reading,
}

/// <summary>A number that each realisation may have, and how readers know it.</summary>
/// <param name="Name">Its column.</param>
/// <param name="Label">Plain text, as it stands inside a sentence.</param>
/// <param name="Latex">LaTeX source; null where the label, escaped, will do.</param>
public sealed record Quantity(string Name, string Label, string? Latex = null)
{
    /// <summary>The label where room is short, as over a column.</summary>
    public string Heading { get => field ?? Label; init; }

    /// <summary>Null for a pure number, for one in the scaled norms, and where the study does not say enough.</summary>
    public string? Unit { get; init; }

    public QuantityFormat Format { get; init; }

    /// <summary>False where neither direction is better.</summary>
    public bool LowerIsBetter { get; init; }

    /// <summary>The probe that it comes from, if any.</summary>
    public string? Probe { get; init; }
}
