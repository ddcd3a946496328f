"""The unknown inputs of docs/inputs.md in SciPy, for linear equations without flow: a reference for values, and a peer for speed.

Time is integrated exactly, mode by mode. A large mesh is first projected on a rational Krylov space of its sensors.
Every response is held as a sum of products, sum_p space[p] (x) time[p].
"""
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from time import perf_counter

import numpy as np
import scipy.linalg as la
import scipy.sparse.linalg as sl
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

import general

Array = NDArray[np.float64]
Products = tuple[Array, Array]

# From rows that act on u, and times: the known part of what they read, and their response to each unknown.
Responder = Callable[[Array, Array], tuple[Array, list[Products]]]


@dataclass
class Unknown:
    kind: str  # flux, source, value (steady only here) or initial
    where: str | None = None
    sd: float | None = None
    length: float | None = None  # infinite for `uniform`
    duration: float | None = None  # infinite for `constant`


def matern(distance: Array, scale: float) -> Array:
    r = 3**0.5 * distance / scale
    return (1 + r) * np.exp(-r)


def paired(left: Array, kernel: Array, right: Array) -> Array:
    """left[p] kernel right[q]ᵀ, with a row for each p and q."""
    product = left.reshape(-1, left.shape[2]) @ kernel @ right.reshape(-1, right.shape[2]).T
    blocks = product.reshape(len(left), left.shape[1], len(right), right.shape[1]).transpose(0, 2, 1, 3)
    return blocks.reshape(len(left) * len(right), left.shape[1] * right.shape[1])


def constants(terms: list[Products]) -> Array:
    """The response to a constant 1 of each unknown, as columns."""
    return np.stack([(space.sum(2).T @ time.sum(2)).ravel() for space, time in terms], 1)


class Problem:
    """`probes` are rows that act on u, or the number of an unknown, for its integral over its place."""

    def __init__(
        self, model: general.Model, unknowns: list[Unknown], sensors: Array, probes: Sequence[int | Array], times: Array | None = None
    ) -> None:
        mesh = self.mesh = model.mesh
        self.model, self.unknowns, self.times = model, unknowns, np.zeros(1) if times is None else np.asarray(times, float)
        self.levels = np.linspace(0, model.time[0], model.time[1] + 1) if model.time else np.zeros(1)
        self.A = mesh.stiffness(mesh.by_cell(model.conductivity)) + mesh.mass(mesh.cells, mesh.by_cell(model.reaction))
        self.M = mesh.mass(mesh.cells, mesh.by_cell(model.capacity))
        self.loads = [(mesh.mass(mesh.cells, mesh.by_cell(model.source)) @ np.ones(mesh.n), 1.0)]
        for name, condition in model.boundary.items():
            trace, transfer = mesh.mass(mesh.facets[mesh.boundaries[name]]), condition.get("transfer", 0)
            self.A = self.A + transfer * trace
            self.loads.append((trace @ np.ones(mesh.n), condition.get("flux", 0) + transfer * condition.get("ambient", 0)))
        places = [
            mesh.cells if u.kind == "initial"
            else mesh.cells[mesh.regions[u.where]] if u.kind == "source"
            else mesh.facets[mesh.boundaries[u.where]]
            for u in unknowns
        ]
        self.nodes = [np.unique(place) for place in places]
        self.inputs = [
            (self.M if u.kind == "initial" else mesh.mass(place))[:, nodes] for u, place, nodes in zip(unknowns, places, self.nodes)
        ]
        self.distances = [cdist(mesh.points[nodes], mesh.points[nodes]) for nodes in self.nodes]

        rows = [mesh.at(sensors).toarray(), np.array([np.zeros(mesh.n) if isinstance(p, int) else p for p in probes])]
        respond = self.in_time(np.vstack(rows)) if model.time else self.steady()
        (self.known, self.seen), (self.known_probes, self.asked) = respond(rows[0], self.times), respond(rows[1], self.levels)
        for k, (space, time) in enumerate(self.asked):
            if k in [p for p in probes if isinstance(p, int)]:
                total = np.outer([isinstance(p, int) and p == k for p in probes], self.inputs[k].sum(0))
                self.asked[k] = np.r_[space, total[None]], np.r_[time, np.eye(len(self.levels))[None]]

    def steady(self) -> Responder:
        fixed = np.concatenate([nodes for u, nodes in zip(self.unknowns, self.nodes) if u.kind == "value"] + [np.zeros(0, int)])
        free = np.setdiff1d(np.arange(self.mesh.n), fixed)
        factor = sl.splu(self.A[free][:, free].tocsc())

        def respond(rows: Array, _: Array) -> tuple[Array, list[Products]]:
            adjoint = np.zeros_like(rows)
            adjoint[:, free] = factor.solve(rows[:, free].T, "T").T
            spaces = [
                (rows - adjoint @ self.A)[:, nodes] if u.kind == "value" else adjoint @ load
                for u, nodes, load in zip(self.unknowns, self.nodes, self.inputs)
            ]
            known = adjoint @ np.sum([shape * size for shape, size in self.loads], 0)
            return known, [(space[None], np.ones((1, 1, 1))) for space in spaces]

        return respond

    def modes(self, rows: Array) -> tuple[Array, Array]:
        if self.mesh.n <= 1500:
            return la.eigh(self.A.toarray(), self.M.toarray())
        basis, seeds = np.ones((self.mesh.n, 1)) / self.mesh.n**0.5, rows[rows.any(1)].T
        for shift in np.geomspace(1 / self.levels[-1], 1 / self.levels[1], 3):  # one shift alone leaves errors of 1%
            factor, block = sl.splu((self.A + shift * self.M).tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}), seeds
            for _ in range(5):
                block = factor.solve(block)
                for _ in range(2):
                    block = np.linalg.qr(block - basis @ (basis.T @ block))[0]
                basis, block = np.c_[basis, block], self.M @ block
        rates, vectors = la.eigh(basis.T @ (self.A @ basis), basis.T @ (self.M @ basis))
        return rates, basis @ vectors

    def in_time(self, all_rows: Array) -> Responder:
        rates, vectors = self.modes(all_rows)
        rates, dt, start = rates.clip(1e-12), self.levels[1], self.model.initial or 0.0
        lags = np.r_[0, np.geomspace(1e-5 * dt, self.levels[-1] + 1.01 * dt, 3000)]
        z = np.outer(lags, rates)
        ramps = np.where(z < 1e-3, z * z / 2 * (1 - z / 3 + z * z / 12), z + np.expm1(-z)) / rates**2

        def forced(outputs: Array, inputs: Array, times: Array) -> Products:
            """The response to each node and level of an input, in as few products as give it to 1e-7."""
            sizes, directions = la.eigh((outputs.T @ outputs) * (inputs @ inputs.T))
            mix, steps = directions * sizes.clip(0) ** 0.5, -np.expm1(-z) / rates
            _, values, right = la.svd(steps @ mix, full_matrices=False)
            mix = mix @ right[values >= 1e-7 * values[0]].T
            shares = np.linalg.lstsq(steps @ mix, steps, rcond=None)[0]
            ramp, lag = CubicSpline(lags, ramps @ mix), times[:, None] - self.levels

            def at(t: Array) -> Array:
                return ramp(t.clip(0))

            time = (at(lag + dt) - 2 * at(lag) + at(lag - dt)) / dt
            time[:, 0] = ramp(times, 1) - (at(times) - at(times - dt)) / dt
            return (shares[:, None] * outputs) @ inputs, time.transpose(2, 0, 1)

        def respond(rows: Array, times: Array) -> tuple[Array, list[Products]]:
            outputs, decay = rows @ vectors, np.exp(-np.outer(rates, times))
            known = (outputs * (vectors.T @ (self.M @ np.full(self.mesh.n, start)))) @ decay
            for shape, size in self.loads:
                if rows.any() and np.any(size) and shape.any():
                    space, time = forced(outputs, (vectors.T @ shape)[:, None], times)
                    known += space[:, :, 0].T @ (time @ (size * np.ones(len(self.levels))))
            terms = []
            for u, load in zip(self.unknowns, self.inputs):
                inputs, count = (load.T @ vectors).T, 1 if u.kind == "initial" else len(self.levels)
                if not rows.any():
                    terms.append((np.zeros((0, len(rows), load.shape[1])), np.zeros((0, len(times), count))))
                elif u.kind == "initial":
                    terms.append((outputs.T[:, :, None] * inputs[:, None], decay[:, :, None]))
                else:
                    terms.append(forced(outputs, inputs, times))
            return known.ravel(), terms

        return respond

    def covariance(self, unknowns: list[Unknown], left: list[Products], right: list[Products]) -> Array:
        parts = []
        for u, distances, (a, s), (b, t) in zip(unknowns, self.distances, left, right):
            assert u.sd is not None, "State each sd, or fit first."
            levels = self.levels[: s.shape[2]]
            space = paired(a, matern(distances, u.length or np.inf), b)
            time = paired(s, matern(abs(levels[:, None] - levels), u.duration or np.inf), t)
            both = (space.T @ time).reshape(a.shape[1], b.shape[1], s.shape[1], t.shape[1]).transpose(0, 2, 1, 3)
            parts.append(u.sd**2 * both.reshape(a.shape[1] * s.shape[1], -1))
        return sum(parts[1:], parts[0])

    def condition(self, readings: Array, sigma: float, unknowns: list[Unknown]) -> tuple[Array, Array, Array, Array]:
        """The Cholesky factor of the readings' covariance; the constants' response, whitened; their values; and what they leave."""
        K = self.covariance(unknowns, self.seen, self.seen)
        K[np.diag_indices_from(K)] += sigma**2
        L = la.cholesky(K, lower=True, overwrite_a=True, check_finite=False)
        data = np.atleast_2d(readings).T.ravel() - self.known
        X, y = (la.solve_triangular(L, a, lower=True, check_finite=False) for a in (constants(self.seen), data))
        level = np.linalg.solve(X.T @ X, X.T @ y)
        return L, X, level, y - X @ level

    def log_evidence(self, readings: Array, sigma: float, unknowns: list[Unknown]) -> float:
        L, X, _, rest = self.condition(readings, sigma, unknowns)
        return float(-rest @ rest / 2 - np.log(L.diagonal()).sum() - np.linalg.slogdet(X.T @ X)[1] / 2)

    def solve(self, readings: Array, sigma: float, unknowns: list[Unknown]) -> tuple[Array, Array]:
        """`readings` has a row for each time. Returns each probe's values and deviations at the levels."""
        L, X, level, rest = self.condition(readings, sigma, unknowns)
        W = la.solve_triangular(L, self.covariance(unknowns, self.seen, self.asked), lower=True, check_finite=False)
        R = constants(self.asked) - W.T @ X
        mean = self.known_probes + constants(self.asked) @ level + W.T @ rest
        prior = self.covariance(unknowns, self.asked, self.asked).diagonal()
        variance = prior - (W * W).sum(0) + (R * np.linalg.solve(X.T @ X, R.T).T).sum(1)
        return mean.reshape(-1, len(self.levels)), variance.clip(0).reshape(-1, len(self.levels)) ** 0.5

    def fit(self, readings: Array, sigma: float) -> list[Unknown]:
        """The unknowns with the sizes that they leave open set where the evidence is greatest."""
        slots = []
        for k, (u, distances, (space, time)) in enumerate(zip(self.unknowns, self.distances, self.seen)):
            gain = np.linalg.norm(space.sum(2).T @ time.sum(2))
            size = float(np.linalg.norm(np.atleast_2d(readings).T.ravel() - self.known) / gain)
            ranges = {"sd": (size / 3, size * 1e-4, size * 1e2)}
            if distances.max() > 0:
                ranges["length"] = (distances.max() / 4, distances.max() / 30, distances.max() / 2)
            if time.shape[2] > 1:
                ranges["duration"] = (self.levels[-1] / 5, self.levels[1], self.levels[-1] / 2)
            slots += [(k, key, np.log(values)) for key, values in ranges.items() if getattr(u, key) is None]

        def at(logs: Array) -> list[Unknown]:
            return [
                replace(u, **{key: np.exp(x) for (j, key, _), x in zip(slots, logs) if j == k}) for k, u in enumerate(self.unknowns)
            ]

        best = minimize(
            lambda x: -self.log_evidence(readings, sigma, at(x)) / 10, [s[2][0] for s in slots], method="L-BFGS-B",
            bounds=[s[2][1:] for s in slots], options={"eps": 1e-3, "gtol": 0.05, "ftol": 1e-5, "maxfun": 100},
        )
        return at(best.x)


def report_heating(build: Callable[[], general.Model], boundary: str, sensors: Array, times: Array, readings: Array, sigma: float) -> None:
    """Times all from the mesh file to the heat through one boundary, whose values and deviations go to heating.csv."""
    start = perf_counter()
    problem = Problem(build(), [Unknown("flux", boundary)], sensors, [0], times)
    mean, sd = problem.solve(readings, sigma, problem.fit(readings, sigma))
    print(f"solved in {perf_counter() - start:.3f} s")
    np.savetxt("heating.csv", np.c_[mean[0], sd[0]], delimiter=",")
