using System.Text;
using Morozov.Reports.Drawing;
using Morozov.Reports.Text;

namespace Morozov.Reports.Pages;

/// <param name="Path">Relative to the report's folder, with forward slashes.</param>
public sealed record ReportFile(string Path, byte[] Content);

/// <summary>The HTML page as it is written, and the files that go beside it. Arguments named html are not escaped.</summary>
internal sealed class ReportPage
{
    private readonly List<string> _body = [];
    private readonly List<string> _contents = [];
    private readonly List<ReportFile> _files = [];

    public void Section(string id, string title)
    {
        _contents.Add($"""<a href="#{id}">{Escape.Xml(title)}</a>""");
        _body.Add($"""<h2 id="{id}">{Escape.Xml(title)}</h2>""");
    }

    /// <summary>A section that opens with what it shows.</summary>
    public void Section(string id, string title, string findingHtml)
    {
        Section(id, title);
        _body.Add($"""<p class="finding">{findingHtml}</p>""");
    }

    public void Paragraph(string html) => _body.Add($"<p>{html}</p>");

    public void List(IEnumerable<string> itemsHtml) =>
        _body.Add($"<ul>{string.Concat(itemsHtml.Select(item => $"\n<li>{item}</li>"))}\n</ul>");

    public void Figure(string name, Figure figure, string captionHtml)
    {
        var svg = figure.Encode(ImageFormat.Svg);
        var links = $"{Attach($"figures/{name}.svg", svg)} {Attach($"figures/{name}.pdf", figure.Encode(ImageFormat.Pdf))}";
        _body.Add($"""<figure id="{name}">{Encoding.UTF8.GetString(svg)}<figcaption>{captionHtml} {links}</figcaption></figure>""");
    }

    /// <summary>A part of a page that has no files beside it.</summary>
    public void Embed(string html, string captionHtml) =>
        _body.Add($"""<figure><div class="scroll">{html}</div><figcaption>{captionHtml}</figcaption></figure>""");

    public void Embed(Figure figure, string captionHtml) => Embed(Encoding.UTF8.GetString(figure.Encode(ImageFormat.Svg)), captionHtml);

    public void Table(string name, string tableHtml, string captionHtml, IEnumerable<string> csv)
    {
        var link = Attach($"tables/{name}.csv", csv);
        _body.Add($"""<figure id="{name}"><figcaption>{captionHtml} {link}</figcaption><div class="scroll">{tableHtml}</div></figure>""");
    }

    /// <summary>Adds a file, and returns a link to it.</summary>
    public string Attach(string path, byte[] content)
    {
        _files.Add(new ReportFile(path, content));
        return $"""<a class="file" href="{path}">{Path.GetExtension(path)[1..].ToUpperInvariant()}</a>""";
    }

    public string Attach(string path, IEnumerable<string> lines) => Attach(path, Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"));

    /// <summary>The page comes last, so that it is written after all that it links to.</summary>
    public List<ReportFile> Finish(string path, string title, string leadHtml)
    {
        var html = $"""
            <!DOCTYPE html>
            <html lang="en-GB">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escape.Xml(title)}</title>
            <style>
            {Resources.ReadText("report.css")}</style>
            </head>
            <body>
            <header>
            <h1>{Escape.Xml(title)}</h1>
            <p>{leadHtml}</p>
            <nav aria-label="Contents">{string.Join('\n', _contents)}</nav>
            </header>
            <main>
            {string.Join('\n', _body)}
            </main>
            </body>
            </html>

            """;
        return [.. _files, new ReportFile(path, Encoding.UTF8.GetBytes(html))];
    }
}
