"""Saves the block again with meshio and with VTK's own writers, in each of their encodings."""
import meshio
from vtkmodules import vtkIOLegacy, vtkIOXML

block = meshio.read("block-22.msh")
meshio.write("block-meshio.vtu", block)
meshio.write("block-meshio-plain.vtu", block, compression=None)
meshio.write("block-meshio.vtk", block)
meshio.write("refused-lzma.vtu", block, compression="lzma")
meshio.write("block-meshio.inp", meshio.read("block-41.msh"))

reader = vtkIOXML.vtkXMLUnstructuredGridReader()
reader.SetFileName("block-meshio.vtu")
reader.Update()
grid = reader.GetOutput()
grid.GetPoints().GetData().GetRange(-1)  # Makes VTK write metadata, as ParaView does.


def save(writer, name, **settings):
    writer.SetInputData(grid)
    writer.SetFileName(name)
    for setting, value in settings.items():
        getattr(writer, "Set" + setting)(value)
    writer.Write()


xml, legacy = vtkIOXML.vtkXMLUnstructuredGridWriter, vtkIOLegacy.vtkUnstructuredGridWriter
save(xml(), "block-text.vtu", DataMode=0)
save(xml(), "block-appended.vtu", BlockSize=256)
save(xml(), "block-raw.vtu", EncodeAppendedData=0, HeaderType=64, ByteOrder=0, CompressorType=0)
save(legacy(), "block-text.vtk")
save(legacy(), "block-42-binary.vtk", FileType=2, FileVersion=42)
