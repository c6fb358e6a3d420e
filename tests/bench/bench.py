"""Measures nanoflow's speed, and prints the tables of docs/performance.md.

peers    time per step beside LAMMPS and GROMACS, and the step by phase
kernels  each instruction set, and with --other against another build of nanoflow
cores    the speed-up that replaying measured tasks predicts for many cores
scaling  time and memory per atom, from 32,000 atoms to a million
crowded  the default thread count against one thread, while another program holds a core
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Callable

import engines

PHASES = ["forces", "lists", "move", "control", "sampling"]


def spread(values: list[float], digits: int = 0) -> str:
    """The median, with the least and the greatest."""
    return f"{median(values):,.{digits}f} ({min(values):,.{digits}f}-{max(values):,.{digits}f})"


def table(*headings: str) -> None:
    print()
    row(*headings)
    print("|" + "---|" * len(headings))


def row(*cells: object) -> None:
    print("|", " | ".join(str(cell) for cell in cells), "|", flush=True)


def against(theirs: list[float], ours: list[float]) -> tuple[str, str]:
    """A peer's times, and their ratios to ours in the same rounds."""
    if not theirs:
        return "", ""
    return spread(theirs), spread([a / b for a, b in zip(theirs, ours)], 1)


def peers(program: Path, rounds: int, folder: Path) -> None:
    table("system", "cores", "nanoflow, us", "LAMMPS, us", "ratio", "GROMACS, us", "ratio")
    phases = []
    for system in engines.SYSTEMS:
        engines.prepare(program, system, folder)
        refusal = engines.gromacs_refusal(system, folder) if system.gromacs else None
        if refusal:
            print(refusal, file=sys.stderr)
        for cores in range(1, min(2, len(os.sched_getaffinity(0))) + 1):
            runs, lammps, gromacs = [], [], []
            for _ in range(rounds):
                runs.append(engines.time_nanoflow(program, system, cores, folder))
                lammps.append(engines.time_lammps(system, cores, folder))
                if system.gromacs and not refusal:
                    gromacs.append(engines.time_gromacs(system, cores, folder))
            ours = [run["us_per_step"] for run in runs]
            row(system.name, cores, spread(ours), *against(lammps, ours), *against(gromacs, ours))
            shares = [median(run["phases"][f"{phase}_us"] / run["us_per_step"] for run in runs)
                      for phase in PHASES]
            phases.append([system.name, cores, runs[0]["kernel"], *(f"{s:.0%}" for s in shares)])
    table("system", "cores", "kernel", *PHASES)
    for cells in phases:
        row(*cells)


def kernels(program: Path, rounds: int, folder: Path, other: Path | None = None) -> None:
    """Each entry is the time per step in us, or else how many times as fast as `other` it is."""
    names = ["avx512", "avx2", "portable"]
    table("system", *names)
    for system in engines.SYSTEMS:
        cells = []
        for name in names:
            try:
                times = [[engines.time_nanoflow(build, system, 1, folder, name)["us_per_step"]
                          for build in (program, other) if build] for _ in range(rounds)]
                cells.append(spread([t[1] / t[0] for t in times], 2) if other
                             else spread([t[0] for t in times]))
            except SystemExit as refusal:
                print(refusal, file=sys.stderr)
                cells.append("")
        row(system.name, *cells)


def many_cores(program: Path, rounds: int, folder: Path) -> None:
    table("system", "ideal cores", "predicted speed-up", "serial share of one core's time")
    cases: list[tuple[str, str, int, int, list[str]]] = [
        ("slit", "slit", 16, 600, []), ("liquid", "liquid", 16, 200, []),
        ("liquid of a million atoms", "liquid", 64, 30, ["cells", "63 63 63"])]
    for name, system, cores, steps, settings in cases:
        # The case is longer than the timed steps, so that its final output is not among them.
        command = [str(program.with_name("replay")), str(engines.HERE / f"{system}.xml"),
                   str(cores), str(steps), "steps", "10000", *settings]
        found = [json.loads(engines.call(command, folder)) for _ in range(rounds)]
        row(name, cores, spread([one["speed_up"] for one in found], 1),
            f"{median(one['serial_share'] for one in found):.2%}")


def measure_size(program: Path, cells: int, folder: Path) -> tuple[float, float, float]:
    """For each atom: ns per step, peak bytes, and us outside the steps."""
    atoms = 4 * cells**3
    command = engines.nanoflow_command(program, engines.LIQUID, "run", 1, steps=100,
                                       cells=f"{cells} {cells} {cells}")
    start = time.monotonic()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    elapsed = time.monotonic() - start
    if status != 0:
        raise SystemExit(f"{' '.join(command)} failed")
    run = engines.performance(folder / "run")
    return (1e3 * run["us_per_step"] / atoms, 1024 * usage.ru_maxrss / atoms,
            1e6 * (elapsed - run["stepping_time_s"]) / atoms)


def scaling(program: Path, rounds: int, folder: Path) -> None:
    table("atoms", "ns per atom and step", "ratio", "peak bytes per atom",
          "set-up and output, us per atom")
    sizes = (20, 40, 63)
    found = [[measure_size(program, cells, folder) for cells in sizes] for _ in range(rounds)]
    for k, cells in enumerate(sizes):
        times, memory, rest = ([turn[k][column] for turn in found] for column in range(3))
        row(f"{4 * cells**3:,}", spread(times),
            spread([turn[k][0] / turn[0][0] for turn in found], 2), f"{median(memory):.0f}",
            spread(rest, 1))


def crowded(program: Path, rounds: int, folder: Path) -> None:
    table("system", "one thread, us", "default, us", "one thread over default")
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as other_program:
        try:
            for system in (engines.NOZZLE, engines.LIQUID):
                one, default = [], []
                for _ in range(rounds):
                    one.append(engines.time_nanoflow(program, system, 1, folder)["us_per_step"])
                    default.append(
                        engines.time_nanoflow(program, system, None, folder)["us_per_step"])
                row(system.name, spread(one), spread(default),
                    spread([a / b for a, b in zip(one, default)], 2))
        finally:
            other_program.kill()


def main() -> None:
    jobs: dict[str, Callable[..., None]] = {"peers": peers, "kernels": kernels, "cores": many_cores,
                                            "scaling": scaling, "crowded": crowded}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("job", choices=jobs)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--other", type=Path)
    arguments = parser.parse_args()
    other = [arguments.other.resolve()] if arguments.other and arguments.job == "kernels" else []
    os.environ.setdefault("LAMMPS_POTENTIALS", "/usr/share/lammps/potentials")
    print(f"Medians of {arguments.rounds} rounds, with the least and the greatest.")
    with tempfile.TemporaryDirectory() as folder:
        jobs[arguments.job](arguments.program.resolve(), arguments.rounds, Path(folder), *other)


if __name__ == "__main__":
    main()
