"""Times a Poisson Lee-Carter fit in NumPy: python3 peer.py CELLS.csv.

The file has the columns year, age, deaths and exposure, year by year, and no zero or missing cell.
Prints the median CPU seconds of a fit, and its deviance, log-likelihood and explained variance.
"""
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

Array = NDArray[np.float64]


def statistics(deaths: Array, exposure: Array) -> tuple[float, float, float]:
    """Fits arrays of years by ages. Each sweep is a Newton step for every age's a and b, then for every k."""
    years, ages = deaths.shape
    totals = deaths.sum(axis=0)
    pooled = totals / exposure.sum(axis=0)
    by_age = np.array([np.log(pooled), np.full(ages, 1 / ages)])  # a and b
    powers = np.ones((years, 3))  # 1, k and k²
    k = powers[:, 1]
    k[:] = ages * np.log(deaths.sum(axis=1) / (exposure @ pooled))
    expected = np.empty_like(deaths)

    def refresh() -> None:
        np.matmul(powers[:, :2], by_age, out=expected)
        np.exp(expected, out=expected)
        np.multiply(expected, exposure, out=expected)

    logs = np.log(deaths / exposure)
    constant, deviance = np.vdot(deaths, logs) - totals.sum(), np.inf
    a, b = by_age
    while True:
        refresh()
        powers[:, 2] = k * k
        mass, first, second = powers.T @ expected
        moment = k @ deaths
        before, deviance = deviance, 2 * (constant - a @ totals - b @ moment + mass.sum())
        if not abs(before - deviance) > 1e-10 * deviance:
            break
        level, centre = totals - mass, first / mass
        slope = (moment - first - level * centre) / (second - first * centre)
        a += level / mass - slope * centre
        b += slope
        refresh()
        k += (deaths @ b - expected @ b) / (expected @ (b * b))
    saturated = np.vdot(deaths, np.log(deaths)) - totals.sum() - gammaln(deaths + 1).sum()
    misfit, spread = logs - powers[:, :2] @ by_age, logs - logs.mean(axis=0)
    return deviance, saturated - deviance / 2, 1 - np.vdot(misfit, misfit) / np.vdot(spread, spread)


def main(path: str) -> None:
    cells = np.genfromtxt(path, delimiter=",", names=True, usecols=("year", "deaths", "exposure"))
    years = len(np.unique(cells["year"]))
    deaths, exposure = (np.ascontiguousarray(cells[name]).reshape(years, -1) for name in ("deaths", "exposure"))
    times: list[float] = []
    for _ in range(301):
        start = time.process_time()
        results = statistics(deaths, exposure)
        times.append(time.process_time() - start)
    print(np.median(times), *results)


if __name__ == "__main__":
    main(sys.argv[1])
