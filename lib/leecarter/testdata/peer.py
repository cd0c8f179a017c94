"""Times a Poisson Lee-Carter fit in NumPy: python3 peer.py CELLS.csv peer|retuned.

The file has the columns year, age, deaths and exposure, year by year, and no zero or missing cell.
Prints the median CPU seconds of a fit, and its deviance, log-likelihood and explained variance.
"""
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, xlogy

Array = NDArray[np.float64]


def peer(deaths: Array, exposure: Array) -> tuple[float, float, float]:
    """Fits arrays of ages by years. Each sweep is a Newton step for every age's a and b, then for every k."""
    by_age = deaths.sum(1)
    a = np.log(by_age / exposure.sum(1))
    b = np.full(len(a), 1 / len(a))
    k = len(a) * np.log(deaths.sum(0) / (np.exp(a) @ exposure))
    saturated = 2 * (xlogy(deaths, deaths / exposure).sum() - deaths.sum())
    mean, previous = np.empty_like(deaths), np.inf

    def update() -> None:
        np.multiply.outer(b, k, out=mean)
        np.add(mean, a[:, None], out=mean)
        np.exp(mean, out=mean)
        np.multiply(mean, exposure, out=mean)

    update()
    for _ in range(1000):
        s0, s1, s2 = (mean @ np.stack([np.ones_like(k), k, k * k], 1)).T
        weighted = deaths @ k
        deviance = saturated - 2 * (by_age @ a + b @ weighted - s0.sum())
        if abs(previous - deviance) < 1e-10 * deviance:
            break
        previous, ga, gb, det = deviance, by_age - s0, weighted - s1, s0 * s2 - s1 * s1
        a, b = a + (s2 * ga - s1 * gb) / det, b + (s0 * gb - s1 * ga) / det
        update()
        k = k + (b @ deaths - b @ mean) / ((b * b) @ mean)
        update()
    logs = np.log(deaths / exposure)
    residuals = logs - a[:, None] - np.outer(b, k)
    loglik = (xlogy(deaths, mean) - mean - gammaln(deaths + 1)).sum()
    return deviance, loglik, 1 - (residuals**2).sum() / (logs.var(1).sum() * logs.shape[1])


def retuned(deaths: Array, exposure: Array) -> tuple[float, float, float]:
    """The same steps on arrays of years by ages, with more of the work left to BLAS."""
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


def main(path: str, name: str) -> None:
    cells = np.genfromtxt(path, delimiter=",", names=True, usecols=("year", "deaths", "exposure"))
    years = len(np.unique(cells["year"]))
    deaths, exposure = (np.ascontiguousarray(cells[column]).reshape(years, -1) for column in ("deaths", "exposure"))
    fit = retuned
    if name == "peer":
        fit, deaths, exposure = peer, deaths.T.copy(), exposure.T.copy()
    times: list[float] = []
    for _ in range(301):
        start = time.process_time()
        results = fit(deaths, exposure)
        times.append(time.process_time() - start)
    print(np.median(times), *results)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
