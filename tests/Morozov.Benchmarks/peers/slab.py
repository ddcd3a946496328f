"""Six thermocouples in the two metals of slab.geo: the peer of the benchmark `transient`.

    /usr/bin/python3 slab.py MESH READINGS STEPS      writes heating.csv
"""
import sys

import numpy as np

import general
from unknowns import report_heating

SIGMA = 0.05
SENSORS = np.array([[0.112, 0.008], [0.11, 0.025], [0.113, 0.043], [0.095, 0.015], [0.09, 0.04], [0.04, 0.02]])


def main(mesh: str, readings: str, steps: int) -> None:
    def build() -> general.Model:
        return general.Model(
            general.read_gmsh(mesh),
            conductivity={"steel": 45, "window": 45, "brass": 110},
            capacity={"steel": 3.8e6, "window": 3.8e6, "brass": 3.2e6},
            boundary={"floor": {"flux": 0}, "cold": {"transfer": 800, "ambient": 290}, "lid": {"transfer": 50, "ambient": 300}},
            time=(600, steps),
            initial=300,
        )

    log = np.loadtxt(readings, delimiter=",", skiprows=1)
    report_heating(build, "hot", SENSORS, log[:, 0], log[:, 1:], SIGMA)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]))
