"""Writes the matrices of study.yaml beside this file: a plate in plane stress, with an unknown load on its top edge.

The plate is clamped at both ends, its bottom edge is free, and a camera follows markers on its lower half. Lengths are in units of
its height, displacements in micrometres and forces in newtons. Node k has the unknowns 2k (along x) and 2k + 1 (along y).
"""
import gzip
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import io, sparse
from scipy.sparse.linalg import spsolve

Array = NDArray[np.float64]

ALONG, ACROSS = 32, 8
POISSON = 0.33
# Young's modulus times the thickness, in N/µm: 5 mm of aluminium. B is left without it, so that its misfit is in µm, as the readings' is.
RIGIDITY = 350.0
TOTAL_LOAD = 2000.0


def element_matrices() -> tuple[Array, Array]:
    """The stiffness for E = 1, and the H¹ inner product, of a bilinear square, by Gauss's rule."""
    h = 1 / ACROSS
    hooke = np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, (1 - POISSON) / 2]]) / (1 - POISSON**2)
    stiffness, h1 = np.zeros((8, 8)), np.zeros((4, 4))
    points = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
    for s in points:
        for t in points:
            value = np.kron([1 - t, t], [1 - s, s])
            dx, dy = np.kron([1 - t, t], [-1, 1]) / h, np.kron([-1, 1], [1 - s, s]) / h
            strain = np.array([np.kron(dx, [1, 0]), np.kron(dy, [0, 1]), np.kron(dy, [1, 0]) + np.kron(dx, [0, 1])])
            stiffness += strain.T @ hooke @ strain * h**2 / 4
            h1 += (np.outer(dx, dx) + np.outer(dy, dy) + np.outer(value, value)) * h**2 / 4
    return stiffness, np.kron(h1, np.eye(2))


def assemble(element: Array) -> sparse.csr_matrix:
    first = (np.arange(ACROSS)[:, None] * (ALONG + 1) + np.arange(ALONG)).ravel()
    nodes = first[:, None] + np.array([0, 1, ALONG + 1, ALONG + 2])
    unknowns = (2 * nodes[:, :, None] + np.arange(2)).reshape(-1, 8)
    rows, columns = np.repeat(unknowns, 8, axis=1).ravel(), np.tile(unknowns, 8).ravel()
    matrix = sparse.coo_matrix((np.tile(element.ravel(), len(first)), (rows, columns))).tocsr()
    return (matrix + matrix.T) / 2


def save(folder: Path, name: str, matrix: Array | sparse.spmatrix) -> None:
    with gzip.GzipFile(folder / f"{name}.mtx.gz", "wb", mtime=0) as file:
        io.mmwrite(file, matrix)


def main(folder: Path) -> None:
    stiffness, h1 = (assemble(element) for element in element_matrices())
    unknown = np.arange(stiffness.shape[0])
    row, column = np.divmod(unknown // 2, ALONG + 1)
    clamped = (column == 0) | (column == ALONG)
    loaded = (row == ACROSS) & ~clamped
    pressed = loaded & (unknown % 2 == 1)

    # Equilibrium is known wherever the load is: inside, and on the free edge.
    balanced = ~clamped & ~loaded
    save(folder, "equation", stiffness[balanced])
    save(folder, "equation_norm", stiffness[balanced][:, balanced])
    save(folder, "solution_norm", h1)
    save(folder, "imposed", np.column_stack([unknown[clamped] + 1.0, np.zeros(clamped.sum())]))

    for name, spacing in [("markers-fine", 2), ("markers-coarse", 4)]:
        marked = ~clamped & (row <= ACROSS // 2) & (row % spacing == 0) & (column % spacing == 0)
        save(folder, name, sparse.identity(len(unknown), format="csr")[marked] / np.sqrt(marked.sum()))

    # A force is what the equation leaves over at the top edge, which is linear in u.
    for name, where in [("load", pressed), ("load-left", pressed & (column < ALONG // 2))]:
        save(folder, name, -RIGIDITY * (stiffness @ where)[:, None])

    pressure = pressed * np.exp(-(((column / ALONG - 0.35) / 0.15) ** 2))
    exact = np.zeros(len(unknown))
    exact[~clamped] = spsolve(RIGIDITY * stiffness[~clamped][:, ~clamped].tocsc(), -TOTAL_LOAD * pressure[~clamped] / pressure.sum())
    save(folder, "exact", exact[:, None])


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
