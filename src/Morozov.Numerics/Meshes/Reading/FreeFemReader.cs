namespace Morozov.Numerics.Meshes.Reading;

/// <summary>FreeFEM's 2D format: three counts, then labelled vertices, triangles and edges.</summary>
internal static class FreeFemReader
{
    public static TriangleMesh Read(MeshScanner scanner)
    {
        var draft = new MeshDraft(scanner);
        var (nodes, triangles, edges) = (draft.Admit(scanner.Count("vertices")), scanner.Count("triangles"), scanner.Count("edges"));
        for (var node = 1; node <= nodes; node++)
        {
            draft.AddNode(node, scanner.Real("a vertex's x"), scanner.Real("a vertex's y"), 0);
            scanner.Real("a vertex's label");
            if (node == 1 && scanner.WordsLeftOnLine() == 1)
                throw scanner.Error("the vertices have three coordinates: this is a 3D mesh. Only 2D meshes of triangles are supported.");
        }

        for (var i = 0; i < triangles; i++)
        {
            const string Corner = "a triangle's vertex number";
            var triangle = draft.AddTriangle(scanner.Integer(Corner), scanner.Integer(Corner), scanner.Integer(Corner));
            draft.Regions.Add(scanner.Tag("a triangle's region"), triangle);
        }

        for (var i = 0; i < edges; i++)
        {
            var edge = draft.AddEdge(scanner.Integer("an edge's vertex number"), scanner.Integer("an edge's vertex number"));
            draft.Boundaries.Add(scanner.Tag("an edge's label"), edge);
        }

        if (!scanner.AtEnd)
        {
            var extra = MeshScanner.Quote(scanner.Word("more"));
            throw scanner.Error($"{extra} follows the last edge. Correct the counts in the first line, or save the mesh again.");
        }

        return draft.Build("Save a 2D mesh with savemesh.");
    }
}
