"""Writes pure-birth.json: log transition probabilities and gradients from the textbook sum, in 2,500-digit arithmetic.

Equal exposures are moved 1e-60 apart, and gradients are differences over 1e-40. Run: python3 pure-birth.py
"""
import json
import math
import random

from mpmath import exp, fprod, fsum, log, mp, mpf

mp.dps = 2500


def log_probability(exposures: list) -> mpf:
    terms = (exp(-a) / fprod(b - a for j, b in enumerate(exposures) if j != i) for i, a in enumerate(exposures))
    return log(fprod(exposures[:-1]) * fsum(terms))


def case(logs: list, absorbing: bool) -> dict:
    # The exposures are the doubles that the code under test works with.
    exposures = [mpf(math.exp(x)) * (1 + k * mpf(10) ** -60) for k, x in enumerate(logs)] + [mpf(0)] * absorbing
    value, step = log_probability(exposures), mpf(10) ** -40
    gradient = [
        (log_probability([a * (1 + step) if j == k else a for j, a in enumerate(exposures)]) - value) / step
        for k in range(len(logs))
    ]
    return {"logs": logs, "absorbing": absorbing, "value": float(value), "gradient": [float(g) for g in gradient]}


random.seed(1)
cases = []
for states in (1, 2, 3, 6, 19):
    for size in (1e-12, 1e-3, 0.7, 25, 400, 1e6):
        for spread in (0, 1e-9, 1e-3, 0.5, 8):
            if (states == 1 and spread) or (states == 19 and spread in (1e-3, 8) and size != 0.7):
                continue
            logs = [round(math.log(size) + spread * random.uniform(-1, 1), 12) for _ in range(states)]
            cases.append(case(logs, absorbing=states == 19 or len(cases) % 3 == 0))

# Clusters far apart, each side of every switch between methods, and 20 ratings in even steps.
for exposures in ([1, 1, 1e4, 1e4, 1e4], [1e100, 0.3, 1e-100], [2, 3.499], [2, 3.501], [1, 5, 32.9], [1, 5, 33.1],
                  [1, 1, 64.9, 65.1, 65.1], [6 * k + 1 for k in range(20)], [1] * 10 + [102] * 10):
    cases.append(case([math.log(a) for a in exposures], absorbing=False))

with open("pure-birth.json", "w", encoding="utf-8") as file:
    file.write("[\n" + ",\n".join(json.dumps(each) for each in cases) + "\n]\n")
