"""Non-linear problems in one dimension, by Gauss-Newton on fluxes and numbers: a reference for accuracy, and a peer for speed.

Derivatives are finite differences, marched together. Arrays have a row for each node and a column for each perturbation.

Usage: nonlinear.py READINGS.csv, which solves tests/nonlinear/quench and writes h and its deviation to transfer.csv.
"""
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from time import perf_counter

import numpy as np
import scipy.linalg as la
from scipy.optimize import OptimizeResult, minimize

from unknowns import Array, matern

Numbers = Mapping[str, Array]
Output = Callable[[Array, Array, Numbers], Array]


@dataclass
class Rod:
    """Functions take `p`, the uncertain numbers by name. A contact is a face of no width, whose conductance `contact` gives."""

    x: Array
    conductivity: Callable[[Array, Numbers], Array]  # (u, p), at the faces
    capacity: Callable[[Array, Numbers], Array]  # (u, p), at the faces
    initial: float
    inflow: dict[int, Callable[[Array, float, Numbers], Array]] = field(default_factory=dict)  # node -> (u, t, p), for what is known
    unknown: tuple[int, ...] = ()  # nodes whose inflow is unknown
    power: int = 0  # 1 for a cylinder, 2 for a sphere
    contact: Callable[[Numbers], Array] | None = None

    def march(self, levels: Array, fluxes: Array, p: Numbers, substeps: int) -> Array:
        """u at the levels, by finite volumes and the implicit midpoint rule."""
        x, m = self.x[:, None], self.power
        middle, width = (x[1:] + x[:-1]) / 2, np.diff(x, axis=0)
        lower, upper = (middle ** (m + 1) - x[:-1] ** (m + 1)) / (m + 1), (x[1:] ** (m + 1) - middle ** (m + 1)) / (m + 1)
        u: Array = np.full((len(x), fluxes.shape[2]), float(self.initial))
        states, dt, zero = [u], levels[1] / substeps, 0 * u[:1]
        across = self.contact(p) if self.contact else zero
        for level in range(len(levels) - 1):
            for share in (np.arange(substeps) + 0.5) / substeps:
                half = u
                for _ in range(3):
                    face = (half[1:] + half[:-1]) / 2
                    link = middle**m * np.where(width > 0, self.conductivity(face, p) / np.maximum(width, 1e-30), across) + 0 * face
                    c = self.capacity(face, p) + 0 * face
                    store = (np.r_[c * lower, zero] + np.r_[zero, c * upper]) * 2 / dt
                    load, diagonal = store * u, store + np.r_[link, zero] + np.r_[zero, link]
                    for node, known in self.inflow.items():
                        load[node] += x[node] ** m * known(half[node], levels[level] + share * levels[1], p)
                    for node, flux in zip(self.unknown, fluxes):
                        load[node] += x[node] ** m * ((1 - share) * flux[level] + share * flux[level + 1])
                    for i in range(1, len(x)):
                        ratio = link[i - 1] / diagonal[i - 1]
                        diagonal[i] -= ratio * link[i - 1]
                        load[i] += ratio * load[i - 1]
                    half = load / diagonal
                    for i in range(len(x) - 2, -1, -1):
                        half[i] += link[i] * half[i + 1] / diagonal[i]
                u = 2 * half - u
            states.append(u)
        return np.array(states)


def invert(
    rod: Rod, levels: Array, readings: Array, sigma: float, seen: Output, asked: Output,
    numbers: Mapping[str, tuple[float, float]], scale: float = 1e4, substeps: int = 4,
) -> tuple[Array, Array]:
    """`numbers` maps a name to its prior mean and deviation. `seen` and `asked` take the states, the fluxes and the numbers.

    Returns the values and deviations of what is asked.
    """
    n, count = len(levels), len(rod.unknown)
    centre, spread = (np.array([v[k] for v in numbers.values()]) for k in (0, 1))
    z0 = np.r_[np.zeros(count * n), centre]
    z, steps, lag = z0, np.r_[np.full(count * n, scale * 1e-4), abs(centre) * 1e-5], np.abs(levels[:, None] - levels)
    logs = np.r_[np.tile(np.log([scale, levels[-1] / 10]), count), np.log(sigma)]
    sizes = [(np.log(scale) - 9, np.log(scale) + 5), (np.log(levels[1]), np.log(levels[-1] / 2))] * count
    constants = la.block_diag(*[np.ones((n, 1))] * count, np.zeros((len(numbers), 0)))
    for _ in range(25):
        batch = z[:, None] + np.c_[0 * z, np.diag(steps)]
        fluxes, p = batch[:count * n].reshape(count, n, len(z) + 1), dict(zip(numbers, batch[count * n:]))
        states = rod.march(levels, fluxes, p, substeps)
        f, a = seen(states, fluxes, p), asked(states, fluxes, p)
        G, P = (f[:, 1:] - f[:, :1]) / steps, (a[:, 1:] - a[:, :1]) / steps
        y = readings - f[:, 0] + G @ (z - z0)

        def condition(at: Array) -> tuple[Array, Array, Array, Array, Array]:
            """The prior; the factor of the readings' covariance; the constants' response, whitened; their values; what they leave."""
            prior = la.block_diag(*[np.exp(2 * at[2 * k]) * matern(lag, np.exp(at[2 * k + 1])) for k in range(count)], np.diag(spread**2))
            L = la.cholesky(G @ prior @ G.T + np.exp(2 * at[-1]) * np.eye(len(y)), lower=True)
            X = la.solve_triangular(L, G @ constants, lower=True) if count else np.zeros((len(y), 0))
            w = la.solve_triangular(L, y, lower=True)
            level = np.linalg.solve(X.T @ X, X.T @ w)
            return prior, L, X, level, w - X @ level

        def surprise(at: Array) -> float:
            _, L, X, _, rest = condition(at)
            return float(rest @ rest / 2 + np.log(L.diagonal()).sum() + np.linalg.slogdet(X.T @ X)[1] / 2)

        def search(rise: float) -> OptimizeResult:
            bounds = np.array([*sizes, (np.log(sigma), np.log(sigma) + rise)])
            start = np.clip(logs, bounds[:, 0], bounds[:, 1])
            return minimize(surprise, start, method="Nelder-Mead", bounds=bounds, options={"xatol": 0.02, "fatol": 0.02})

        stated, raised = search(0), search(7)
        logs = (raised if raised.fun < stated.fun - 5 else stated).x
        prior, L, X, level, rest = condition(logs)
        W = la.solve_triangular(L, G @ prior, lower=True)
        R = constants - W.T @ X
        step, covariance = z0 + constants @ level + W.T @ rest - z, prior - W.T @ W + R @ np.linalg.solve(X.T @ X, R.T)
        if (abs(step) / covariance.diagonal() ** 0.5).max() < 0.1:
            break
        z = z + step / max(1, 2 * abs(step[count * n:] / z[count * n:]).max(initial=0))
    return a[:, 0] + P @ step, ((P @ covariance) * P).sum(1).clip(0) ** 0.5


def quench(path: str) -> None:
    start = perf_counter()
    levels, readings = np.loadtxt(path, delimiter=",", skiprows=1).T
    rod = Rod(np.linspace(0, 0.00625, 49), lambda u, _: 14.5 + 0.016 * u, lambda u, _: 3.7e6 + 1700 * u, 850, unknown=(48,), power=1)
    h, sd = invert(rod, levels, readings, 0.3, lambda u, q, p: u[:, 0], lambda u, q, p: q[0] / (60 - u[:, -1]), {}, scale=5e5)
    print(f"solved in {perf_counter() - start:.3f} s")
    np.savetxt("transfer.csv", np.c_[h, sd], delimiter=",")


if __name__ == "__main__":
    quench(sys.argv[1])
