"""Writes data/new-york-decks-simulated.csv from Table 4 of Kaito and Kobayashi (2007). Run: python3 new-york-stand-in.py

It reads no real data. The design follows the summary figures below, which are those of the real file.
"""
import math
import random

import numpy

BRIDGES, MOST_ROWS, MEDIAN_ROWS = 1481, 1166, 6
FIRST_RATINGS = (2106, 4603, 13002, 9761, 2879, 470, 81)
SHARES = (0, 0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99, 1)
INTERVALS = (0.003, 0.567, 0.767, 1.066, 1.786, 2.008, 2.342, 2.614, 5.08)
TRAFFIC = (0, 0, 0.0018, 0.0367, 0.201, 0.398, 0.578, 0.624, 1)
LOG_AREAS = numpy.log((0.00014, 0.00088, 0.00169, 0.00356, 0.00791, 0.01364, 0.1675, 0.872, 1))
# Intercept, traffic and area, rating by rating.
TABLE_4 = ((-1.101, 0, 2.888), (-1.555, 0.239, 3.029), (-1.973, 0.696, 0), (-2.440, 0.845, 0.513), (-2.323, 0, 0), (-1.951, 1.544, 0))


def row_counts() -> list:
    """Log-normal numbers of rows a bridge, with the spread that gives the real total."""
    scores = sorted(random.gauss(0, 1) for _ in range(BRIDGES))
    spread, counts = 0.0, []
    while sum(counts) < sum(FIRST_RATINGS):
        spread += 0.001
        counts = [min(MOST_ROWS, max(1, round(MEDIAN_ROWS * math.exp(spread * z)))) for z in scores]
    counts[-2] -= sum(counts) - sum(FIRST_RATINGS)
    return random.sample(counts, BRIDGES)


def spread_over(counts: list, quantiles: tuple) -> dict:
    """A value for each bridge, such that the rows have the given quantiles."""
    order = random.sample(range(BRIDGES), BRIDGES)
    ends = numpy.cumsum([counts[bridge] for bridge in order])
    return {bridge: numpy.interp((end - counts[bridge] / 2) / ends[-1], SHARES, quantiles) for bridge, end in zip(order, ends)}


def advance(rating: int, time: float, traffic: float, area: float) -> int:
    while rating < 7:
        time -= random.expovariate(math.exp(numpy.dot(TABLE_4[rating - 1], (1, traffic, area))))
        if time < 0:
            break
        rating += 1
    return rating


random.seed(1)
counts = row_counts()
traffics, log_areas = spread_over(counts, TRAFFIC), spread_over(counts, LOG_AREAS)
firsts = random.sample(range(1, 8), sum(FIRST_RATINGS), counts=FIRST_RATINGS)
with open("../../../data/new-york-decks-simulated.csv", "w", encoding="utf-8", newline="\n") as file:
    file.write("from,to,interval,bridge,traffic,area\n")
    for bridge, count in enumerate(counts):
        traffic, area = round(traffics[bridge], 3), float(f"{math.exp(log_areas[bridge]):.2g}")
        # A bridge's rows share a few inspections, as its spans do.
        intervals = [round(numpy.interp(random.random(), SHARES, INTERVALS), 3) for _ in range(5)]
        for row in range(count):
            first, interval = firsts.pop(), intervals[5 * row // count]
            file.write(f"{first},{advance(first, interval, traffic, area)},{interval:g},S{bridge + 1},{traffic:g},{area:g}\n")
