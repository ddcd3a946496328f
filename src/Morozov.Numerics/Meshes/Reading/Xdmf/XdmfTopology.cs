using System.Xml.Linq;
using Morozov.Numerics.Meshes.Reading.Vtk;

namespace Morozov.Numerics.Meshes.Reading.Xdmf;

/// <summary>The cells of an XDMF grid, whose nodes are in VTK's order.</summary>
internal static class XdmfTopology
{
    /// <summary>Each type's names, its number in a mixed topology, its number in VTK, and its nodes, or 0 where they vary.</summary>
    private static readonly (string Names, int Number, int Vtk, int Nodes)[] Types =
    [
        ("POLYVERTEX", 1, VtkCells.PolyVertex, 0), ("POLYLINE", 2, VtkCells.PolyLine, 0), ("POLYGON", 3, VtkCells.Polygon, 0),
        ("TRIANGLE", 4, 5, 3), ("QUADRILATERAL", 5, 9, 4), ("TETRAHEDRON", 6, 10, 4), ("PYRAMID", 7, 14, 5), ("WEDGE", 8, 13, 6),
        ("HEXAHEDRON", 9, 12, 8), ("EDGE_3", 34, 21, 3), ("QUADRILATERAL_9 QUAD_9", 35, 28, 9), ("TRIANGLE_6 TRI_6", 36, 22, 6),
        ("QUADRILATERAL_8 QUAD_8", 37, 23, 8), ("TETRAHEDRON_10 TET_10", 38, 24, 10), ("PYRAMID_13", 39, 27, 13),
        ("WEDGE_15", 40, 26, 15), ("WEDGE_18", 41, 32, 18), ("HEXAHEDRON_20 HEX_20", 48, 25, 20), ("HEXAHEDRON_24 HEX_24", 49, 33, 24),
        ("HEXAHEDRON_27 HEX_27", 50, 29, 27),
    ];

    /// <summary>VTK's number for each cell, and its nodes.</summary>
    public static IEnumerable<(int Type, ArraySegment<double> Nodes)> Cells(XdmfDocument document, XElement topology)
    {
        InputException Unknown(string type) => document.Error(topology,
            $"the topology {MeshScanner.Quote(type)} is not supported. Save an unstructured mesh of order 1 or 2, without polyhedra.");
        InputException Damaged() => document.Error(topology, "the topology ends within a cell. Save or copy the files again.");

        var name = XdmfDocument.Word(topology, "TopologyType", "Type") ?? "";
        var uniform = Array.Find(Types, type => type.Names.Split(' ').Contains(name));
        if (uniform.Names is null && name != "MIXED")
            throw Unknown(name);
        var values = document.Numbers(topology.Element("DataItem") ?? throw Damaged());
        var stated = int.TryParse(XdmfDocument.Word(topology, "NodesPerElement"), out var count) && count > 0 ? count : uniform.Number;
        for (var at = 0; at < values.Length;)
        {
            var type = uniform;
            double nodes = type.Nodes > 0 ? type.Nodes : stated;
            if (name == "MIXED")
            {
                var number = values[at++];
                type = Array.Find(Types, known => known.Number == number) is { Names: not null } found ? found : throw Unknown($"{number}");
                nodes = type.Nodes > 0 ? type.Nodes : at < values.Length ? values[at++] : 0;
            }

            yield return nodes >= 1 && nodes <= values.Length - at ? (type.Vtk, new(values, at, (int)nodes)) : throw Damaged();
            at += (int)nodes;
        }
    }
}
