"""Writes the cases beside this file: studies with their own operator, and what the normal equations give for them in dense NumPy."""
import gzip
import json
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import io, optimize, sparse

Array = NDArray[np.float64]
RANDOM = np.random.default_rng(7)


def solve(parts: dict[str, Any], f: Array, delta: float, keeps_mean: bool) -> dict[str, Any]:
    dense = {key: np.asarray(part.todense() if sparse.issparse(part) else part, dtype=float) for key, part in parts.items()}
    c, exact = dense["observation"], dense["exact"].ravel()
    b = dense.get("equation", np.zeros((1, c.shape[1])))
    load = dense.get("load", np.zeros(len(b))).ravel()
    v, o = dense.get("solution_norm", np.eye(c.shape[1])), dense.get("observation_norm", np.eye(len(c)))
    weight = np.linalg.inv(dense.get("equation_norm", np.eye(len(b))))

    def minimiser(epsilon: float) -> tuple[Array, float, Array]:
        normal = b.T @ weight @ b + c.T @ o @ c + epsilon * v
        u = np.linalg.solve(normal, b.T @ weight @ load + c.T @ o @ f)
        if keeps_mean:
            mean = c.T @ o.sum(axis=1)
            lift = np.linalg.solve(normal, mean)
            u += lift * ((o @ f).sum() - mean @ u) / (mean @ lift)
        return u, float(np.sqrt((b @ u - load) @ weight @ (b @ u - load) + (c @ u - f) @ o @ (c @ u - f))), normal

    epsilon = float(np.exp(optimize.brentq(lambda s: minimiser(np.exp(s))[1] - delta, np.log(1e-9), np.log(1e6), xtol=1e-13)))
    u, discrepancy, normal = minimiser(epsilon)
    sd = np.sqrt((discrepancy**2 + epsilon * u @ v @ u) / len(f) * np.diag(np.linalg.inv(normal)))
    error = float(np.sqrt((u - exact) @ v @ (u - exact) / (exact @ v @ exact)))
    return {"epsilon": epsilon, "discrepancy": discrepancy, "error_h1_rel": error, "u": u[::7].tolist(), "sd": sd[::7].tolist()}


def write(name: str, parts: dict[str, Any], frames: Array, deltas: list[float], noise: str, keeps_mean: bool = False) -> None:
    folder = Path(__file__).parent / name
    folder.mkdir(exist_ok=True)
    for key, part in parts.items():
        with gzip.GzipFile(folder / f"{key}.mtx.gz", "wb", mtime=0) as file:
            io.mmwrite(file, part, field="pattern" if part.dtype == bool else None, precision=17)
    np.savetxt(folder / "data.txt", frames.T)
    files = "".join(f"  {key}: {key}.mtx.gz\n" for key in parts)
    projector = "projector: mean\n" if keeps_mean else ""
    (folder / "study.yaml").write_text(f"name: {name}\noperator:\n{files}data: {{file: data.txt, {noise}}}\n{projector}")
    (folder / "expected.json").write_text(json.dumps([solve(parts, f, delta, keeps_mean) for f, delta in zip(frames, deltas)]) + "\n")


def gravity() -> None:
    """Masses under a line of stations: dense and wide, with correlated noise."""
    stations, masses = np.linspace(0, 1, 20), np.linspace(0, 1, 32)
    c = 0.25 / 32 / (0.25**2 + (stations[:, None] - masses) ** 2) ** 1.5
    exact = np.sin(np.pi * masses) + 0.5 * np.sin(2 * np.pi * masses)
    covariance = np.exp(-np.abs(stations[:, None] - stations) / 0.05)
    o, noise = np.linalg.inv(covariance), 0.02 * np.linalg.cholesky(covariance) @ RANDOM.standard_normal(20)
    parts = {"observation": c, "observation_norm": o, "exact": exact[:, None]}
    write("gravity", parts, (c @ exact + noise)[None], [0.025 * np.sqrt(np.trace(o))], "sigma: 0.025")


def tomography() -> None:
    """Sums along the rows, columns and diagonals of a picture: a pattern, a norm in integers, and three frames."""
    row, column = np.divmod(np.arange(100), 10)
    c = sparse.coo_matrix([line == k for line in (row, column, row + column, row - column) for k in np.unique(line)])
    step = sparse.diags([-1, 1], [0, 1], shape=(9, 10))
    v = (sparse.kronsum(step.T @ step, step.T @ step) + sparse.identity(100)).astype(int)
    exact = np.exp(-((row - 3.5) ** 2 + (column - 6) ** 2) / 8)
    frames = c @ exact + 0.04 * RANDOM.standard_normal((3, c.shape[0]))
    deltas = [0.03 * float(np.linalg.norm(f)) for f in frames]
    write("tomography", {"observation": c, "solution_norm": v, "exact": exact[:, None]}, frames, deltas, "level: 3%")


def beam() -> None:
    """A beam under a known load with unknown ends, read in its middle, in units that put epsilon far from 1."""
    x = np.linspace(0, 1, 50)
    b, exact = sparse.diags([1.0, -4, 6, -4, 1], range(5), shape=(46, 50)), np.sin(3 * x) + x
    c = 30 * sparse.identity(50, format="csr")[15:35]
    m = 1e-4 * sparse.diags([1.0, 4, 1], [-1, 0, 1], shape=(46, 46))
    parts = {"observation": c, "equation": b, "load": (b @ exact)[:, None], "equation_norm": m, "exact": exact[:, None]}
    write("beam", parts, (c @ exact + 0.1 * RANDOM.standard_normal(20))[None], [0.6], "delta: 0.6", keeps_mean=True)


if __name__ == "__main__":
    gravity()
    tomography()
    beam()
