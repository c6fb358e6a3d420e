"""Energy, forces and virial of shaken crystals beside LAMMPS's, and energy conservation."""
import subprocess
from pathlib import Path
from typing import Any, NamedTuple

import ase.build
import ase.data
import ase.io
import numpy as np

from common import RESULTS, TABLES, print_row, run, summary

BAR_PER_EV_A3 = 1.6021765e6  # as LAMMPS has it


class Sample(NamedTuple):
    name: str
    elements: list[str]
    lattice: str
    constant: float
    pairs: str
    commands: str


def eam(file: str, between: str = "* *") -> str:
    return f'<pair between="{between}" model="eam" file="{file}"/>'


def table(file: str, elements: str, lattice: str, constant: float) -> Sample:
    style = file.split(".", 1)[1].replace(".", "/")
    names = "" if style == "eam" else elements
    return Sample(f"`{file}`", elements.split(), lattice, constant, eam(file),
                  f"pair_style {style}\npair_coeff * * {TABLES / file} {names}")


SAMPLES = [
    table("Cu_u3.eam", "Cu", "fcc", 3.615),
    table("Pt_u3.eam", "Pt", "fcc", 3.92),
    Sample("`Cu_u3.eam` with `Au_u3.eam`", ["Cu", "Au"], "fcc", 3.85,
           eam("Cu_u3.eam", "Cu Cu") + eam("Au_u3.eam", "Au Au")
           + '<pair between="Cu Au" model="eam"/>',
           f"pair_style eam\npair_coeff 1 1 {TABLES}/Cu_u3.eam\npair_coeff 2 2 {TABLES}/Au_u3.eam"),
    table("Cu_mishin1.eam.alloy", "Cu", "fcc", 3.615),
    table("CuNi.eam.alloy", "Cu Ni", "fcc", 3.57),
    table("NiAlH_jea.eam.alloy", "Al H Ni", "fcc", 3.7),
    table("Fe_mm.eam.fs", "Fe", "bcc", 2.855),
    table("AlFe_mm.eam.fs", "Fe Al", "bcc", 2.95),
    table("CuZr_mm.eam.fs", "Zr Cu", "bcc", 3.26),
    Sample("`Cu_u3.eam` with Morse", ["Cu", "C"], "fcc", 3.615,
           '<pair between="C C" model="none"/><pair between="Cu C" set="copper-carbon"/>'
           + eam("Cu_u3.eam"),
           f"pair_style hybrid eam morse 6.5\npair_coeff 1 1 eam {TABLES}/Cu_u3.eam\n"
           "pair_coeff 1 2 morse 0.087 5.14 2.05\npair_coeff 2 2 none\npair_modify shift yes"),
    Sample("`He_He_JW2013.table`", ["He"], "fcc", 3.3,
           '<pair between="He He" model="table" file="He_He_JW2013.table" shift="none"/>',
           f"pair_style table spline 50000\npair_coeff 1 1 {TABLES}/He_He_JW2013.table HeHe"),
]


def mass(element: str) -> float:
    return float(ase.data.atomic_masses[ase.data.atomic_numbers[element]])


def write_inputs(sample: Sample, folder: Path) -> None:
    random = np.random.default_rng(1)
    repeats = 5 if sample.lattice == "fcc" else 6
    atoms = ase.build.bulk("Cu", sample.lattice, sample.constant, cubic=True).repeat(repeats)
    atoms.set_chemical_symbols(random.choice(sample.elements, len(atoms)))
    atoms.positions += random.normal(0, 0.1, (len(atoms), 3))
    atoms.wrap()
    ase.io.write(folder / "atoms.data", atoms, format="lammps-data", specorder=sample.elements)
    species = "".join(f'<species name="{name}" mass="{mass(name)} u"/>' for name in sample.elements)
    (folder / "case.xml").write_text(
        '<md format="1" precision="$precision"><param name="precision" value="double"/>'
        f'<param name="steps" value="0"/>{species}{sample.pairs}<atoms file="atoms.data"/>'
        '<run timestep="0.5 fs" steps="$steps" thermo-every="10 fs"/></md>')
    (folder / "in.lammps").write_text(
        f"units metal\nread_data atoms.data\nmass * 1\n{sample.commands}\n"
        "dump forces all custom 1 forces.txt id fx fy fz\n"
        "dump_modify forces sort id format float %.15g\nthermo_style custom pe press vol\nrun 0\n"
        f'print "$(pe:%.15g) $(3*press*vol/{BAR_PER_EV_A3}:%.15g)" file totals.txt\n')


def differences(results: Path, folder: Path) -> tuple[float, float, float]:
    energy, virial = np.loadtxt(folder / "totals.txt")
    forces = np.loadtxt(folder / "forces.txt", skiprows=9)[:, 1:]
    final: Any = ase.io.read(results / "final.xyz")
    ours = summary(results)
    return (abs(ours["potential_energy_eV"] / energy - 1),
            np.abs(final.get_forces() - forces).max(), abs(ours["pair_virial_eV"] / virial - 1))


def energy_wander(results: Path) -> float:
    """The range of the total energy over the mean kinetic energy, once the shake has spread."""
    thermo = np.genfromtxt(results / "thermo.csv", delimiter=",", names=True)[20:]
    return float(np.ptp(thermo["total_energy_eV"]) / thermo["kinetic_energy_eV"].mean())


def main() -> None:
    print_row("potential", "energy", "force (eV/Å)", "virial", "force, mixed", "energy wander")
    for index, sample in enumerate(SAMPLES):
        folder = RESULTS / f"lammps-{index}"
        folder.mkdir(parents=True, exist_ok=True)
        write_inputs(sample, folder)
        subprocess.run(["lmp", "-in", "in.lammps", "-screen", "none"], cwd=folder, check=True)
        case = folder / "case.xml"
        double = differences(run(case, f"{folder.name}/double", False), folder)
        mixed = differences(run(case, f"{folder.name}/mixed", False, precision="mixed"), folder)
        wander = energy_wander(run(case, f"{folder.name}/steps", False, steps=2000))
        print_row(sample.name, *(f"{value:.0e}" for value in (*double, mixed[1], wander)))
        if double[0] > 1e-6 or double[1] > 1e-3:
            raise SystemExit(f"{sample.name} differs from LAMMPS")
