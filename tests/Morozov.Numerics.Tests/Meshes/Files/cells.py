"""Saves every shape of cell, of each order, in the formats that can hold it. A file is NAME-NODES, by the nodes of its hexahedra."""
import os
import subprocess

import h5py
import meshio
import netCDF4
import numpy
from med import medenum, medfamily, medfile, medmesh

ORDERS = {8: ["-order", "1"], 20: ["-order", "2", "-string", "Mesh.SecondOrderIncomplete = 1;"], 27: ["-order", "2"]}

# For Gmsh's types: MED's, and the place in Gmsh's list of each of its nodes. MED's solids run the other way round.
MED_TYPES = {
    2: (203, [0, 1, 2]), 9: (206, range(6)), 3: (204, range(4)), 16: (208, range(8)), 10: (209, range(9)),
    4: (304, [0, 2, 1, 3]), 11: (310, [0, 2, 1, 3, 6, 5, 4, 7, 8, 9]),
    7: (305, [0, 3, 2, 1, 4]), 19: (313, [0, 3, 2, 1, 4, 6, 10, 8, 5, 7, 12, 11, 9]),
    6: (306, [0, 2, 1, 3, 5, 4]), 18: (315, [0, 2, 1, 3, 5, 4, 7, 9, 6, 13, 14, 12, 8, 11, 10]),
    13: (318, [0, 2, 1, 3, 5, 4, 7, 9, 6, 13, 14, 12, 8, 11, 10, 16, 17, 15]),
    5: (308, [0, 3, 2, 1, 4, 7, 6, 5]), 17: (320, [0, 3, 2, 1, 4, 7, 6, 5, 9, 13, 11, 8, 17, 19, 18, 16, 10, 15, 14, 12]),
    12: (327, [0, 3, 2, 1, 4, 7, 6, 5, 9, 13, 11, 8, 17, 19, 18, 16, 10, 15, 14, 12, 20, 22, 24, 23, 21, 25, 26]),
}


def gmsh(*arguments):
    subprocess.run(["gmsh", "-v", "1", *arguments], check=True)


def section(text, name):
    return [line.split() for line in text.split(f"${name}\n")[1].split("$End")[0].splitlines()[1:]]


def save_med(source, name):
    with open(source) as file:
        text = file.read()
    nodes, elements = section(text, "Nodes"), [list(map(int, row)) for row in section(text, "Elements")]
    if os.path.exists(name):
        os.remove(name)
    med = medfile.MEDfileOpen(name, medenum.MED_ACC_CREAT)
    axes = "".join(axis.ljust(16) for axis in "xyz")
    medmesh.MEDmeshCr(
        med, "Mesh_1", 3, 3, medenum.MED_UNSTRUCTURED_MESH, "", "", medenum.MED_SORT_DTIT, medenum.MED_CARTESIAN, axes, "m".ljust(16) * 3)
    places = medfile.MEDFLOAT([float(value) for row in nodes for value in row[1:]])
    medmesh.MEDmeshNodeCoordinateWr(med, "Mesh_1", -1, -1, 0.0, medenum.MED_FULL_INTERLACE, len(nodes), places)
    index = {int(row[0]): i + 1 for i, row in enumerate(nodes)}
    for kind in {row[1] for row in elements}:
        (med_type, order), rows = MED_TYPES[kind], [row for row in elements if row[1] == kind]
        corners = medfile.MEDINT([index[row[5 + i]] for row in rows for i in order])
        medmesh.MEDmeshElementConnectivityWr(
            med, "Mesh_1", -1, -1, 0.0, medenum.MED_CELL, med_type, medenum.MED_NODAL, medenum.MED_FULL_INTERLACE, len(rows), corners)
        families = medfile.MEDINT([-row[3] for row in rows])
        medmesh.MEDmeshEntityFamilyNumberWr(med, "Mesh_1", -1, -1, medenum.MED_CELL, med_type, len(rows), families)
    medfamily.MEDfamilyCr(med, "Mesh_1", "FAMILLE_ZERO", 0, 0, medfile.MEDCHAR(""))
    for dimension, number, group in section(text, "PhysicalNames"):
        groups = [group.strip('"')] + (["whole"] if dimension == "3" else [])
        names = medfile.MEDCHAR("".join(name.ljust(80) for name in groups))
        medfamily.MEDfamilyCr(med, "Mesh_1", f"FAM_-{number}", -int(number), len(groups), names)
    medfile.MEDfileClose(med)


def bend(name):
    """Makes a shell, 0.01 thick and far more curved than that, in which only the format tells which middle node is which."""
    with open(name) as file:
        text = file.read()
    for row in section(text, "Nodes"):
        x, y, z = map(float, row[1:])
        text = text.replace("\n" + " ".join(row) + "\n", f"\n{row[0]} {x} {y} {z / 1000 + (x * x + y * y) / 100}\n", 1)
    with open(name, "w") as file:
        file.write(text)


for count, order in ORDERS.items():
    gmsh("-3", "mixed.geo", *order, "-format", "msh22", "-o", f"mixed-{count}.msh")
    gmsh(f"mixed-{count}.msh", "-save", "-o", f"mixed-{count}.vtk")
    shell = f"shell-{count}"
    gmsh("-3", "mixed.geo", *order, "-setnumber", "tip", "0", "-format", "msh22", "-o", f"{shell}.msh")
    bend(f"{shell}.msh")
    for extension in ["inp", "unv", "vtk"]:
        gmsh(f"{shell}.msh", "-save", "-o", f"{shell}.{extension}")
    gmsh("-3", "hex-layers.geo", *order, "-string", "Mesh.SaveElementTagType = 2;", "-o", f"hex-layers-{count}.mesh")
for name in ["mixed-8", "mixed-20", "shell-20", "shell-27"]:
    save_med(f"{name}.msh", f"{name}.med")
for extension in ["inp", "unv", "mesh"]:
    gmsh("mixed-8.msh", "-save", "-o", f"refused-pyramids.{extension}")

mixed = meshio.read("mixed-8.msh")
meshio.write("mixed-8.vtu", mixed)
meshio.write("mixed-8.mesh", mixed)
meshio.write("mixed-8.xdmf", mixed)
meshio.write("mixed-8-text.xdmf", mixed, data_format="XML")
meshio.write("hex-layers-meshio.inp", meshio.read("hex-layers.msh"))

# As FEniCSx writes a mesh with its tags.
block = meshio.read("block-22.msh")
with h5py.File("block-fenics.h5", "w") as file:
    file["Mesh/mesh/geometry"] = block.points
    file["Mesh/mesh/topology"] = block.cells_dict["tetra"]
    for name, kind in [("cell_tags", "tetra"), ("facet_tags", "triangle")]:
        file[f"MeshTags/{name}/topology"] = block.cells_dict[kind][::-1]
        file[f"MeshTags/{name}/Values"] = block.cell_data_dict["gmsh:physical"][kind][::-1, None].astype("i4")

    def item(path, kind=""):
        return f'<DataItem Dimensions="{" ".join(map(str, file[path].shape))}" {kind} Format="HDF">block-fenics.h5:/{path}</DataItem>'

    def topology(path, kind):
        return f'<Topology TopologyType="{kind}">{item(path + "/topology", "NumberType=%r" % "Int")}</Topology>'

    grids = [f'<Grid Name="mesh">{topology("Mesh/mesh", "Tetrahedron")}\n<Geometry>{item("Mesh/mesh/geometry")}</Geometry></Grid>'] + [
        f'<Grid Name="{name}"><xi:include xpointer="xpointer(/Xdmf/Domain/Grid/Geometry)"/>\n{topology(f"MeshTags/{name}", kind)}\n'
        f'<Attribute Name="{name}" AttributeType="Scalar" Center="Cell">{item(f"MeshTags/{name}/Values")}</Attribute></Grid>'
        for name, kind in [("cell_tags", "Tetrahedron"), ("facet_tags", "Triangle")]]
with open("block-fenics.xdmf", "w") as file:
    file.write('<?xml version="1.0"?>\n<!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" []>\n')
    file.write('<Xdmf Version="3.0" xmlns:xi="https://www.w3.org/2001/XInclude"><Domain>\n' + "\n".join(grids) + "\n</Domain></Xdmf>\n")

# Two cubes of Exodus, blocks 10 and 20, with the side set 7 on the far end.
for name, form in [("refused-cubes.exo", "NETCDF3_64BIT_OFFSET"), ("refused-cubes-hdf.exo", "NETCDF4")]:
    with netCDF4.Dataset(name, "w", format=form) as file:
        file.setncatts({"version": numpy.float32(5.1), "api_version": numpy.float32(5.1), "title": "cubes"})
        file.setncatts({"floating_point_word_size": numpy.int32(8), "file_size": numpy.int32(1)})
        sizes = {"len_string": 33, "len_line": 81, "four": 4, "time_step": None, "num_dim": 3, "num_nodes": 12, "num_elem": 2}
        sizes |= {"num_el_blk": 2, "num_el_in_blk1": 1, "num_nod_per_el1": 8, "num_el_in_blk2": 1, "num_nod_per_el2": 8}
        for dimension, size in (sizes | {"num_side_sets": 1, "num_side_ss1": 1}).items():
            file.createDimension(dimension, size)

        def variable(name, kind, dimensions, values, **attributes):
            file.createVariable(name, kind, dimensions).setncatts(attributes)
            file[name][:] = values

        file.createVariable("time_whole", "f8", "time_step")
        for axis, values in zip("xyz", zip(*[(x, y, z) for x in range(3) for y, z in [(0, 0), (1, 0), (1, 1), (0, 1)]])):
            variable(f"coord{axis}", "f8", "num_nodes", values)
        for kind, dimension, numbers in [("eb", "num_el_blk", [10, 20]), ("ss", "num_side_sets", [7])]:
            variable(f"{kind}_status", "i4", dimension, 1)
            variable(f"{kind}_prop1", "i4", dimension, numbers)
            file[f"{kind}_prop1"].setncattr("name", "ID")
        for i in [1, 2]:
            variable(f"connect{i}", "i4", (f"num_el_in_blk{i}", f"num_nod_per_el{i}"), [range(4 * i - 3, 4 * i + 5)], elem_type="HEX8")
        variable("elem_ss1", "i4", "num_side_ss1", [2])
        variable("side_ss1", "i4", "num_side_ss1", [6])

# Arrays that are elsewhere, or nowhere. A test puts the path of a file of its own in place of the long name.
ELSEWHERE = "/" + "x" * 150
for name, version in [("refused-links.h5", "earliest"), ("refused-links-latest.h5", "latest")]:
    with h5py.File(name, "w", libver=version) as file:
        file["loop"] = h5py.SoftLink("/loop")
        file.create_dataset("huge", shape=(1 << 40,), dtype="f8", chunks=(16,))
        if version == "latest":
            file["link"] = h5py.ExternalLink(ELSEWHERE, "/Mesh/mesh/geometry")
        else:
            file["big-endian"] = numpy.arange(3, dtype=">i4")
            file.create_dataset("stored", shape=(9,), dtype="u1", external=[(ELSEWHERE, 0, 9)])
