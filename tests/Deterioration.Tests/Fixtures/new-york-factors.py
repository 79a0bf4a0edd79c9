"""Prints the log-likelihood of the New York decks with a lognormal factor by bridge, at one point, by a dense fixed grid.

Argument: the file.
"""
import sys

import numpy as np
from scipy.special import logsumexp
from scipy.stats import norm

pairs = np.loadtxt(sys.argv[1])
start, end = pairs[:, 0].astype(int) - 1, pairs[:, 1].astype(int) - 1
bridges = np.unique(pairs[:, 3], return_inverse=True)[1]
hazards, spread = np.append(np.exp([-0.9, -1.3, -1.8, -2.2, -2.3, -1.7]), 0), 0.7
rows, row_of = np.unique(np.column_stack([start, end, pairs[:, 2]]), axis=0, return_inverse=True)
grid = np.arange(-6, 5, 0.02)
logs = np.empty((len(rows), len(grid)))
for k, (i, j, interval) in enumerate(rows):
    # Equation 12 of Kaito and Kobayashi, in extended precision since its terms cancel at small factors.
    own = hazards[int(i):int(j) + 1].astype(np.longdouble)
    times = interval * np.exp(grid.astype(np.longdouble))
    total = sum(np.exp(-a * times) / np.prod(np.delete(own, h) - a) for h, a in enumerate(own))
    logs[k] = np.log(np.maximum(np.prod(own[:-1]) * total, np.longdouble(1e-300)))
by_bridge = np.zeros((bridges.max() + 1, len(grid)))
np.add.at(by_bridge, bridges, logs[row_of])
print(logsumexp(by_bridge + norm.logpdf(grid, -spread**2 / 2, spread) + np.log(0.02), axis=1).sum())
