using System.Xml.Linq;
using Morozov.Numerics.Meshes.Reading.Vtk;
using static Morozov.Numerics.Meshes.Reading.Xdmf.XdmfDocument;

namespace Morozov.Numerics.Meshes.Reading.Xdmf;

/// <summary>
/// XDMF 2 and 3. All its grids make one mesh, since FEniCS writes the cells, their tags and the tagged facets as a grid each.
/// Of a series in time, the first step counts.
/// </summary>
internal sealed class XdmfReader
{
    private const int MostGrids = 1000;

    private readonly XdmfDocument _document;
    private readonly MeshScanner _scanner;
    private readonly MeshDraft _draft;
    private readonly List<(double[] Points, int FirstNode)> _geometries = [];
    private readonly XdmfGroups _groups;
    private int _nodes;
    private int _cells;

    private XdmfReader(byte[] content, string fileName, Func<string, byte[]>? fetch)
    {
        _document = new XdmfDocument(content, fileName, fetch);
        _scanner = new MeshScanner([], fileName) { IsBinary = true };
        _draft = new MeshDraft(_scanner, MeshFileFormat.Xdmf);
        _groups = new XdmfGroups(_scanner);
        var grids = _document.Root.Elements("Domain").SelectMany(Grids).Take(MostGrids + 1).ToList();
        if (grids.Count > MostGrids)
            throw _document.Error(grids[^1], $"the file has more than the limit of {MostGrids} grids. Save the mesh alone.");
        grids.ForEach(ReadGrid);
    }

    public static MeshReading Read(byte[] content, string fileName)
    {
        var reader = new XdmfReader(content, fileName, fetch: null);
        reader._groups.Apply();
        return reader._draft.Build("Save the cells that fill the part, and not only its outline.", allowsLines: true);
    }

    public static byte[] SelfContained(byte[] content, string fileName, Func<string, byte[]> fetch) =>
        new XdmfReader(content, fileName, fetch)._document.WithNumbers() ?? content;

    private static IEnumerable<XElement> Grids(XElement parent) => parent.Elements("Grid")
        .Take(Word(parent, "CollectionType") == "TEMPORAL" ? 1 : int.MaxValue)
        .SelectMany(grid => Word(grid, "GridType") is "COLLECTION" or "TREE" ? Grids(grid) : [grid]);

    private void ReadGrid(XElement grid)
    {
        var topology = Part(grid, "Topology");
        var offset = int.TryParse(Word(topology, "BaseOffset"), out var given) ? given : 0;
        var cells = XdmfTopology.Cells(_document, topology).Take(MeshReader.MaxElements + 1).ToList();
        var (firstNode, nodes) = ReadGeometry(Part(grid, "Geometry"));
        var (firstCell, adder) = (_cells, new VtkCells(_scanner, _draft));
        foreach (var (type, corners) in cells)
        {
            foreach (var node in corners.AsSpan())
            {
                if (!(node >= offset && node - offset < nodes))
                    throw _document.Error(topology, $"a cell uses node {node}, but its grid has {nodes} nodes. Save the mesh again.");
            }

            adder.Add(type, corners, (groups, element) => _groups.Elements.Add((groups, element, _cells)), firstNode - (long)offset);
            _cells++;
        }

        ReadTags(grid, firstCell, cells.Count);
    }

    private void ReadTags(XElement grid, int firstCell, int cells)
    {
        foreach (var attribute in grid.Elements("Attribute").Where(attribute => Word(attribute, "Center") == "CELL"))
        {
            var isScalar = Word(attribute, "AttributeType", "Type") is null or "SCALAR";
            if (!isScalar || attribute.Elements("DataItem").ToList() is not [var item])
                continue;
            var isInteger = Word(_document.Resolve(item), "NumberType", "DataType") is not (null or "FLOAT");
            if (_document.Numbers(item) is var values && values.Length == cells)
                _groups.Arrays.Add((firstCell, new VtkCellArray(attribute.Attribute("Name")?.Value ?? "", isInteger, values)));
            else if (isInteger)
                throw _document.Error(item, $"this attribute has {values.Length} values for {cells} cells. Save the mesh again.");
        }

        foreach (var set in grid.Elements("Set").Where(set => Word(set, "SetType", "Type") == "CELL"))
        {
            var members = set.Elements("DataItem").Take(1).SelectMany(_document.Numbers).Select(cell => cell >= 0 && cell < cells
                ? firstCell + (int)cell
                : throw _document.Error(set, $"this set lists cell {cell}, but its grid has {cells} cells. Save the mesh again."));
            _groups.Sets.Add((set.Attribute("Name")?.Value ?? "", [.. members]));
        }
    }

    /// <summary>A grid with none of its own includes that of the mesh, which is not in doubt while the file has one mesh.</summary>
    private XElement Part(XElement grid, string name)
    {
        var own = grid.Element(name);
        if (own is not null && (own.HasElements || Word(own, "Reference") is not (null or "XML") || own.Value.Trim() != ""))
            return _document.Resolve(own);
        return (_geometries.Count > 1 ? null : _document.Root.Descendants(name).FirstOrDefault(part => part.HasElements))
            ?? throw _document.Error(grid, $"this grid has no {name}, and the file has not just one to lend it. Save one mesh alone.");
    }

    /// <summary>Grids with equal coordinates share their nodes.</summary>
    private (int FirstNode, int Count) ReadGeometry(XElement geometry)
    {
        var kind = Word(geometry, "GeometryType", "Type") ?? "XYZ";
        var items = geometry.Elements("DataItem").Take(3).Select(_document.Numbers).ToList();
        var (axes, isInterlaced) = (kind.Count(char.IsLetter), !kind.Contains('_', StringComparison.Ordinal));
        if (kind is not ("XYZ" or "XY" or "X" or "X_Y_Z" or "X_Y"))
            throw _document.Error(geometry, $"the geometry {MeshScanner.Quote(kind)} is not supported. Save an unstructured mesh.");
        var isWhole = items.TrueForAll(item => isInterlaced ? item.Length % axes == 0 : item.Length == items[0].Length);
        if (!isWhole || items.Count != (isInterlaced ? 1 : axes))
            throw _document.Error(geometry, $"this geometry does not hold {axes} coordinates for each node. Save the mesh again.");

        var count = MeshDraft.Admit(_scanner, items[0].Length / (isInterlaced ? axes : 1));
        var points = new double[3 * count];
        for (var i = 0; i < axes * count; i++)
            points[(3 * (i / axes)) + (i % axes)] = isInterlaced ? items[0][i] : items[i % axes][i / axes];
        if (_geometries.Find(known => known.Points.AsSpan().SequenceEqual(points)) is { Points: not null } same)
            return (same.FirstNode, count);

        _geometries.Add((points, _nodes));
        _draft.Admit(count);
        for (var i = 0; i < points.Length; i += 3)
            _draft.AddNode(_nodes++, points[i], points[i + 1], points[i + 2]);
        return (_geometries[^1].FirstNode, count);
    }
}
