using Morozov.Numerics;
using Morozov.Numerics.Meshes;
using Morozov.Studies.Loading;

namespace Morozov.Studies.Tables;

/// <summary>A mesh on disk, outside any study.</summary>
public static class MeshFile
{
    public static SimplexMesh Load(string path)
    {
        try
        {
            return MeshReader.ReadSimplices(DiskFile.Read(path, MeshReader.MaxBytes), path);
        }
        catch (InputException error) when (error.File is null)
        {
            throw new InputException(error.Problem, path);
        }
    }
}
