"""The work of dense.py's benchmark from two sparse factorisations, with a partial eigenbasis: the peer to beat on fine meshes.

    /usr/bin/python3 sparse.py MESH REPLICATES

With N the normal matrix, V - N is the boundary's Schur complement of K plus the mass outside the observed region. So N q = mu V q has
about one eigenvalue far from 1 for each boundary node, and the others crowd toward 1. A step of randomised subspace iteration
on V - N finds the former. What a replicate holds beyond them is one more mode, with mu = 1. That mode is small, so single precision
will do, and a dense product finds it faster than SuperLU's solve for each replicate would.
"""
import sys
import time
from collections.abc import Iterator

import numpy as np
import scipy.linalg as la
import scipy.sparse as sp
import scipy.sparse.linalg as sl
from numpy.typing import NDArray

import dense

Array = NDArray[np.float64]

EXTRA_MODES, BLOCK = 160, 256


class Mesh(dense.Mesh):
    def assemble(self, cells: NDArray[np.int64], local: Array) -> sp.csr_matrix:
        return sp.csr_matrix((local.ravel(), (np.repeat(cells, 3, 1).ravel(), np.tile(cells, 3).ravel())), (self.n, self.n))


class Definite:
    """SuperLU without pivoting, on a symmetric ordering. It solves fastest for a few columns at a time."""

    def __init__(self, matrix: sp.csr_matrix) -> None:
        self.factor = sl.splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    def solve(self, loads: Array) -> Array:
        return np.hstack([self.factor.solve(loads[:, first : first + 16]) for first in range(0, loads.shape[1], 16)])


def partial_basis(mesh: Mesh, norm: Definite, exact: Array) -> tuple[Array, Array]:
    """Ritz values and V-orthonormal vectors, whose span holds the exact solution and the response to its data."""
    inner, edge, outside, V = mesh.interior, np.unique(mesh.outline), mesh.M - mesh.Mw, mesh.K + mesh.M
    coupling = mesh.K[inner][:, edge]
    harmonic = np.zeros((mesh.n, len(edge)))
    harmonic[edge], harmonic[inner] = np.eye(len(edge)), -Definite(mesh.K[inner][:, inner]).solve(coupling.toarray())
    schur = mesh.K[edge] @ harmonic

    def defect(vectors: Array) -> Array:
        """(V - N) vectors."""
        product = outside @ vectors
        product[edge] += schur @ vectors[edge]
        return product

    def orthonormal(vectors: Array) -> Array:
        """Cholesky QR in V."""
        return la.solve_triangular(la.cholesky(vectors.T @ (V @ vectors), lower=True), vectors.T, lower=True).T

    def beyond(vectors: Array) -> Array:
        return vectors - basis @ (basis.T @ (V @ vectors))

    probes = np.random.default_rng(0).standard_normal((mesh.n, EXTRA_MODES))
    probes[edge] = 0
    basis = orthonormal(norm.solve(defect(np.hstack([harmonic, probes]))))
    signal = np.column_stack([exact, norm.solve(mesh.Mw @ exact[:, None])])
    basis = np.hstack([basis, orthonormal(beyond(beyond(signal)))])
    values, rotation = la.eigh(basis.T @ defect(basis), basis.T @ (V @ basis))
    return 1 - values, basis @ rotation


class Replicates:
    def __init__(self, path: str, level: float = 0.05) -> None:
        mesh = Mesh(path)
        x, y = mesh.points.T
        exact, V = (1 - x**3 + 3 * x * y**2) / 3, mesh.K + mesh.M
        self.nodes, norm, self.seen = mesh.n, Definite(V), np.unique(mesh.triangles[mesh.inside])
        mu, basis = partial_basis(mesh, norm, exact)
        self.mu, self.target = np.r_[mu, 1], np.r_[basis.T @ (V @ exact), 0]
        self.mass, self.exact = mesh.Mw[self.seen][:, self.seen], exact[self.seen]
        self.basis = np.c_[basis[self.seen], np.zeros(len(self.seen))]
        self.signal = self.mass @ self.exact @ self.basis
        self.energy = self.exact @ self.mass @ self.exact
        self.delta = level * np.sqrt(self.energy)

        # The inverse of V on the observed nodes, less the part that the basis holds.
        self.remainder = np.empty((len(self.seen),) * 2, np.float32)
        for rows in np.array_split(np.arange(len(self.seen)), len(self.seen) // BLOCK + 1):
            loads = np.zeros((mesh.n, len(rows)), order="F")
            loads[self.seen[rows], np.arange(len(rows))] = 1
            self.remainder[rows] = norm.solve(loads)[self.seen].T - self.basis[rows] @ self.basis.T

    def blocks(self, count: int) -> Iterator[tuple[Array, ...]]:
        """For each block: Morozov's epsilon, the H1 and observed errors there, and the discrepancy and H1-error curves."""
        mu, target, delta, random = self.mu, self.target, self.delta, np.random.default_rng(1)
        inverse = 1 / (mu[:, None] + dense.EPSILONS)
        squared, filters = inverse**2, (mu[:, None] + 2 * dense.EPSILONS) * inverse**2
        for done in range(0, count, BLOCK):
            noise = random.uniform(-1, 1, (min(BLOCK, count - done), len(self.seen)))
            weighted = noise @ self.mass
            weighted *= (delta / np.sqrt(np.einsum("ij,ij->i", noise, weighted)))[:, None]
            rest = weighted.astype(np.float32) @ self.remainder
            c, total = weighted @ self.basis + self.signal, self.energy + 2 * weighted @ self.exact + delta**2
            c[:, -1] = np.sqrt(np.einsum("ij,ij->i", weighted, rest))
            c2 = c * c
            curve = np.sqrt(total[:, None] - c2 @ filters)
            error_curve = np.sqrt(c2 @ squared - 2 * (c * target) @ inverse + target @ target)

            # Newton's method on E^2 in log epsilon, from the first point of the curve above delta.
            eps, step = dense.EPSILONS[(curve < delta).sum(1)], np.ones(1)
            while abs(step).max() > 1e-4:
                r = 1 / (mu + eps[:, None])
                w = c2 * r * r
                step = (total - w @ mu - 2 * eps * w.sum(1) - delta**2) / (2 * eps**2 * np.einsum("ij,ij->i", w, r))
                eps = eps * np.exp(-step)
            miss = c / (mu + eps[:, None]) - target
            observed = miss @ self.basis.T + rest / (1 + eps[:, None])
            yield eps, la.norm(miss, axis=1), np.sqrt(np.einsum("ij,ij->i", observed @ self.mass, observed)), curve, error_curve


def benchmark(path: str, count: int) -> None:
    start = time.perf_counter()
    replicates = Replicates(path)
    ready = time.perf_counter()
    for block in replicates.blocks(count):
        eps, error, observed, _, error_curve = (values[-1] for values in block)
    end = time.perf_counter()
    print(f"last replicate: epsilon {eps:.4g}, errors {error:.4g} {observed:.4g}, best {error_curve.min():.4g}")
    print(f"{replicates.nodes} nodes: set-up {ready - start:.2f} s, then {count / (end - ready):.0f} replicates/s")


if __name__ == "__main__":
    benchmark(sys.argv[1], int(sys.argv[2]))
