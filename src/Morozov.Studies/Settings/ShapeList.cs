namespace Morozov.Studies.Settings;

/// <summary>A key that lists the shapes of a union. The list is not an axis, but each number in it may be.</summary>
/// <param name="noun">What it lists, in the singular.</param>
/// <param name="sizes">The keys of a shape besides those of its centre.</param>
internal sealed class ShapeList(string key, string noun, string[] sizes)
{
    public string Key => key;

    public string Leaf => key[(key.LastIndexOf('.') + 1)..];

    public string Description => $"Observed {noun}s in the unit square, each by its centre and size. Their union is the observed region.";

    public string Example => $"{Leaf}: [{{x: 0.5, y: 0.5, {string.Join(", ", sizes.Select(size => $"{size}: 0.2"))}}}]";

    /// <summary>The settings of one shape: x, y, then the sizes. Shapes count from 1.</summary>
    public Setting<double>[] SettingsOf(int number) =>
    [
        Field(number, "x", NumberKind.Any, $"The x of the {noun}'s centre."),
        Field(number, "y", NumberKind.Any, $"The y of the {noun}'s centre."),
        .. sizes.Select(size => Field(number, size, NumberKind.Positive, $"The {size} of the {noun}.")),
    ];

    private Setting<double> Field(int number, string name, NumberKind kind, string description) =>
        new($"{key}.{number}.{name}", kind, null, description)
        {
            AxisName = $"{noun}{number}_{name}",
            Applies = "to laplace and heat on the built-in square, without domain.mesh",
        };
}
