"""The cost of `gd.descend` and of `import gdlib`, against plain NumPy."""

import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import gdlib as gd


def problem(n: int) -> tuple[Callable[..., Any], Callable[..., Any], Any]:
    weights = np.geomspace(1e-4, 1e-3, n)  # gentle, so that no run ends early
    return lambda x: x @ (weights * x) / 2, lambda x: weights * x, np.ones(n)


def bare(n: int, steps: int, search: bool) -> Any:
    """The loop that one would write by hand, keeping the same record."""
    f, grad, x = problem(n)
    value, g = f(x), grad(x)
    points, values, sizes, taken, trials = [x], [value], [np.linalg.norm(g)], [], []
    for _ in range(steps):
        tried, before = [0.5], value
        value = f(new := x - 0.5 * g)
        while search and value > before - 0.3 * tried[-1] * sizes[-1] ** 2:
            tried.append(tried[-1] / 2)
            value = f(new := x - tried[-1] * g)
        x, g = new, grad(new)
        points.append(x)
        values.append(value)
        sizes.append(np.linalg.norm(g))
        taken.append(tried[-1])
        trials.append(tried)
    return np.array(points), np.array(values), np.array(sizes), np.array(taken), trials


def ours(n: int, steps: int, search: bool) -> gd.Run:
    f, grad, x = problem(n)
    run = gd.descend(gd.objective(f, grad), x, gd.Armijo(initial=0.5) if search else 0.5, tol=0, max_iter=steps)
    assert run.k == steps
    return run


def best_times(*jobs: Callable[[], Any], repeats: int = 9) -> list[float]:
    """In CPU time. The jobs take turns, so that they share whatever else the machine is doing."""
    times = np.empty((repeats, len(jobs)))
    for repeat, i in np.ndindex(times.shape):
        start = time.process_time()
        jobs[i]()
        times[repeat, i] = time.process_time() - start
    return times.min(axis=0).tolist()


def peak_memory(job: Callable[[], Any]) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def import_time(module: str) -> float:
    code = f"import time; start = time.perf_counter(); import {module}; print(time.perf_counter() - start)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(9))


def main() -> None:
    for search in (False, True):
        for n, steps, repeats in [(2, 5000, 40), (100_000, 200, 9)]:
            theirs, mine = best_times(partial(bare, n, steps, search), partial(ours, n, steps, search), repeats=repeats)
            rule = "Armijo" if search else "constant step"
            print(f"{rule}, n = {n:,}: {mine / steps * 1e6:.1f} µs a step, {mine / theirs:.2f} × the bare loop")
    numpy, gdlib = import_time("numpy"), import_time("gdlib")
    print(f"import gdlib: {gdlib * 1e3:.0f} ms, {gdlib / numpy:.2f} × import numpy")
    for what, small, large in [
        ("iterations, from 5,000", (10, 5000), (10, 50_000)),
        ("dimension, from 1,000", (1000, 200), (10_000, 200)),
        ("dimension, from 100,000", (100_000, 40), (1_000_000, 40)),
    ]:
        jobs = [partial(ours, *size, False) for size in (small, large)]
        (quick, slow), (less, more) = best_times(*jobs, repeats=5), map(peak_memory, jobs)
        plain = best_times(*(partial(bare, *size, False) for size in (small, large)), repeats=5)
        print(
            f"10 × the {what}: {slow / quick:.1f} × the time (bare loop {plain[1] / plain[0]:.1f} ×), "
            f"{more / less:.1f} × the memory"
        )


if __name__ == "__main__":
    main()
