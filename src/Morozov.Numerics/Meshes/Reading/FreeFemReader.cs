using Morozov.Numerics.Meshes.Reading.Cells;

namespace Morozov.Numerics.Meshes.Reading;

/// <summary>FreeFEM's format: three counts, then labelled vertices, cells and facets.</summary>
internal static class FreeFemReader
{
    public static MeshReading Read(MeshScanner scanner)
    {
        var draft = new MeshDraft(scanner, MeshFileFormat.Freefem);
        var (nodes, cells, facets) = (draft.Admit(scanner.Count("vertices")), scanner.Count("triangles"), scanner.Count("edges"));
        var dimension = 2;
        for (var node = 1; node <= nodes; node++)
        {
            var (x, y) = (scanner.Real("a vertex's x"), scanner.Real("a vertex's y"));
            if (node == 1 && scanner.WordsLeftOnLine() == 2)
                dimension = 3;
            draft.AddNode(node, x, y, dimension == 3 ? scanner.Real("a vertex's z") : 0);
            scanner.Real("a vertex's label");
        }

        void ReadElements(int count, int elementDimension)
        {
            var type = CellType.Of(elementDimension, elementDimension + 1);
            var readNode = () => scanner.Integer("an element's vertex number");
            for (var i = 0; i < count; i++)
            {
                var element = draft.ReadElement(type, readNode);
                draft.Groups[elementDimension].Add(scanner.Tag("an element's label"), element);
            }
        }

        ReadElements(cells, dimension);
        ReadElements(facets, dimension - 1);
        if (!scanner.AtEnd)
        {
            var extra = MeshScanner.Quote(scanner.Word("more"));
            throw scanner.Error($"{extra} follows the last element. Correct the counts in the first line, or save the mesh again.");
        }

        return draft.Build("Save a mesh or a mesh3 with savemesh.");
    }
}
