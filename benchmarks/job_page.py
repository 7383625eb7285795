"""The job page of a site, once it is alive, beside the command that gives the same result table."""

import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from shutil import which

from benchmarks import Figure, best_time
from rcnb import FileError, models
from rcnb.core.units import Locale
from rcnb.site import runtime
from rcnb.site.pages import SitePages
from tests.support.helpers import OFFLINE_BROWSER
from tests.support.sites import write_site

_MEMBERS = 200
_CHECKS = "beam-shear,railway-2023,jsce-bending"
_COMBINATIONS = {"Gravity": "1.1 D + 1.2 L", "Seismic": "D ± E"}


def _write_job(folder: Path) -> list[Path]:
    dice = random.Random(1)
    members = ["case,width,overall depth,clear span [mm],cover,main bars,stirrups,concrete,steel"]
    loads = ["member,load case,end,shear [kN],moment [kN*m]"]
    for number in range(_MEMBERS):
        members.append(f"B{number},800,{dice.randrange(1200, 1500, 50)},4000,50,8/8-D32,4-D16@150,Fc27,SD345")
        for load, size in (("D", 250), ("L", 150), ("E", 1500)):
            for end, sign in (("I", 1), ("J", -1)):
                shear = dice.uniform(0.5, 1) * size
                loads.append(f"B{number},{load},{end},{sign * shear:.1f},{-1.5 * shear:.1f}")
    job = ["format = 1", 'model = "beam-shear"', 'members = "members.csv"', 'forces = ["loads.csv"]']
    job += [f"checks = {_CHECKS.split(',')}", "[set]", "gamma_b = 1.3", "[combinations]"]
    job += [f'{name} = "{text}"' for name, text in _COMBINATIONS.items()]
    files = {"members.csv": members, "loads.csv": loads, "job.toml": job}
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines), encoding="utf-8")
    return [folder / name for name in files]


def measure() -> Iterator[Figure]:
    from playwright.sync_api import sync_playwright

    chromium = which("chromium") or which("chromium-browser") or which("google-chrome")
    try:
        runtime_files = runtime.files(download=False)
    except FileError:
        runtime_files = {}
    if chromium is None or not runtime_files:
        print("The job page's benchmark needs Chromium, and the runtime that `rcnb site` fetches.", file=sys.stderr)
        return
    with tempfile.TemporaryDirectory() as name, sync_playwright() as play:
        folder = Path(name)
        files = _write_job(folder)
        site = write_site(folder / "site", SitePages([models.load("beam-shear")], Locale()).files(runtime_files))
        command = [sys.executable, "-m", "rcnb", "calc", "beam-shear", str(files[0]), "--forces", str(files[1])]
        command += ["--check", _CHECKS, "--set", "gamma_b=1.3"]
        command += [f"--combine={name}={text}" for name, text in _COMBINATIONS.items()]
        theirs = best_time(lambda: subprocess.run(command, capture_output=True, check=True))

        browser, times = play.chromium.launch(executable_path=chromium, args=OFFLINE_BROWSER), []
        for _ in range(3):  # each is the first job of a new page
            page = browser.new_page()
            page.goto((site / "job.html").as_uri())
            page.wait_for_selector('[data-page="alive"]', timeout=120_000)
            start = time.perf_counter()
            page.set_input_files("input[type=file]", files)
            page.wait_for_function(f"document.querySelectorAll('.job-member').length === {_MEMBERS}", timeout=120_000)
            times.append(time.perf_counter() - start)
            page.close()
        yield Figure(f"job page, files to the results of {_MEMBERS} members", "rcnb calc", min(times), theirs, 5)
