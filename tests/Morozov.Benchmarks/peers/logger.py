"""Simulates a logger's record of twelve thermocouples in the die of block.geo, whose bore is heated in two pulses.

    /usr/bin/python3 logger.py MESH STEPS      writes sensors.csv and logger.csv

Crank-Nicolson at half the study's time step, so that the readings do not fit the study's own discretisation exactly.
"""
import sys

import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg as sl
from numpy.typing import NDArray

import general

Array = NDArray[np.float64]

END, START, SIGMA = 600.0, 300.0, 0.05
CONDUCTIVITY, CAPACITY, TRANSFER = 45.0, 3.8e6, 50.0


def inflow(time: float, points: Array) -> Array:
    """In W/m², stronger toward the lid and on one side of the bore."""
    return 4e4 * np.sin(2 * np.pi * time / END) ** 2 * (0.7 + 10 * points[:, 2]) * (1 + 10 * (points[:, 1] - 0.05))


def thermocouples() -> Array:
    """A spiral around the bore, 8 to 19 mm from its wall."""
    k = np.arange(12)
    radius, angle = 0.030 + 0.001 * (5 * k % 12), 2.4 * k
    return np.c_[0.14 + radius * np.cos(angle), 0.05 + radius * np.sin(angle), 0.008 + 0.004 * k]


def main(path: str, steps: int) -> None:
    mesh, places, dt = general.read_gmsh(path), thermocouples(), END / (2 * steps)
    lid, bore = (mesh.mass(mesh.facets[mesh.boundaries[name]]) for name in ("lid", "bore"))
    storage, loss = mesh.mass(mesh.cells, CAPACITY / dt), mesh.stiffness(CONDUCTIVITY) + TRANSFER * lid
    implicit, explicit, at = storage + loss / 2, storage - loss / 2, mesh.at(places)
    jacobi, rise, readings = sp.diags(1 / implicit.diagonal()), np.zeros(mesh.n), []
    for step in range(2 * steps):
        rise, failed = sl.cg(implicit, explicit @ rise + bore @ inflow((step + 0.5) * dt, mesh.points), rise, M=jacobi, atol=0)
        if failed:
            sys.exit(f"Step {step} did not converge.")
        readings.append(START + at @ rise)

    names = [f"tc{k + 1}" for k in range(len(places))]
    noisy = np.random.default_rng(1).normal(readings[1::2], SIGMA)
    np.savetxt("logger.csv", np.c_[np.linspace(0, END, steps + 1)[1:], noisy], "%.4f", ",", header=",".join(["time", *names]), comments="")
    np.savetxt("sensors.csv", np.c_[names, places.round(6)], "%s", ",", header="name,x,y,z", comments="")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
