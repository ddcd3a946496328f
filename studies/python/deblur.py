"""Poses a deconvolution in SciPy, has a Morozov server study it, and loads the results, curves and probes into pandas.

    morozov serve &
    MOROZOV_TOKEN=$(morozov token) python3 studies/python/deblur.py [URL]

It needs NumPy, SciPy, pandas and requests.
"""
import json
import os
import sys
import time
from io import BytesIO
from typing import Any

import numpy as np
import pandas as pd
import requests
from scipy import io, sparse

NAME = "deblur"
SIZE = 200


def matrices() -> dict[str, Any]:
    """A signal on (0, 1) under two Gaussian blurs, the H¹ norm, and the weights of the area under its first peak."""
    x, h = (np.arange(SIZE) + 0.5) / SIZE, 1 / SIZE
    difference = sparse.diags([-1.0, 1.0], [0, 1], shape=(SIZE - 1, SIZE)) / h
    blurs = {
        f"blur-{width}.mtx": h * np.exp(-0.5 * ((x[:, None] - x) / width) ** 2) / (width * np.sqrt(2 * np.pi)) for width in [0.02, 0.05]
    }
    return blurs | {
        "V.mtx": h * (sparse.identity(SIZE) + difference.T @ difference),
        "O.mtx": h * sparse.identity(SIZE),
        "exact.mtx": (np.exp(-(((x - 0.3) / 0.08) ** 2)) + 0.6 * np.exp(-(((x - 0.65) / 0.12) ** 2)))[:, None],
        "area.mtx": h * (x < 0.45)[:, None],
    }


STUDY = {
    "name": NAME,
    "operator": {
        "observation": ["blur-0.02.mtx", "blur-0.05.mtx"], "solution_norm": "V.mtx", "observation_norm": "O.mtx", "exact": "exact.mtx"
    },
    "noise": {"level": [0.01, 0.05], "replicates": 50},
    "probes": {"peak": {"index": 60}, "area": {"weights": "area.mtx"}},
}


class Server:
    def __init__(self, url: str) -> None:
        self.url = url.rstrip("/")
        self.session = requests.Session()
        if token := os.environ.get("MOROZOV_TOKEN"):
            self.session.headers["Authorization"] = f"Bearer {token}"

    def call(self, method: str, path: str, **options: Any) -> requests.Response:
        response = self.session.request(method, f"{self.url}/api/studies{path}", timeout=300, **options)
        if not response.ok:
            sys.exit(f"{method} {path}: {response.status_code} {response.text}")
        return response

    def submit(self, study: dict[str, Any], files: dict[str, Any]) -> None:
        parts = [("study", ("study.json", json.dumps(study).encode()))]
        for name, matrix in files.items():
            content = BytesIO()
            io.mmwrite(content, matrix)
            parts.append(("file", (name, content.getvalue())))
        for notice in self.call("POST", "", files=parts).json()["notices"]:
            print(notice, file=sys.stderr)

    def wait(self, name: str) -> None:
        while (status := self.call("GET", f"/{name}").json())["is_active"]:
            time.sleep(0.2)
        if status["state"] != "completed":
            sys.exit(f"The study is {status['state']}, with {status['done']} of {status['total']} realisations.")

    def table(self, path: str, **parameters: str) -> pd.DataFrame:
        return pd.DataFrame(self.call("GET", path, params=parameters | {"format": "json"}).json())


def main(url: str) -> None:
    server = Server(url)
    server.submit(STUDY, matrices())
    server.wait(NAME)
    axes = ["operator_observation", "noise_level"]

    results = server.table(f"/{NAME}/export")
    print(results.groupby(axes)[["epsilon", "error_h1_rel"]].mean(), end="\n\n")

    # Each cell of a curve's column is a list, with a value for each ε.
    points = ["curve_epsilon", "curve_discrepancy", "curve_error"]
    curves = server.table(f"/{NAME}/export", columns=",".join([*axes, "replicate", *points])).explode(points)
    mean_error = curves.astype(dict.fromkeys(points, float)).groupby([*axes, "curve_epsilon"])["curve_error"].mean().unstack()
    print(mean_error.idxmin(axis=1).rename("best epsilon").to_frame(), end="\n\n")

    probes = server.table(f"/{NAME}/probes")
    print(probes.groupby(["probe", *axes])[["value", "sd", "exact"]].mean(), end="\n\n")

    field = server.call("GET", f"/{NAME}/scenarios/{results['scenario'][0]}/field", params={"format": "csv"})
    print(pd.read_csv(BytesIO(field.content), index_col="index").iloc[55:60])


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:5080")
