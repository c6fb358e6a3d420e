"""Runs cases for the metal studies, and reads what they write."""
import json
import os
import subprocess
from pathlib import Path
from typing import Any

import ase.io

ROOT = Path(__file__).resolve().parents[3]
RESULTS = ROOT / "results" / "metals"
FIGURES = ROOT / "docs" / "figures"
TABLES = Path(os.environ.setdefault("LAMMPS_POTENTIALS", "/usr/share/lammps/potentials"))


def run(case: Path, name: str, reuse: bool = True, **settings: object) -> Path:
    """The results folder of a case. With `reuse`, a run that is there is resumed or kept."""
    folder = RESULTS / name
    if reuse and (folder / "summary.json").exists() and summary(folder)["outcome"] == "complete":
        return folder
    command = [str(ROOT / "build" / "nanoflow"), "run", str(case), "-o", str(folder), "--quiet",
               "--threads", "1"]
    command.append("--resume" if reuse and (folder / "checkpoint").exists() else "--force")
    for key, value in settings.items():
        command += ["--set", f"{key}={value}"]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return folder


def summary(folder: Path) -> Any:
    return json.loads((folder / "summary.json").read_text())


def frame(folder: Path, index: int = -1) -> Any:
    return ase.io.read(folder / "trajectory.xyz", index)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def save(figure: Any, name: str) -> None:
    FIGURES.mkdir(exist_ok=True)
    figure.savefig(FIGURES / name, dpi=110, bbox_inches="tight")
