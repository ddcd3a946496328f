namespace Morozov.Studies.Inputs;

/// <summary>What a study says about how one of its tables is to be read.</summary>
public sealed record ReadingOptions
{
    /// <summary>The unit of the mesh, such as mm, if the study states one.</summary>
    public string? Unit { get; init; }
}
