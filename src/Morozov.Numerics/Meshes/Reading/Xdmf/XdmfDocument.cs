using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using System.Xml.XPath;
using Morozov.Numerics.Meshes.Reading.Hdf;

namespace Morozov.Numerics.Meshes.Reading.Xdmf;

/// <summary>The XML of an XDMF file, and the numbers of its data items, which stand in it or in the files that it names.</summary>
internal sealed partial class XdmfDocument
{
    private const int MostElements = 200_000;
    private const int DeepestElement = 32;

    private readonly string _fileName;
    private readonly Func<string, byte[]>? _fetch;
    private readonly Dictionary<string, HdfFile> _hdfFiles = [];
    private readonly Dictionary<XElement, double[]> _values = [];
    private long _count;

    /// <param name="content">The bytes of the file.</param>
    /// <param name="fileName">The name to use in messages.</param>
    /// <param name="fetch">Gives the files that it names; null if there are none to be had.</param>
    public XdmfDocument(byte[] content, string fileName, Func<string, byte[]>? fetch)
    {
        (_fileName, _fetch) = (fileName, fetch);
        try
        {
            using var survey = Open(content);
            for (var elements = 0; survey.Read();)
            {
                if (survey.NodeType == XmlNodeType.Element && (++elements > MostElements || survey.Depth > DeepestElement))
                {
                    throw new InputException(
                        $"the file passes the limit of {MostElements} XML elements, {DeepestElement} deep. Save the mesh alone.", fileName);
                }
            }

            using var xml = Open(content);
            Root = XElement.Load(xml, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            int? line = error.LineNumber > 0 ? error.LineNumber : null;
            throw new InputException("the XML is cut off or damaged here. Save or copy the file again.", fileName, line);
        }
    }

    public XElement Root { get; }

    public static bool IsOne(ReadOnlySpan<byte> content)
    {
        using var start = new StreamReader(new MemoryStream(content[..Math.Min(content.Length, 1 << 12)].ToArray()));
        return start.ReadToEnd().TrimStart() is ['<', ..] text && text.Contains("<Xdmf", StringComparison.Ordinal);
    }

    /// <summary>The first of some attributes that is given, in capitals.</summary>
    public static string? Word(XElement element, params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (element.Attribute(name) is { } attribute)
                return attribute.Value.Trim().ToUpperInvariant();
        }

        return null;
    }

    public InputException Error(XElement place, string problem) => new(problem, _fileName, ((IXmlLineInfo)place).LineNumber);

    /// <summary>What an element refers to, or else the element.</summary>
    public XElement Resolve(XElement element)
    {
        for (var steps = 0; element.Attribute("Reference")?.Value.Trim() is { } reference; steps++)
        {
            var path = reference.Equals("XML", StringComparison.OrdinalIgnoreCase) ? TextOf(element) : reference;
            element = (steps < DeepestElement && PlainPath().IsMatch(path) ? Root.XPathSelectElement($".{path[5..]}") : null)
                ?? throw Error(element, $"the reference {MeshScanner.Quote(path)} leads nowhere. Write out what it refers to.");
        }

        return element;
    }

    public double[] Numbers(XElement item)
    {
        if (_values.TryGetValue(item = Resolve(item), out var known))
            return known;
        if (Word(item, "ItemType") is not (null or "UNIFORM") and var kind)
            throw Error(item, $"data items of the type {MeshScanner.Quote(kind)} are not supported. Save the mesh as .vtu.");

        var values = Word(item, "Format") switch
        {
            null or "XML" => Parse(item, TextOf(item)),
            "HDF" => FromHdf(item),
            "BINARY" => FromBinary(item),
            var other => throw Error(item, $"data in the format {MeshScanner.Quote(other)} are not supported. Save them as HDF."),
        };
        var announced = Parse(item, Word(item, "Dimensions") ?? $"{values.Length}").Aggregate(1.0, (product, length) => product * length);
        if (announced != values.Length)
            throw Error(item, $"this data item has {values.Length} values, but announces {announced}. Save or copy the files again.");
        if ((_count += values.Length) * sizeof(double) > MeshReader.MaxUnpackedBytes)
            throw Error(item, MeshReader.UnpacksTooLarge);
        return _values[item] = values;
    }

    /// <summary>The file with the numbers that were read from other files written into it; null if there were none.</summary>
    public byte[]? WithNumbers()
    {
        var fetched = _values.Where(item => Word(item.Key, "Format") is "HDF" or "BINARY").ToList();
        foreach (var (item, values) in fetched)
        {
            var text = new StringBuilder();
            foreach (var value in values)
                text.Append(CultureInfo.InvariantCulture, $"{value} ");
            item.SetAttributeValue("Format", "XML");
            item.Value = text.ToString();
        }

        return fetched.Count == 0 ? null : Encoding.UTF8.GetBytes(Root.ToString(SaveOptions.DisableFormatting));
    }

    /// <summary>Most writers name a DTD, which says nothing that matters here. It is not opened, and no entity is expanded.</summary>
    private static XmlReader Open(byte[] content) => XmlReader.Create(
        new StringReader(new StreamReader(new MemoryStream(content)).ReadToEnd().Trim().TrimEnd('\u001A')),
        new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });

    private static string TextOf(XElement element) => string.Concat(element.Nodes().OfType<XText>().Select(text => text.Value)).Trim();

    /// <summary>Steps down from the root, each with at most one test, so that following it takes one pass.</summary>
    [GeneratedRegex("""\A/Xdmf(/[A-Za-z]+(\[([0-9]{1,9}|@[A-Za-z]+ *= *("[^"]*"|'[^']*'))\])?){1,32}\z""")]
    private static partial Regex PlainPath();

    private double[] Parse(XElement item, string text)
    {
        var values = new List<double>();
        foreach (var range in text.AsSpan().SplitAny(" \t\r\n"))
        {
            if (double.TryParse(text.AsSpan(range), NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
                values.Add(value);
            else if (!text.AsSpan(range).IsEmpty)
                throw Error(item, $"this data item holds {MeshScanner.Quote(text[range])}, which is no number. Save the mesh again.");
        }

        return [.. values];
    }

    private double[] FromHdf(XElement item)
    {
        var text = TextOf(item);
        var colon = text.LastIndexOf(':');
        if (colon < 1)
            throw Error(item, $"{MeshScanner.Quote(text)} names no array. Write FILE.h5:/PATH.");
        var name = text[..colon].Trim();
        if (!_hdfFiles.TryGetValue(name, out var file))
            _hdfFiles[name] = file = new HdfFile(Fetch(item, name), name);
        return file.Numbers(text[(colon + 1)..].Trim());
    }

    private double[] FromBinary(XElement item)
    {
        var kind = Word(item, "NumberType", "DataType") ?? "FLOAT";
        var size = kind is "CHAR" or "UCHAR" ? 1 : Word(item, "Precision") switch { "1" => 1, "2" => 2, "8" => 8, _ => 4 };
        var bytes = Fetch(item, TextOf(item)).AsSpan();
        var start = Parse(item, Word(item, "Seek") ?? "0").FirstOrDefault();
        var length = size * Parse(item, Word(item, "Dimensions") ?? "0").Aggregate(1.0, (product, count) => product * count);
        return start >= 0 && length >= 0 && start + length <= bytes.Length && length / size * sizeof(double) <= MeshReader.MaxUnpackedBytes
            ? new BinaryNumber(size, kind != "FLOAT", !kind.StartsWith('U'))
                .Decode(bytes.Slice((int)start, (int)length), Word(item, "Endian") == "BIG")
            : throw Error(item, $"{MeshScanner.Quote(TextOf(item))} is cut off, or too large. Save or copy it again.");
    }

    private byte[] Fetch(XElement item, string name)
    {
        try
        {
            return _fetch?.Invoke(name) ?? throw new InputException("It is read only with a study, or by morozov mesh.");
        }
        catch (InputException error)
        {
            throw Error(item, $"the mesh's arrays are in {MeshScanner.Quote(name)}. {error.Problem}");
        }
    }
}
