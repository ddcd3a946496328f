"""Two laboratory records in the mixed formulation, by sparse LU through general.py: the peers of the benchmarks `tank` and `wall`.

    /usr/bin/python3 measured.py tank FOLDER
    /usr/bin/python3 measured.py wall FOLDER
"""
import multiprocessing
import os
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.sparse.linalg as sl
from numpy.typing import NDArray

import general

Array = NDArray[np.float64]


def sensor_responses(problem: general.Problem, epsilon: float) -> Array:
    """The solution for a unit reading at each sensor."""
    factor = problem.factor(epsilon)
    loads = np.zeros((factor.shape[0], problem.C.shape[0]), order="F")
    loads[: problem.mesh.n] = (problem.O @ problem.C).T.toarray()
    return factor.solve(loads)[: problem.mesh.n]


def tank(folder: str) -> None:
    """Leave-one-out for each frame, among four values of epsilon to a decade. All frames share a factorisation, one to each core."""
    electrodes, cage, readings, truth = (
        pd.read_csv(Path(folder, f"{name}.csv"), index_col=0).to_numpy()
        for name in ("electrodes", "cage", "tank-potentials", "cage-potentials")
    )
    mesh = general.read_gmsh(Path(folder, "tank.msh"))
    problem = general.Problem(general.Model(mesh, boundary={"tank": {"flux": 0}}), sensors=electrodes)
    best, solutions = np.full(len(readings), np.inf), np.zeros((len(readings), mesh.n))
    with multiprocessing.Pool(len(os.sched_getaffinity(0))) as pool:
        for responses in pool.imap_unordered(partial(sensor_responses, problem), 10 ** np.arange(-12, -1.9, 0.25)):
            hat = problem.C @ responses
            score = np.square((readings - readings @ hat.T) / (1 - np.diag(hat))).mean(1)
            better = score < best
            best[better], solutions[better] = score[better], readings[better] @ responses.T
    errors = np.linalg.norm(solutions @ mesh.at(cage).T - truth, axis=1) / np.linalg.norm(truth, axis=1)
    print(f"mean error {errors.mean():.4f}")


def wall(folder: str) -> None:
    """Morozov's epsilon by Brent's method, with a factorisation for each trial, and then the flux into the heated face."""
    log, levels = pd.read_csv(Path(folder, "DATA.csv")), np.linspace(0, 4833.887, 1201)
    times, readings = log["Time"].to_numpy(), log["Temperature"].to_numpy()
    cooled = {"transfer": 13.5, "ambient": np.interp(levels, times, log["T_amb"])}
    space, duration = general.interval(0.01, 20), (levels[-1], len(levels) - 1)
    model = general.Model(space, conductivity=13.5, capacity=3846500, boundary={"right": cooled}, time=duration)
    problem = general.Problem(model, sensors=[[0.00445]], sensor_times=times)
    epsilon, u = problem.morozov(readings, 0.03, problem.mean(readings))

    # The flux is the residual of the first node's equation, brought back to nodal values in time.
    clock, history = general.interval(*duration), u.reshape(len(levels), -1).T
    conducted = space.stiffness(model.conductivity)[0] @ history
    stored = space.mass(space.cells, model.capacity)[0] @ history
    flux = conducted[0] + sl.spsolve(clock.mass(clock.cells), clock.advection(np.ones((len(clock.cells), 1))) @ stored[0])
    print(f"epsilon {epsilon:.9e}; the flux is off by {abs(np.interp(times, levels, flux) - log['HeatFlux']).mean():.1f} on average")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["tank", data]:
            tank(data)
        case ["wall", data]:
            wall(data)
        case _:
            sys.exit(__doc__)
