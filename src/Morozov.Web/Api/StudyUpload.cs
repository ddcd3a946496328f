using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using Morozov.Numerics;
using Morozov.Studies;

namespace Morozov.Web.Api;

/// <summary>Reads a study from a request, in memory: the body itself, or a form's part "study" with the other parts as its files.</summary>
internal static class StudyUpload
{
    private const string StudyPart = "study";
    private const string DefaultFileName = "study.yaml";

    /// <param name="name">Replaces the study's own name.</param>
    public static async Task<Study> ReadAsync(HttpRequest request, string? name, CancellationToken cancellation)
    {
        if (name is not null && (string.IsNullOrWhiteSpace(name) || name.Length > StudyLimits.NameLength || name.Any(char.IsControl)))
            throw new InputException($"A study's name is one line of 1 to {StudyLimits.NameLength} printable characters.");

        // Any other type is the study itself: curl calls it a form unless told otherwise.
        var isForm = MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            && type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase);
        var (source, files) = isForm
            ? await ReadFormAsync(request, HeaderUtilities.RemoveQuotes(type!.Boundary).ToString(), cancellation)
            : (new InputFile(DefaultFileName, await ReadStudyAsync(request.Body, cancellation)), []);

        var study = await OwnThread.Run(() => StudyLoader.Parse(source, files, cancellation), cancellation);
        return name is null ? study : study with { Name = name };
    }

    private static async Task<(InputFile Source, List<InputFile> Files)> ReadFormAsync(
        HttpRequest request, string boundary, CancellationToken cancellation)
    {
        InputFile? source = null;
        var files = new List<InputFile>();
        try
        {
            var reader = new MultipartReader(boundary, request.Body, bufferSize: 64 * 1024);
            while (await reader.ReadNextSectionAsync(cancellation) is { } section)
            {
                var (part, fileName) = NamesOf(section);
                if (part == StudyPart && source is null)
                    source = new InputFile(fileName ?? DefaultFileName, await ReadStudyAsync(section.Body, cancellation));
                else if (part != StudyPart && fileName is not null)
                    files.Add(new InputFile(fileName, await ReadFileAsync(section.Body, files, cancellation)));
                else
                    throw new InputException($"The form's part '{part}' is unexpected. Send one '{StudyPart}', and then only files.");
            }
        }
        catch (Exception error) when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new InputException("The body is not a whole multipart form.");
        }

        return (source ?? throw new InputException($"The form has no part '{StudyPart}'. With curl, add -F {StudyPart}=@FILE."), files);
    }

    private static (string Part, string? FileName) NamesOf(MultipartSection section)
    {
        var header = section.GetContentDispositionHeader() ?? throw new InvalidDataException();
        var fileName = header.FileNameStar.HasValue ? header.FileNameStar : header.FileName;
        return (HeaderUtilities.RemoveQuotes(header.Name).ToString(), fileName.Length > 0 ? fileName.ToString() : null);
    }

    private static Task<byte[]> ReadStudyAsync(Stream body, CancellationToken cancellation) =>
        ReadAsync(
            body, StudyLimits.StudyFileBytes, $"The study is over the limit of {StudyLimits.StudyFileBytes >> 20} MiB.", cancellation);

    public static Task<byte[]> ReadFileAsync(Stream body, List<InputFile> earlier, CancellationToken cancellation)
    {
        var refusal = $"The files are over the limit of {StudyLimits.InputBytes >> 20} MiB in all, or {RequestLimits.Uploads} in number.";
        return earlier.Count < RequestLimits.Uploads
            ? ReadAsync(body, StudyLimits.InputBytes - earlier.Sum(file => file.Content.Length), refusal, cancellation)
            : throw TooLarge(refusal);
    }

    private static async Task<byte[]> ReadAsync(Stream body, int limit, string refusal, CancellationToken cancellation)
    {
        using var content = new MemoryStream();
        var buffer = new byte[64 * 1024];
        while (await body.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            if (content.Length + count > limit)
                throw TooLarge(refusal);
            content.Write(buffer, 0, count);
        }

        return content.ToArray();
    }

    private static BadHttpRequestException TooLarge(string message) => new(message, StatusCodes.Status413PayloadTooLarge);
}
