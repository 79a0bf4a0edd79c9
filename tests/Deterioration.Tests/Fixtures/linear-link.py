"""Writes linear-link.json: simulated pairs on three ratings with hazards a + b x and c, their maximum-likelihood fit, and their
posterior under a flat prior by quadrature. Run: python3 linear-link.py"""
import json

import numpy
from scipy import linalg, optimize

random = numpy.random.default_rng(1)
cells = [(first, interval, x) for first in (0, 1) for interval in (1, 3) for x in (0, 0.5, 1)]


def matrix(point, interval, x):
    one, two = point[0] + point[1] * x, point[2]
    return linalg.expm(interval * numpy.array([[-one, one, 0], [0, -two, two], [0, 0, 0]]))


counts = [random.multinomial(25, matrix((0.2, 0.3, 0.15), interval, x)[first].clip(0)) for first, interval, x in cells]


def log_likelihood(point):
    if min(point[0], point[0] + point[1], point[2]) <= 0:
        return -numpy.inf
    return sum(count[first:] @ numpy.log(matrix(point, interval, x)[first, first:]) for (first, interval, x), count in zip(cells, counts))


top = optimize.minimize(lambda point: -log_likelihood(point), (0.2, 0.3, 0.15), method="Nelder-Mead", options={"xatol": 1e-9, "fatol": 1e-12}).x
steps = 1e-4 * numpy.eye(3)
hessian = [[sum(i * j * log_likelihood(top + i * a + j * b) for i in (-1, 1) for j in (-1, 1)) / 4e-8 for a in steps] for b in steps]
errors = numpy.sqrt(numpy.diag(linalg.inv(-numpy.array(hessian))))

# A grid finer than a standard error sums a smooth peak almost exactly.
grid = top + errors * numpy.stack(numpy.meshgrid(*3 * [numpy.arange(-5, 8.1, 0.8)]), -1).reshape(-1, 3)
weights = numpy.exp([log_likelihood(point) - log_likelihood(top) for point in grid])
means = numpy.average(grid, 0, weights)
deviations = numpy.sqrt(numpy.average((grid - means) ** 2, 0, weights))

rows = [(first, second, interval, x) for (first, interval, x), count in zip(cells, counts) for second in range(3) for _ in range(count[second])]
with open("linear-link.json", "w", encoding="utf-8") as file:
    json.dump({"rows": rows, "logLikelihood": log_likelihood(top), "estimates": list(top), "errors": list(errors),
               "means": list(means), "deviations": list(deviations)}, file, separators=(",", ":"))
    file.write("\n")
