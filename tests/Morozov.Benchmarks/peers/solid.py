"""The die of block.geo, with twelve thermocouples over 200 steps: the peer of the benchmark `solid`.

    /usr/bin/python3 solid.py simulate MESH      writes sensors.csv, logger.csv and truth.csv
    /usr/bin/python3 solid.py solve MESH         reads logger.csv, and writes heating.csv
"""
import sys

import numpy as np
import scipy.sparse.linalg as sl

import general
from unknowns import Array, report_heating

END, STEPS, START, SIGMA = 600.0, 200, 300.0, 0.1
CONDUCTIVITY, CAPACITY, TRANSFER = 45.0, 3.8e6, 2000.0
LEVELS = np.linspace(0, END, STEPS + 1)


def thermocouples() -> Array:
    """A spiral around the bore, 8 to 19 mm from its wall."""
    k = np.arange(12)
    radius = 0.030 + 0.001 * (5 * k % 12)
    return np.c_[0.14 + radius * np.cos(2.4 * k), 0.05 + radius * np.sin(2.4 * k), 0.008 + 0.004 * k].round(5)


def simulate(path: str) -> None:
    """Crank-Nicolson, under a flux that rises toward the lid."""
    mesh, places, half = general.read_gmsh(path), thermocouples(), END / STEPS / 2
    bore, lid = (mesh.mass(mesh.facets[mesh.boundaries[name]]) for name in ("bore", "lid"))
    loss, storage, at = mesh.stiffness(CONDUCTIVITY) + TRANSFER * lid, mesh.mass(mesh.cells, CAPACITY), mesh.at(places)
    loads = [bore @ (6e4 * np.sin(t / 120) ** 2 * (0.6 + 15 * mesh.points[:, 2])) for t in LEVELS]
    factor = sl.splu((storage + half * loss).tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})
    rise, readings = np.zeros(mesh.n), []
    for before, after in zip(loads, loads[1:]):
        rise = factor.solve(storage @ rise + half * (before + after - loss @ rise))
        readings.append(START + at @ rise)

    names = [f"s{k + 1}" for k in range(len(places))]
    noisy = np.random.default_rng(1).normal(readings, SIGMA).round(3)
    np.savetxt("logger.csv", np.c_[LEVELS[1:], noisy], "%.10g", ",", header=",".join(["time", *names]), comments="")
    np.savetxt("sensors.csv", np.c_[names, places], "%s", ",", header="name,x,y,z", comments="")
    np.savetxt("truth.csv", np.sum(loads, 1))


def solve(path: str) -> None:
    def build() -> general.Model:
        known = {"sides": {"flux": 0}, "lid": {"transfer": TRANSFER, "ambient": START}}
        return general.Model(
            general.read_gmsh(path), conductivity=CONDUCTIVITY, capacity=CAPACITY, boundary=known, time=(END, STEPS), initial=START
        )

    report_heating(build, "bore", thermocouples(), LEVELS[1:], np.loadtxt("logger.csv", delimiter=",", skiprows=1)[:, 1:], SIGMA)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["simulate", part]:
            simulate(part)
        case ["solve", part]:
            solve(part)
        case _:
            sys.exit(__doc__)
