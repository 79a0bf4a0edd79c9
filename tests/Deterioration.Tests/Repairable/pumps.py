"""Simulates the two pump logs in tests/Cases, and prints their reference figures. Run from the repository's root; needs scipy."""
import csv
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special, stats

Vector = NDArray[np.float64]
LAWS = {"Weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm}
LOG_FACTORS = np.linspace(-14, 4, 901)
FACTORS = np.exp(LOG_FACTORS)


@dataclass
class Pump:
    load: float
    maker: str
    failures: Vector
    windows: list[tuple[float, float]]


def simulate(random: np.random.Generator, number: int) -> Pump:
    load, maker, end = round(random.uniform(1, 3), 1), "AB"[number % 2], round(random.uniform(6, 10), 1)
    rate = 0.03 * np.exp(0.5 * load - 0.4 * (maker == "B")) * random.gamma(3, 1 / 3)
    ages = np.round(np.sqrt(np.cumsum(random.weibull(1.6, 200)) / rate), 3)
    return Pump(load, maker, ages[ages < end], [(0, end)])


def in_windows(pump: Pump, number: int) -> Pump:
    """The pump as seen in two windows, with ages rounded up to the half year, which makes counts."""
    windows = [(1 + number % 3, 4.5), (5.0 + number % 2 / 2, np.ceil(pump.windows[0][1]))]
    ages = np.ceil(2 * pump.failures) / 2
    return Pump(pump.load, pump.maker, ages[[any(a < t <= b for a, b in windows) for t in ages]], windows)


def write(name: str, pumps: list[Pump]) -> None:
    with open(f"tests/Cases/{name}.csv", "w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["pump", "age", "event", "count", "load", "maker"])
        for number, pump in enumerate(pumps, 1):
            rows = [(age, "1", count) for age, count in zip(*np.unique(pump.failures, return_counts=True))]
            rows += [(a, "Start", 0) for a, _ in pump.windows if a > 0] + [(b, "End", 0) for _, b in pump.windows]
            table.writerows([f"P{number}", *row, pump.load, pump.maker] for row in sorted(rows))


def rate_of(point: Vector, pump: Pump) -> float:
    """Alpha with the covariates. A point is log alpha, log beta, the two effects, log variance and the log of the gaps' parameter."""
    return float(np.exp(point[0] + point[2] * pump.load + point[3] * (pump.maker == "B")))


def poisson(point: Vector, pump: Pump) -> float:
    """The negative binomial's closed form."""
    rate, beta, precision, count = rate_of(point, pump), np.exp(point[1]), np.exp(-point[4]), len(pump.failures)
    exposure = rate * sum(b**beta - a**beta for a, b in pump.windows)
    mixing = special.gammaln(precision + count) - special.gammaln(precision) + precision * np.log(precision)
    return float(np.log(rate * beta * pump.failures ** (beta - 1)).sum() + mixing - (precision + count) * np.log(precision + exposure))


def joint(point: Vector, pump: Pump, law: str) -> Vector:
    """The log density of the history and the log factor, on a fine grid of the latter."""
    rate, beta, precision, shape = rate_of(point, pump), np.exp(point[1]), np.exp(-point[4]), np.exp(point[5])
    gaps = np.outer(FACTORS, np.diff(rate * np.r_[0, pump.failures, pump.windows[0][1]] ** beta))
    intensities = np.log(rate * beta * pump.failures ** (beta - 1)).sum() + len(pump.failures) * LOG_FACTORS
    history = LAWS[law].logpdf(gaps[:, :-1], shape).sum(axis=1) + LAWS[law].logsf(gaps[:, -1], shape) + intensities
    return history + stats.gamma.logpdf(FACTORS, precision, scale=1 / precision) + LOG_FACTORS


def marginal(point: Vector, pumps: list[Pump], law: str) -> float:
    return float(sum(special.logsumexp(joint(point, pump, law)) + np.log(0.02) for pump in pumps))


def outlook(point: Vector, pump: Pump, random: np.random.Generator) -> None:
    """Simulates a pump's next two years under Weibull gaps."""
    weights, beta, shape, end = special.softmax(joint(point, pump, "Weibull")), np.exp(point[1]), np.exp(point[5]), pump.windows[0][1]
    factors = random.choice(FACTORS, 400_000, p=weights) * np.exp(random.uniform(-0.01, 0.01, 400_000))
    rates = factors * rate_of(point, pump)
    last = rates * pump.failures[-1] ** beta
    first = last + ((rates * end**beta - last) ** shape + random.exponential(size=len(rates))) ** (1 / shape)
    counts, at = np.zeros(len(rates)), first.copy()
    while (within := at <= rates * (end + 2) ** beta).any():
        counts, at = counts + within, at + random.weibull(shape, len(rates))
    levels = [0.5, 0.025, 0.975]
    print("factor", weights @ FACTORS, np.quantile(factors, levels[1:]), "next", np.quantile((first / rates) ** (1 / beta), levels))
    print("count", counts.mean(), "±", counts.std() / np.sqrt(len(counts)), np.quantile(counts, levels[1:]))


generator = np.random.default_rng(1)
whole = [simulate(generator, number) for number in range(24)]
seen = [in_windows(pump, number) for number, pump in enumerate(whole)]
write("pumps", whole)
write("pump-windows", seen)
start = np.array([-3.5, 0.7, 0.5, -0.4, -1, 0.3])
best = optimize.minimize(lambda point: -sum(poisson(point, pump) for pump in seen), start[:5], method="BFGS")
print("windows", -best.fun, best.x)
for name in LAWS:
    best = optimize.minimize(lambda point: -marginal(point, whole, name), start, method="BFGS")
    print(name, -best.fun, best.x)
    if name == "Weibull":
        outlook(best.x, whole[0], generator)
