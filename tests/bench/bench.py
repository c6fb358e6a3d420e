"""Measures nanoflow's speed, and prints the tables of docs/performance.md.

peers    time per step beside LAMMPS and GROMACS, and the step by phase
scaling  time and memory per atom, from 32,000 atoms to a million
crowded  the default thread count against one thread, while another program holds a core
"""
import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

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
    for system in (engines.NOZZLE, engines.LIQUID, engines.COPPER):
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


def scaling(program: Path, rounds: int, folder: Path) -> None:
    table("atoms", "ns per atom and step", "peak bytes per atom", "set-up and output, us per atom")
    for cells in (20, 40, 63):
        atoms = 4 * cells**3
        command = engines.nanoflow_command(program, engines.LIQUID, "run", 1, steps=60,
                                           cells=f"{cells} {cells} {cells}")
        times, memory, rest = [], [], []
        for _ in range(rounds):
            start = time.monotonic()
            with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL,
                                  stderr=subprocess.DEVNULL) as process:
                _, status, usage = os.wait4(process.pid, 0)
            elapsed = time.monotonic() - start
            if status != 0:
                raise SystemExit(f"{' '.join(command)} failed")
            run = engines.performance(folder / "run")
            times.append(1e3 * run["us_per_step"] / atoms)
            memory.append(1024 * usage.ru_maxrss / atoms)
            rest.append(1e6 * (elapsed - run["stepping_time_s"]) / atoms)
        row(f"{atoms:,}", spread(times), f"{median(memory):.0f}", spread(rest, 1))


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
    jobs = {"peers": peers, "scaling": scaling, "crowded": crowded}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("job", choices=jobs)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    os.environ.setdefault("LAMMPS_POTENTIALS", "/usr/share/lammps/potentials")
    print(f"Medians of {arguments.rounds} rounds, with the least and the greatest.")
    with tempfile.TemporaryDirectory() as folder:
        jobs[arguments.job](arguments.program.resolve(), arguments.rounds, Path(folder))


if __name__ == "__main__":
    main()
