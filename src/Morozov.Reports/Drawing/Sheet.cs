using OxyPlot;

namespace Morozov.Reports.Drawing;

/// <summary>A part of a figure, which knows its size and draws itself from any top left corner.</summary>
internal interface IPanel
{
    OxySize Size { get; }

    IEnumerable<Shape> Draw(ScreenPoint corner);
}

/// <summary>Sets panels side by side and in rows, under a heading.</summary>
internal static class Sheet
{
    private const double LineHeight = 20;
    private const double Gap = 10;

    /// <summary>For a page that has its own caption.</summary>
    public static Figure Bare(string description, params IReadOnlyList<IPanel>[] rows) => Compose(description, [], rows);

    /// <summary>The first line is the title. Those under it are set smaller.</summary>
    /// <param name="replacement">The user's own title, in place of all the lines; empty for no heading.</param>
    public static Figure Titled(IReadOnlyList<string> heading, string? replacement, params IReadOnlyList<IPanel>[] rows)
    {
        List<string> lines = [.. heading.Where(line => line != "")];
        return Compose(string.Join(". ", lines), replacement switch { null => lines, "" => [], _ => [RichText.Plain(replacement)] }, rows);
    }

    private static Figure Compose(string description, List<string> heading, IReadOnlyList<IPanel>[] rows)
    {
        var shapes = new List<Shape>();
        var (right, top) = (0.0, Style.Margin);
        foreach (var (index, line) in heading.Index())
        {
            var (size, colour) = index == 0 ? (Style.TitleSize, Style.Ink) : (Style.TickSize, Style.Muted);
            shapes.Add(new Label(line, new ScreenPoint(Style.Margin, top + size), size, colour));
            right = Math.Max(right, Style.Margin + Typeface.Width(line, size));
            top += LineHeight + (index == 0 ? 3 : 0);
        }

        top += heading.Count > 0 ? Gap : 0;
        foreach (var row in rows)
        {
            var left = Style.Margin;
            foreach (var panel in row)
            {
                shapes.AddRange(panel.Draw(new ScreenPoint(left, top)));
                left += panel.Size.Width + Gap;
            }

            right = Math.Max(right, left - Gap);
            top += row.Max(panel => panel.Size.Height) + Gap;
        }

        return new Figure(description, right + Style.Margin, top - Gap + Style.Margin, shapes);
    }
}
