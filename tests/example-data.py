"""Simulates the readings of the examples in studies/, on finer meshes than theirs and without the product.

Needs Gmsh, SciPy and meshio:  python3 tests/example-data.py
"""
import csv
import pathlib
import subprocess
import sys
import tempfile

import numpy as np
import scipy.sparse.linalg as sl

HERE = pathlib.Path(__file__).resolve().parent
STUDIES = HERE.parent / "studies"
sys.path.insert(0, str(HERE / "Morozov.Benchmarks" / "peers"))
import general  # noqa: E402


def tutorial(random):
    """A grid over the window, as a spreadsheet with decimal commas saves it."""
    lines = ["Thermal camera (simulated)", "", "X (mm);Y (mm);Value (K)"]
    for y in range(10, 91, 5):
        for x in range(10, 121, 5):
            value = 293.15 - 10 * np.log(np.hypot(x - 155, y - 50) / 200) + random.normal(0, 0.05)
            lines.append(f"{x};{y};{value:.2f}".replace(".", ","))
    (STUDIES / "tutorial" / "camera.csv").write_bytes(("\r\n".join(lines) + "\r\n").encode("utf-8-sig"))


def wall(random):
    """Backward Euler in steps of 10 ms, on 240 cells."""
    mesh, step = general.interval(0.012, 240), 0.01
    storage, form = mesh.mass(mesh.cells, 3.9e6) / step, mesh.stiffness(16.0).tolil()
    form[-1, -1] += 40
    solver, sensor, u = sl.splu((storage + form).tocsc()), mesh.at([[0.004]]), np.full(mesh.n, 293.0)
    rows = ["time,steel,air,torch"]
    for k in range(30001):
        t = k * step
        torch, air = 3e4 * np.exp(-(((t - 70) / 25) ** 2)) + 1.5e4 * np.exp(-(((t - 190) / 35) ** 2)), 293 + 2 * np.sin(t / 80)
        if k > 0:
            load = storage @ u
            load[0] += torch
            load[-1] += 40 * air
            u = solver.solve(load)
        if k % 100 == 0:
            rows.append(f"{t:.0f},{(sensor @ u)[0] + random.normal(0, 0.05):.2f},{air:.2f},{torch:.0f}")
    (STUDIES / "wall" / "logger.csv").write_text("\n".join(rows) + "\n")


def mould(random):
    """The flux rises along the cavity, and is scaled to each frame's total."""
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/fine.msh"
        command = ["gmsh", "-3", STUDIES / "mould" / "mould.geo", "-setnumber", "size", "3", "-format", "msh22", "-o", path]
        subprocess.run(command, check=True, capture_output=True)
        read = general.read_gmsh(path)
    mesh = general.Mesh(read.points / 1000, read.cells, read.regions, read.facets, read.boundaries)
    channel, cavity = (mesh.mass(mesh.facets[mesh.boundaries[name]]) for name in ("channel", "cavity"))
    inflow = cavity @ (1 + 10 * (mesh.points[:, 0] - 0.06))
    rise = sl.spsolve((mesh.stiffness(45.0) + 4000 * channel).tocsc(), inflow / inflow.sum())
    sensors = list(csv.DictReader((STUDIES / "mould" / "thermocouples.csv").open()))
    at_sensors = mesh.at([[float(sensor[axis]) / 1000 for axis in "xyz"] for sensor in sensors]) @ rise
    rows = [",".join(["frame"] + [sensor["name"] for sensor in sensors])]
    for frame, watts in (("cool", 400), ("usual", 500), ("hot", 600)):
        rows.append(",".join([frame] + [f"{293 + watts * value + random.normal(0, 0.2):.1f}" for value in at_sensors]))
        print(f"{frame}: the cavity reaches {293 + watts * rise.max():.1f} K")
    (STUDIES / "mould" / "readings.csv").write_text("\n".join(rows) + "\n")


for seed, make in enumerate((tutorial, wall, mould)):
    make(np.random.default_rng(seed))
