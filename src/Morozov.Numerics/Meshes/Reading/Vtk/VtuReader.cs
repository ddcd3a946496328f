using System.Globalization;
using System.Text;

namespace Morozov.Numerics.Meshes.Reading.Vtk;

/// <summary>VTK's XML formats for a grid (.vtu) and for polygons (.vtp): text, base64 or appended, with or without zlib.</summary>
internal sealed class VtuReader(MeshScanner scanner, byte[] content, string fileName)
{
    /// <summary>In the order of their cell data, which is not that of the file.</summary>
    private static readonly (string Section, int Type)[] PolygonSections =
        [("Verts", VtkCells.PolyVertex), ("Lines", VtkCells.PolyLine), ("Polys", VtkCells.Polygon), ("Strips", VtkCells.Strip)];

    private readonly VtuDocument _document = new(content, fileName);
    private readonly VtkGrid _grid = new(scanner);
    private double _unpackedBytes;

    private VtuElement Root => _document.Elements[0];

    public MeshReading Read()
    {
        if (Root["type"] is not ("UnstructuredGrid" or "PolyData"))
            throw VtkGrid.Structured(scanner, MeshScanner.Quote(Root["type"]));
        if (_document.Elements.FindAll(element => element.Name == "Piece") is not [var piece])
            throw scanner.Error("the grid must be one piece. In ParaView, apply Clean to Grid, and save the result as .vtu.", null);

        var points = MeshDraft.Admit(scanner, Count(piece, "NumberOfPoints"));
        _grid.Points = Values(Array("Points", name: null), 3L * points);
        if (Root["type"] == "UnstructuredGrid")
        {
            var types = Values(Array("Cells", "types"), Count(piece, "NumberOfCells"));
            AddCells("Cells", types.Length, cell => types[cell]);
        }

        foreach (var (section, type) in PolygonSections)
            AddCells(section, Count(piece, $"NumberOf{section}"), _ => type);
        foreach (var array in Arrays("CellData").Where(array => array["NumberOfComponents"] is "" or "1"))
        {
            if (BinaryNumber.Named(array["type"]) is { } type)
                _grid.CellArrays.Add(new VtkCellArray(array["Name"], type.IsInteger, Values(array, count: null)));
        }

        return _grid.Build();
    }

    private void AddCells(string section, int count, Func<int, double> typeOf)
    {
        if (count > 0)
            _grid.AddCells(Values(Array(section, "connectivity"), count: null), Values(Array(section, "offsets"), count), typeOf);
    }

    private IEnumerable<VtuElement> Arrays(string section) =>
        _document.Elements.Where(element => element.Name == "DataArray" && element.Parent == section);

    private VtuElement Array(string section, string? name) => Arrays(section).FirstOrDefault(array => name is null || array["Name"] == name)
        ?? throw _grid.Damaged($"{section} has no array {name ?? "of coordinates"}");

    private int Count(VtuElement element, string attribute) => element[attribute] == "" ? 0
        : int.TryParse(element[attribute], NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count
        : throw new InputException($"{attribute} is {MeshScanner.Quote(element[attribute])}. Save the mesh again.", fileName, element.Line);

    private double[] Values(VtuElement array, long? count)
    {
        InputException Fault(string problem) => new(
            $"the array {MeshScanner.Quote(array["Name"])} of {array.Parent} {problem}. Save or copy the file again.",
            fileName, array.Line);

        var type = BinaryNumber.Named(array["type"]) ?? throw Fault($"has the type {MeshScanner.Quote(array["type"])}");
        var values = array["format"] is "binary" or "appended" ? Binary(array, type, Fault) : Text(array, Fault);
        return count is null || values.Length == count ? values : throw Fault($"has {values.Length} values, where {count} are needed");
    }

    private static double[] Text(VtuElement array, Func<string, Exception> fault)
    {
        var (text, values) = (array.Text.ToString(), new List<double>());
        foreach (var range in text.AsSpan().SplitAny(" \t\r\n"))
        {
            var word = text.AsSpan(range);
            var isNumber = double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
            if (isNumber || (!word.IsEmpty && array.Parent == "CellData"))
                values.Add(isNumber ? value : double.NaN);
            else if (!word.IsEmpty)
                throw fault($"holds {MeshScanner.Quote(word.ToString())}, which is no number");
        }

        return [.. values];
    }

    private double[] Binary(VtuElement array, BinaryNumber type, Func<string, Exception> fault)
    {
        if (Root["compressor"] is not ("" or "vtkZLibDataCompressor"))
        {
            throw scanner.Error(
                $"the arrays are packed with {MeshScanner.Quote(Root["compressor"])}, but only zlib is supported. "
                + "Save the file with ZLib compression, or with none.",
                null);
        }

        var (appended, isInline) = (_document.Appended, array["format"] == "binary");
        var source = isInline
            ? Encoding.UTF8.GetBytes(array.Text.ToString())
            : appended[Math.Min(Count(array, "offset"), appended.Length)..];
        var isBase64 = isInline || _document.Elements[^1]["encoding"] != "raw";
        var isBigEndian = Root["byte_order"] == "BigEndian";
        var sizeType = new BinaryNumber(Root["header_type"] == "UInt64" ? 8 : 4, IsInteger: true, IsSigned: false);
        var bytes = new VtuBytes(source, isBase64, sizeType, isBigEndian, fault);
        return type.Decode(bytes.Unpack(isCompressed: Root["compressor"] != "", size => Admit(size, type)), isBigEndian);
    }

    private void Admit(double size, BinaryNumber type)
    {
        _unpackedBytes += size / type.Bytes * sizeof(double);
        if (_unpackedBytes > MeshReader.MaxUnpackedBytes)
            throw scanner.Error(MeshReader.UnpacksTooLarge, null);
    }
}
