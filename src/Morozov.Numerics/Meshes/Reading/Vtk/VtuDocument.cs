using System.Text;
using System.Xml;

namespace Morozov.Numerics.Meshes.Reading.Vtk;

/// <summary>An element of a VTK XML file. Only a DataArray keeps its text.</summary>
internal sealed record VtuElement(string Name, string Parent, Dictionary<string, string> Attributes, int Line)
{
    public StringBuilder Text { get; } = new();

    public string this[string attribute] => Attributes.GetValueOrDefault(attribute, "");
}

/// <summary>The elements of a VTK XML file in their order, and the data appended to them, which need not be XML at all.</summary>
internal sealed class VtuDocument
{
    /// <summary>A mesh has a few dozen, and a field over time some for each step.</summary>
    private const int MostElements = 200_000;

    public VtuDocument(byte[] content, string fileName)
    {
        var start = content.AsSpan().IndexOf((byte)'<');
        var tag = content.AsSpan().IndexOf("<AppendedData"u8);
        var end = tag >= 0 && Array.IndexOf(content, (byte)'_', tag) is >= 0 and var marker ? marker + 1 : content.Length;
        Appended = content.AsMemory(end);
        try
        {
            // A text reader makes the declared encoding idle, which is wrong once an editor has saved the file in another.
            using var text = new StreamReader(new MemoryStream(content, start, end - start), Encoding.UTF8);
            using var xml = XmlReader.Create(text, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null });
            Parse(xml, fileName);
        }
        catch (XmlException error)
        {
            var problem = content.AsSpan(0, end).IndexOf("<!DOCTYPE"u8) >= 0
                ? "the file has a DOCTYPE, which VTK never writes, and whose entities are not resolved. Remove it."
                : "the XML is cut off or damaged here. Save or copy the file again.";
            throw new InputException(problem, fileName, error.LineNumber > 0 ? error.LineNumber : null);
        }
    }

    public List<VtuElement> Elements { get; } = [];

    public ReadOnlyMemory<byte> Appended { get; }

    private void Parse(XmlReader xml, string fileName)
    {
        var open = new Stack<VtuElement>();
        while ((Elements.Count == 0 || (open.Count > 0 && Elements[^1].Name != "AppendedData")) && xml.Read())
        {
            if (xml.NodeType == XmlNodeType.EndElement)
                open.Pop();
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && open.Peek().Name == "DataArray")
                open.Peek().Text.Append(xml.Value).Append(' ');
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            if (Elements.Count == MostElements)
                throw new InputException($"the file passes the limit of {MostElements} XML elements. Save the mesh alone.", fileName);

            Elements.Add(new VtuElement(xml.Name, open.TryPeek(out var parent) ? parent.Name : "", [], ((IXmlLineInfo)xml).LineNumber));
            if (!xml.IsEmptyElement)
                open.Push(Elements[^1]);
            while (xml.MoveToNextAttribute())
                Elements[^1].Attributes[xml.Name] = xml.Value.Trim();
        }
    }
}
