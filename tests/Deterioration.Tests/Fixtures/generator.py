"""Writes generator.json: entries of exp(tQ) and their derivatives by the log rates, in 150-digit arithmetic. Run: python3 generator.py"""
import json

from mpmath import expm, log, matrix, mp, mpf

mp.dps = 150


def exponential(size: int, moves: list, rates: list, time: float) -> matrix:
    q = matrix(size, size)
    for (start, end), rate in zip(moves, rates):
        q[start, end] += rate
        q[start, start] -= rate
    return expm(q * time)


def case(size: int, repairs: list, rates: list, time: float) -> dict:
    moves = [(i, (i + 1) % size) for i in range(size)] + repairs
    exact, step = [mpf(rate) for rate in rates], mpf(10) ** -40
    whole = exponential(size, moves, exact, time)
    moved = [exponential(size, moves, [r * (1 + step) if j == k else r for j, r in enumerate(exact)], time) for k in range(len(moves))]
    return {
        "size": size, "moves": moves, "rates": rates, "time": time,
        "logs": [[float(log(whole[i, j])) for j in range(size)] for i in (0, 1)],
        "scores": [[[float(log(each[i, j] / whole[i, j]) / step) for each in moved] for j in range(size)] for i in (0, 1)],
    }


cases = [case(3, [], rates, time)
         # Complex eigenvalues at equal rates; a repeated one with a single eigenvector at (1, 1, 4); then stiff and nearly open cycles.
         for rates in ([1, 1, 1], [1, 1, 4], [0.09, 0.06, 0.25], [0.09, 0.06, 1e9], [2, 1e-7, 1e-12])
         for time in (1e-9, 0.7, 74, 299, 301, 1e5)]
cases += [case(6, [(3, 1), (5, 2), (2, 1)], [0.35, 0.12, 0.03, 0.03, 0.03, 0.05, 0.01, 0.2, 1e-5], time) for time in (1e-3, 2, 900)]
cases += [case(12, [], [0.5] * 12, time) for time in (0.01, 40)]

with open("generator.json", "w", encoding="utf-8") as file:
    file.write("[\n" + ",\n".join(json.dumps(each, separators=(",", ":")) for each in cases) + "\n]\n")
