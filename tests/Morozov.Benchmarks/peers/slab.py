"""Six thermocouples in the two metals of slab.geo: the peer of the benchmark `transient`.

    /usr/bin/python3 slab.py MESH READINGS STEPS      writes heating.csv
"""
import sys

import pandas as pd

import general
from unknowns import report_heating

SIGMA = 0.05


def main(mesh: str, readings: str, steps: int) -> None:
    def build() -> general.Model:
        return general.Model(
            general.read_gmsh(mesh),
            conductivity={"steel": 45, "window": 45, "brass": 110},
            capacity={"steel": 3.8e6, "window": 3.8e6, "brass": 3.2e6},
            boundary={"floor": {"flux": 0}, "cold": {"flux": 0}, "lid": {"transfer": 50, "ambient": 300}},
            time=(600, steps),
            initial=300,
        )

    log = pd.read_csv(readings).pivot(index="t", columns=["x", "y"], values="value")
    report_heating(build, "hot", log.columns.to_frame().to_numpy(), log.index.to_numpy(), log.to_numpy(), SIGMA)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]))
