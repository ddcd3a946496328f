"""Morozov's principle on a dense operator in NumPy: one SVD, then blocks of replicates, with Newton's method on whole arrays.

    svd.py make FOLDER KERNEL          writes C.mtx and exact.mtx
    svd.py run FOLDER REPLICATES       times reading them, and then solving

A replicate is what it is for the product: a draw of 5% noise, two curves of 64 points, Morozov's ε, and the errors there.
"""
import sys
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import io

Array = NDArray[np.float64]

SIZE = 1000
ROUNDS = 5
# A block's arrays stay in the second-level cache.
BLOCK = 64
CURVE = np.logspace(-8, 2, 64)


def make(folder: Path, kernel: str) -> None:
    """Abel's kernel keeps all its singular values above rounding. A Gaussian blur loses nine tenths of them."""
    x = (np.arange(SIZE) + 0.5) / SIZE
    gap = x[:, None] - x
    c = np.exp(-((gap / 0.04) ** 2)) * 14 if kernel == "blur" else (1 + 0.5 * np.sign(gap)) / np.sqrt(np.abs(gap) + 0.5 / SIZE) / 3
    io.mmwrite(str(folder / "C.mtx"), c / SIZE, symmetry="general")
    io.mmwrite(str(folder / "exact.mtx"), (np.sin(np.pi * x) + 0.5 * np.sin(3 * np.pi * x) ** 2)[:, None])


def roots(squares: Array, power: Array, delta: float, curves: Array) -> Array:
    """Newton's method on log E² against log ε, for all rows at once, from where each curve crosses δ."""
    above = np.clip((curves < delta).sum(axis=1), 1, len(CURVE) - 1)
    low, high = (curves[np.arange(len(curves)), above - k] for k in (1, 0))
    epsilon: Array = CURVE[above - 1] * (CURVE[1] / CURVE[0]) ** ((delta - low) / (high - low))
    for _ in range(50):
        share = squares + epsilon[:, None]
        np.divide(epsilon[:, None], share, out=share)
        terms = power * share
        terms *= share
        squared = terms.sum(axis=1)
        step = np.log(squared / delta**2) * squared / (2 * (squared - np.einsum("ij,ij->i", terms, share)))
        epsilon *= np.exp(-np.clip(step, -2, 2))
        if np.abs(step).max() < 1e-7:
            break
    return epsilon


def solve(c: Array, exact: Array, replicates: int) -> float:
    u, s, vt = np.linalg.svd(c)
    a, squares, clean = vt @ exact, s**2, c @ exact
    delta, filters = 0.05 * float(np.linalg.norm(clean)), 1 / (squares[:, None] + CURVE)
    on_residual, on_square, on_cross = (CURVE * filters) ** 2, squares[:, None] * filters**2, (s * a)[:, None] * filters
    random, total = np.random.default_rng(1), 0.0
    for first in range(0, replicates, 16 * BLOCK):
        noise = random.uniform(-1, 1, (min(16 * BLOCK, replicates - first), len(c)))
        noise *= delta / np.sqrt(np.einsum("ij,ij->i", noise, noise))[:, None]
        noise += clean
        coefficients = noise @ u
        for row in range(0, len(noise), BLOCK):
            beta = coefficients[row : row + BLOCK]
            power = beta * beta
            curves = np.sqrt(power @ on_residual)
            np.sqrt(power @ on_square - 2 * (beta @ on_cross) + a @ a)
            miss = s * beta / (squares + roots(squares, power, delta, curves)[:, None]) - a
            miss *= miss
            np.sqrt(miss @ squares)
            total += np.sqrt(miss.sum(axis=1)).sum()
    return total / replicates / float(np.linalg.norm(exact))


def run(folder: Path, replicates: int) -> None:
    start = time.process_time()
    c, exact = io.mmread(str(folder / "C.mtx")), io.mmread(str(folder / "exact.mtx")).ravel()
    marks = [time.process_time()]
    for _ in range(ROUNDS):
        error = solve(c, exact, replicates)
        marks.append(time.process_time())
    seconds = np.diff(marks)
    print(f"read {marks[0] - start:.6f} first {seconds[0]:.6f} least {seconds.min():.6f} error {error:.6f}")


if __name__ == "__main__":
    if sys.argv[1] == "make":
        make(Path(sys.argv[2]), sys.argv[3])
    else:
        run(Path(sys.argv[2]), int(sys.argv[3]))
