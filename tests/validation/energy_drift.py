#!/usr/bin/env python3
"""Measure how well the energy of the Lennard-Jones liquid is conserved without a thermostat.

Prints the two tables of docs/validation.md. GROMACS is left out if `gmx` is not installed.
"""

import argparse
import csv
import itertools
import math
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

DENSITY, TEMPERATURE, CUTOFF, TIMESTEP = 0.8442, 1.44, 2.5, 0.005
MELTING_STEPS, ROW_STEPS, BLOCKS = 1000, 100, 5

# GROMACS has no reduced units, so it runs argon.
SIGMA_NM, EPSILON_KJ_MOL, MASS_U, GAS_CONSTANT = 0.34, 1.005698, 39.948, 0.00831446262
TAU_PS = SIGMA_NM * math.sqrt(MASS_U / EPSILON_KJ_MOL)

CASE = """<md format="1" units="lj" seed="1" precision="{precision}">
  <species name="A" element="Ar" mass="1"/>
  <pair between="A A" model="lj" sigma="1" epsilon="1" cutoff="{cutoff}" shift="{shift}"/>
  <crystal species="A" lattice="fcc" density="{density}" cells="{cells} {cells} {cells}"
           temperature="{temperature}"/>
  <run timestep="{timestep}" steps="{steps}" thermo-every="{every}"/>
</md>
"""


def run(command: list[str], folder: Path, answers: str = "") -> None:
    done = subprocess.run(
        command, cwd=folder, input=answers, capture_output=True, text=True, check=False
    )
    if done.returncode:
        raise SystemExit(f"{command[0]} failed:\n{done.stderr[-2000:]}")


def nanoflow_energies(program: Path, cells: int, **values: float | str) -> list[float]:
    """The conserved energy per atom in each row of thermo.csv."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "liquid.xml").write_text(
            CASE.format(
                cells=cells, cutoff=CUTOFF, density=DENSITY, temperature=TEMPERATURE, **values
            )
        )
        run([str(program), "run", "liquid.xml", "-o", "out", "--threads", "1"], folder)
        with (folder / "out" / "thermo.csv").open() as rows:
            return [float(row["conserved_energy"]) / (4 * cells**3) for row in csv.DictReader(rows)]


def write_gromacs_input(folder: Path, cells: int, steps: int) -> None:
    edge = SIGMA_NM * (4 / DENSITY) ** (1 / 3)
    basis = [(0.0, 0.0, 0.0), (0.5, 0.5, 0.0), (0.5, 0.0, 0.5), (0.0, 0.5, 0.5)]
    lines = ["liquid", str(4 * cells**3)]
    for cell, site in itertools.product(itertools.product(range(cells), repeat=3), basis):
        number = (len(lines) - 1) % 100000
        position = "".join(f"{(cell[k] + site[k]) * edge:11.6f}" for k in range(3))
        lines.append(f"{number:5d}AR      AR{number:5d}{position}")
    (folder / "conf.gro").write_text("\n".join([*lines, f"{cells * edge:.6f} " * 3, ""]))
    (folder / "topol.top").write_text(
        f"[defaults]\n1 2\n[atomtypes]\nAR {MASS_U} 0 A {SIGMA_NM} {EPSILON_KJ_MOL}\n"
        "[moleculetype]\nAR 0\n[atoms]\n1 AR 1 AR AR 1 0\n"
        f"[system]\nliquid\n[molecules]\nAR {4 * cells**3}\n"
    )
    (folder / "grompp.mdp").write_text(
        f"dt={TIMESTEP * TAU_PS}\nnsteps={steps}\nnstenergy={ROW_STEPS}\n"
        f"rvdw={CUTOFF * SIGMA_NM}\nrcoulomb={CUTOFF * SIGMA_NM}\n"
        f"gen-vel=yes\ngen-seed=1\ngen-temp={TEMPERATURE * EPSILON_KJ_MOL / GAS_CONSTANT}\n"
    )


def gromacs_energies(cells: int, steps: int) -> list[float]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_gromacs_input(folder, cells, steps)
        run(["gmx", "grompp", "-maxwarn", "1"], folder)
        run(["gmx", "mdrun", "-nt", "1", "-noconfout"], folder)
        run(["gmx", "energy", "-dp", "-xvg", "none"], folder, "Total-Energy\n")
        rows = (folder / "energy.xvg").read_text().splitlines()
        return [float(row.split()[1]) / (EPSILON_KJ_MOL * 4 * cells**3) for row in rows]


def print_drift(name: str, energies: list[float]) -> None:
    """The slope of a straight line, its error from those of five parts, and the scatter."""
    first = MELTING_STEPS // ROW_STEPS
    liquid = energies[first:]
    times = [k * ROW_STEPS * TIMESTEP for k in range(len(liquid))]
    slope, intercept = statistics.linear_regression(times, liquid)
    scatter = statistics.pstdev(e - intercept - slope * t for t, e in zip(times, liquid))
    size = len(liquid) // BLOCKS
    slopes = [
        statistics.linear_regression(times[:size], liquid[start:][:size]).slope
        for start in range(0, BLOCKS * size, size)
    ]
    error = statistics.stdev(slopes) / math.sqrt(BLOCKS)
    print(f"| {name} | {slope:.1e} | {error:.0e} | {scatter:.1e} |", flush=True)


def print_order(program: Path) -> None:
    print("| timestep | double: rms error | order | mixed: rms error | order |")
    print("|---|---|---|---|---|")
    last: dict[str, float] = {}
    for timestep in (0.008, 0.004, 0.002, 0.001, 0.0005):
        row = f"| {timestep} |"
        for precision in ("double", "mixed"):
            energies = nanoflow_energies(
                program,
                6,
                precision=precision,
                shift="force",
                timestep=timestep,
                steps=round(0.8 / timestep),
                every=0.008,
            )
            error = math.sqrt(statistics.fmean((e - energies[0]) ** 2 for e in energies[1:]))
            order = f"{math.log2(last[precision] / error):.2f}" if precision in last else ""
            row += f" {error:.2e} | {order} |"
            last[precision] = error
        print(row)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("build/nanoflow"))
    parser.add_argument("--cells", type=int, default=10, help="fcc cells along each side")
    parser.add_argument("--steps", type=int, default=11000)
    options = parser.parse_args()
    program = options.program.resolve()
    print_order(program)
    print("\n| engine | drift | its error | scatter |\n|---|---|---|---|")
    for precision in ("mixed", "double"):
        energies = nanoflow_energies(
            program,
            options.cells,
            precision=precision,
            shift="energy",
            timestep=TIMESTEP,
            steps=options.steps,
            every=ROW_STEPS * TIMESTEP,
        )
        print_drift(f"nanoflow, {precision}", energies)
    if shutil.which("gmx"):  # last, since some machines cannot run Debian's build
        print_drift("GROMACS", gromacs_energies(options.cells, options.steps))


if __name__ == "__main__":
    main()
