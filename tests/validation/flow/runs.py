"""The runs behind docs/validation.md, and reading their results."""

import csv
import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
STUDY = ROOT / "configs" / "nozzle-study"
SPEEDS = (20, 50, 100)
SEEDS = range(1, 33)
SHORT_STEP_SEEDS = range(101, 117)
ZONES = range(1, 6)
SLITS = ("poiseuille", *(f"poiseuille-{seed}" for seed in range(2, 25)))
LONG_STEP = "timestep=8 fs"

Table = dict[str, Any]
Job = tuple[str, Path, list[str]]


def read_table(path: Path) -> Table:
    with path.open(newline="") as stream:
        rows = list(csv.DictReader(stream))
    return {name: np.array([float(row[name] or "nan") for row in rows]) for name in rows[0]}


def reference(name: str) -> Table:
    return read_table(HERE / "reference" / f"{name}.csv")


def pooled(seeds: list[Table]) -> Table:
    """The mean, with its error from the scatter alone."""
    mean = {}
    for name in seeds[0]:
        if not name.endswith("_err"):
            values = np.array([seed[name] for seed in seeds])
            mean[name] = values.mean(axis=0)
            mean[f"{name}_err"] = values.std(axis=0, ddof=1) / np.sqrt(len(seeds))
    return mean


class Runs:
    """A folder with one result folder for each run."""

    def __init__(self, program: Path, folder: Path) -> None:
        self.program = program
        self.folder = folder

    def table(self, name: str, table: str = "profile") -> Table:
        return read_table(self.folder / name / f"{table}.csv")

    def summary(self, name: str) -> dict[str, Any]:
        return json.loads((self.folder / name / "summary.json").read_text())

    def symmetric(self, speed: int) -> Table:
        """The best profile of the symmetric nozzle: at 100 m/s, the mean over all seeds."""
        if speed != 100:
            return self.table(f"nozzle-{speed}")
        return pooled([self.table(f"seed-{seed}") for seed in SEEDS])

    def call(self, *words: str | Path) -> None:
        done = subprocess.run([self.program, *words], capture_output=True, text=True, check=False)
        if done.returncode:
            raise SystemExit(done.stderr)

    def run(self, job: Job) -> None:
        """A finished run is only averaged again, and a broken-off one goes on."""
        name, case, settings = job
        options = [word for setting in settings for word in ("--set", setting)]
        self.call("run", case, "-o", self.folder / name, "--resume", "--threads", "1", *options)
        print(name, flush=True)

    def run_all(self, jobs: list[Job], workers: int) -> None:
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(self.run, jobs))


def first_jobs() -> list[Job]:
    nozzle = ROOT / "configs" / "nozzle.xml"
    slit = ROOT / "examples" / "poiseuille.xml"
    wide = HERE / "wide.xml"
    return [
        *((f"nozzle-{speed}", nozzle, [f"speed={speed} m/s"]) for speed in SPEEDS),
        ("nozzle-open-100", ROOT / "configs" / "nozzle-open.xml", []),
        ("poiseuille", slit, []),
        *(
            (name, slit, [f"seed={seed}", "settle=150 ps", "sample-every=500 fs"])
            for seed, name in enumerate(SLITS[1:], start=2)
        ),
        ("rest", slit, ["force=0 pN", "bins=40", "settle=50 ps", "sample=300 ps"]),
        *((f"seed-{seed}", nozzle, [f"seed={seed}", LONG_STEP]) for seed in SEEDS),
        *((f"short-step-{seed}", nozzle, [f"seed={seed}"]) for seed in SHORT_STEP_SEEDS),
        ("until", HERE / "until.xml", []),
        ("bulk", HERE / "bulk.xml", []),
        ("shear", wide, ["speeds=-0.25 0.25", "temperatures=0.709", "sample=1600"]),
        ("heat", wide, ["temperatures=0.84 0.61"]),
    ]


def open_jobs(runs: Runs) -> list[Job]:
    """As the method asks, each outlet is held at the symmetric nozzle's temperature there."""
    cases = [(f"zone-{zone}", 100, "1 ns") for zone in ZONES]
    cases += [("open-20", 20, "1 ns"), ("open-50", 50, "1 ns")]
    cases += [("atoms-fewer", 100, "0.5 ns"), ("atoms-more", 100, "0.5 ns")]
    jobs = []
    for name, speed, sample in cases:
        outlet = runs.symmetric(speed)["temperature_K"][6]
        settings = [LONG_STEP, f"outlet={outlet:.0f} K", f"sample={sample}"]
        jobs.append((name, STUDY / f"{name}.xml", settings))
    return jobs
