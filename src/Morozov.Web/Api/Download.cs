using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using Morozov.Reports.Drawing;
using Morozov.Reports.Exports;
using Morozov.Reports.Fields;
using Morozov.Reports.Tables;

namespace Morozov.Web.Api;

/// <summary>Names the file that a browser saves a response as. Each method returns the response's media type.</summary>
internal static class Download
{
    public const string Parquet = "application/vnd.apache.parquet";

    public const string Vtu = "model/vnd.vtu";

    public const string Zip = "application/zip";

    public static readonly string[] Images = ["image/svg+xml", "image/png", "application/pdf"];

    private const string Utf8 = "; charset=utf-8";

    /// <summary>Puts what a command would print beside its file into a header, percent-encoded beyond printable ASCII.</summary>
    public static Action<string> Notifier(HttpResponse response) => notice => response.Headers.Append(
        "Morozov-Notice",
        string.Concat(notice.EnumerateRunes().Select(rune =>
            rune.Value is >= ' ' and <= '~' and not '%' ? rune.ToString() : Uri.EscapeDataString(rune.ToString()))));

    public static string Offer(HttpResponse response, string name, TableFormat format) => format switch
    {
        TableFormat.Latex => Offer(response, name, "tex", "application/x-latex" + Utf8),
        TableFormat.Csv => Offer(response, name, ExportFormat.Csv),
        TableFormat.Markdown => Offer(response, name, ExportFormat.Markdown),
        _ => Offer(response, name, ExportFormat.Text),
    };

    public static string Offer(HttpResponse response, string name, ExportFormat format) => format switch
    {
        ExportFormat.Json => Offer(response, name, "json", "application/json" + Utf8),
        ExportFormat.Csv => Offer(response, name, "csv", "text/csv" + Utf8),
        ExportFormat.Parquet => Offer(response, name, "parquet", Parquet),
        ExportFormat.Markdown => Offer(response, name, "md", "text/markdown" + Utf8),
        _ => Offer(response, name, "txt", "text/plain" + Utf8),
    };

    public static string Offer(HttpResponse response, string name, ImageFormat format) => format switch
    {
        ImageFormat.Png => Offer(response, name, "png", "image/png"),
        ImageFormat.Pdf => Offer(response, name, "pdf", "application/pdf"),
        _ => Offer(response, name, "svg", "image/svg+xml"),
    };

    public static string Offer(HttpResponse response, string name, FieldFile file) =>
        file.Image is { } image ? Offer(response, name, image)
        : file.Format == FieldFormat.Csv ? Offer(response, name, ExportFormat.Csv)
        : Offer(response, name, "vtu", Vtu);

    public static string OfferZip(HttpResponse response, string name) => Offer(response, name, "zip", Zip);

    public static string OfferPage(HttpResponse response, string name) => Offer(response, name, "html", "text/html" + Utf8);

    private static string Offer(HttpResponse response, string name, string extension, string type)
    {
        var stem = string.Concat(name.Select(c => char.IsLetterOrDigit(c) || c is '_' or '.' ? c : '-')).Trim('-', '.');
        var disposition = new ContentDispositionHeaderValue("attachment");
        disposition.SetHttpFileName($"{(stem.Length > 0 ? stem : "study")}.{extension}");
        response.Headers.ContentDisposition = disposition.ToString();
        return type;
    }
}
