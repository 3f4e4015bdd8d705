"""The peer of bench/spherical.ts: times ducc0 on a complex vector field, on one thread.

    python ducc-peer.py ORDER ROWS COLUMNS RUNS

Prints JSON: ducc0's version, the best time of synthesis plus analysis, and the error of the round trip.

Only the four transforms are timed. They read and write ducc0's own layouts, in arrays made beforehand, and a first
run that is not timed fills its caches.
"""

import json
import sys
import time

import ducc0
import numpy as np


def random_coefficients(order: int, rng: np.random.Generator) -> np.ndarray:
    """Gradient and curl coefficients of one real spin-1 field, in ducc0's order: m outside, n inside."""
    n = np.concatenate([np.arange(m, order + 1) for m in range(order + 1)])
    alm = rng.normal(size=(2, n.size)) + 1j * rng.normal(size=(2, n.size))
    alm[:, : order + 1].imag = 0
    alm[:, n == 0] = 0
    return alm


def measure(order: int, rows: int, columns: int, runs: int) -> dict:
    rng = np.random.default_rng(1)
    parts = np.array([random_coefficients(order, rng) for _ in ("real", "imaginary")])
    maps = np.zeros((2, 2, rows, columns))
    back = np.zeros_like(parts)
    common = dict(spin=1, lmax=order, geometry="CC", nthreads=1)
    times = []
    for _ in range(runs + 1):
        start = time.perf_counter()
        for alm, samples, result in zip(parts, maps, back):
            ducc0.sht.synthesis_2d(alm=alm, map=samples, **common)
            ducc0.sht.analysis_2d(map=samples, alm=result, **common)
        times.append(time.perf_counter() - start)
    error = np.linalg.norm(back - parts) / np.linalg.norm(parts)
    return {"version": ducc0.__version__, "ms": 1000 * min(times[1:]), "error": error}


print(json.dumps(measure(*map(int, sys.argv[1:]))))
