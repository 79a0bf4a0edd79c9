"""Prints the reference figures of the trend-renewal tests for the valve seats. Run from the repository's root; needs scipy."""
import csv

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, stats

Vector = NDArray[np.float64]


def gaps() -> tuple[Vector, Vector, NDArray[np.bool_]]:
    """Each gap's start, end and whether it ends in a failure. The first of two tied failures is moved back half a day."""
    with open("data/valve-seats.csv", encoding="utf-8") as file:
        rows = [(row["engine"], float(row["days"]), row["replaced"] == "1") for row in csv.DictReader(file)]
    ends = np.array([row[1] - 0.5 * (row == after) for row, after in zip(rows, [*rows[1:], None])])
    starts = np.array([ends[i - 1] if i and rows[i - 1][0] == row[0] else 0 for i, row in enumerate(rows)])
    return starts, ends, np.array([row[2] for row in rows])


START, END, FAILED = gaps()


def log_likelihood(point: Vector, trend: str, renewal: str) -> float:
    level, slope, first, second = point
    if trend == "power law":
        alpha, beta = np.exp(level) / 600 ** np.exp(slope), np.exp(slope)
        x, intensity = alpha * (END**beta - START**beta), alpha * beta * END ** (beta - 1)
    else:
        alpha, beta = slope / 600, level - np.log(600)
        x, intensity = np.exp(beta) * (np.exp(alpha * END) - np.exp(alpha * START)) / alpha, np.exp(alpha * END + beta)
    if renewal == "hyperexponential":
        p, rate = 1 / (1 + np.exp(-first)), 1 + np.exp(second)
        density, survival = p * np.exp(-x) + (1 - p) * rate * np.exp(-rate * x), p * np.exp(-x) + (1 - p) * np.exp(-rate * x)
    else:
        law = {"gamma": stats.gamma, "Weibull": stats.weibull_min, "lognormal": stats.lognorm}[renewal](np.exp(first))
        density, survival = law.pdf(x), law.sf(x)
    return float(np.log(np.where(FAILED, density * intensity, survival)).sum())


for trend in ("power law", "Cox-Lewis"):
    for renewal in ("gamma", "Weibull", "lognormal", "hyperexponential"):
        starts = (0, 3, 6) if renewal == "hyperexponential" else (0,)
        fits = [optimize.minimize(lambda point: -log_likelihood(point, trend, renewal), [0.1, 0.1, 0.1 + s / 2, s], method="BFGS") for s in starts]
        best = min(fits, key=lambda fit: fit.fun)
        print(trend, renewal, round(-best.fun, 5), np.exp(best.x).round(5))

owner = np.cumsum(START == 0) - 1
horizon = END[~FAILED][owner][FAILED]
laplace = (END[FAILED] - horizon / 2).sum() / np.sqrt((horizon**2).sum() / 12)
scores = np.bincount(owner[FAILED], END[FAILED] - horizon / 2)
print("Laplace", laplace, "robust", scores.sum() / np.sqrt((scores**2).sum()))
