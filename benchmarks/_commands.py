"""Whole commands, start-up included, and the made-up beams that they run on."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import psutil


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # at the peak, kernels included
    files: int  # open at the peak


def beams(path: Path, count: int) -> Path:
    """About one in ten is outside the tested range, and has a warning."""
    draw = np.random.default_rng(0).uniform
    d = draw(300, 1500, count).round()
    columns = {
        "case": [f"B{n}" for n in range(count)], "b_w": draw(250, 800, count).round(), "d": d,
        "a": (d * draw(1, 2.1, count)).round(), "p_c": draw(0.005, 0.03, count).round(4),
        "fc": draw(24, 36, count).round(1), "p_w": draw(0, 0.008, count).round(4), "f_wy": 345,
    }  # fmt: skip
    pd.DataFrame(columns).to_csv(path, index=False)
    return path


def cost(*arguments: object, python: str | None = None) -> Cost:
    """Of this Python, or another, with these arguments."""
    start, memory, files, looked = time.perf_counter(), 0, 0, 0.0
    with psutil.Popen(
        [python or sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as run:
        while run.poll() is None:
            time.sleep(0.005)
            if time.perf_counter() - looked > 0.1:
                looked = time.perf_counter()
                with suppress(psutil.Error):
                    family = [run, *run.children(recursive=True)]
                    memory = max(memory, sum(one.memory_info().rss for one in family))
                    files = max(files, sum(one.num_fds() if psutil.POSIX else one.num_handles() for one in family))
    assert run.returncode == 0, arguments
    return Cost(time.perf_counter() - start, memory / 1e6, files)
