"""Simulates the readings of the examples in studies/, on finer meshes than theirs and without the product.

Needs Gmsh, SciPy and meshio:  python3 tests/example-data.py [EXAMPLE ...]
"""
import csv
import pathlib
import subprocess
import sys
import tempfile

import numpy as np
import scipy.sparse.linalg as sl
from scipy.integrate import solve_ivp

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


def fine_mesh(name, size):
    """An example's solid, in metres."""
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/fine.msh"
        command = ["gmsh", "-3", STUDIES / name / f"{name}.geo", "-setnumber", "size", str(size), "-format", "msh22", "-o", path]
        subprocess.run(command, check=True, capture_output=True)
        read = general.read_gmsh(path)
    return general.Mesh(read.points / 1000, read.cells, read.regions, read.facets, read.boundaries)


def write_log(path, heading, *columns):
    np.savetxt(STUDIES / path, np.column_stack(columns), fmt="%.6g", delimiter=",", header=heading, comments="", encoding="utf-8")


def mould(random):
    """The flux rises along the cavity, and is scaled to each frame's total."""
    mesh = fine_mesh("mould", 3)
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


def quench(random):
    """Finite volumes round 101 radii."""
    radii, times = np.linspace(0, 0.00625, 101), np.arange(201) / 10
    middles = (radii[1:] + radii[:-1]) / 2
    volumes = np.diff(np.r_[0, middles, radii[-1]] ** 2) / 2
    table = np.loadtxt(STUDIES / "quench" / "conductivity.csv", delimiter=",", skiprows=1, encoding="utf-8").T

    def rate(_, u):
        inward = middles * np.interp((u[1:] + u[:-1]) / 2, *table) * np.diff(u) / radii[1]
        h = 350 + 3550 * np.exp(-(((u[-1] - 520) / 130) ** 2))
        return np.diff(np.r_[0, inward, radii[-1] * h * (50 - u[-1])]) / volumes / (3.75e6 + 1650 * u)

    u = solve_ivp(rate, (0, times[-1]), np.full(len(radii), 850.0), "BDF", times, rtol=1e-8).y
    write_log("quench/logger.csv", "time (s),core (°C)", times, (u[0] + random.normal(0, 0.2, len(times))).round(1))


def joint(random):
    """Finite volumes of 0.1 mm, with the heater linear between the logger's rows."""
    width, times = 1e-4, np.arange(121) * 2.0
    centres = (np.arange(200) + 0.5) * width
    resistance, capacity = width / 2 / np.where(centres < 0.008, 45, 167), np.where(centres < 0.008, 3.7e6, 2.42e6)
    links = 1 / (resistance[1:] + resistance[:-1] + (np.arange(199) == 79) / 4000)
    heater = np.interp(times, [0, 10, 14, 130, 134], [0, 0, 4e4, 4e4, 0])

    def rate(t, u):
        onward = np.r_[np.interp(t, times, heater), -links * np.diff(u), (u[-1] - 18) / (resistance[-1] + 1 / 1200)]
        return -np.diff(onward) / width / capacity

    u = solve_ivp(rate, (0, times[-1]), np.full(len(centres), 18.0), "BDF", times, rtol=1e-8, max_step=1).y
    readings = np.array([np.interp([0.006, 0.011], centres, state) for state in u.T]) + random.normal(0, 0.03, (len(times), 2))
    write_log("joint/logger.csv", "time,hot,cold,heater", times, readings.round(2), heater)


def chip(random):
    """Crank and Nicolson's steps of 2.5 ms. A task moves from one core to the other, and the graphics draw in bursts."""
    mesh, step, blocks = fine_mesh("chip", 0.2), 0.0025, ("core1", "core2", "graphics", "memory")

    def watts(t):
        started, moved = (0.5 + 0.5 * np.tanh((t - at) / 0.08) for at in (0.3, 1.1))
        return np.array([1 + 7 * (started - moved), 1 + 7 * moved, 2 + 9 * np.sin(np.pi * t / 0.9) ** 2, 1 + 1.5 * started])

    loads = np.array([mesh.mass(mesh.cells[mesh.regions[name]]) @ np.ones(mesh.n) for name in blocks])
    storage = mesh.mass(mesh.cells, 1.68e6) / step
    form = (mesh.stiffness(125.0) + 15000 * mesh.mass(mesh.facets[mesh.boundaries["lid"]])) / 2
    diodes = mesh.at(np.loadtxt(STUDIES / "chip" / "diodes.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3)) / 1000)
    solver, rise, rows = sl.splu((storage + form).tocsc()), np.zeros(mesh.n), []
    for k in range(801):
        if k % 10 == 0:
            rows.append([k * step, *(40 + diodes @ rise + random.normal(0, 0.1, 6)).round(2), *watts(k * step).round(3)])
        rise = solver.solve((storage - form) @ rise + (watts((k + 0.5) * step) / loads.sum(1)) @ loads)
    write_log("chip/log.csv", "time,D1,D2,D3,D4,D5,D6," + ",".join(f"true_{name}" for name in blocks), rows)


for seed, make in enumerate((tutorial, wall, mould, quench, joint, chip)):
    if make.__name__ in (sys.argv[1:] or [make.__name__]):
        make(np.random.default_rng(seed))
