"""Prints what VTK's own reader makes of steady.vtu, series.vtu and the grids of steps.pvd in the current folder."""
import json
import math
from xml.etree import ElementTree

from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def values(array):
    return [array.GetValue(i) for i in range(array.GetNumberOfValues())] if array else []


def describe(name, times=()):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(name)
    integrator = vtkIntegrateAttributes()
    integrator.SetInputConnection(reader.GetOutputPort())
    integrator.Update()
    grid, sums = reader.GetOutput(), integrator.GetOutput()
    arrays = [data.GetArray(i) for data in (sums.GetPointData(), sums.GetCellData()) for i in range(data.GetNumberOfArrays())]
    played = reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS()) or ()
    return {
        "integrals": {array.GetName(): array.GetValue(0) for array in arrays if not math.isnan(array.GetValue(0))},
        "missing": sum(map(math.isnan, values(grid.GetPointData().GetArray("data")))),
        "fitted": values(grid.GetFieldData().GetArray("sensor_fitted")),
        "times": [*times, *played, *values(grid.GetFieldData().GetArray("times"))],
    }


# A collection is ParaView's format, for which VTK has no reader.
steps = [describe(step.get("file"), [float(step.get("timestep"))]) for step in ElementTree.parse("steps.pvd").iter("DataSet")]
print(json.dumps({"steady": describe("steady.vtu"), "series": describe("series.vtu"), "steps": steps}))
