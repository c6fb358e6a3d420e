"""Cutting and thrust forces on copper, with and without a void."""
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from scipy.spatial import cKDTree

from common import ROOT, frame, print_row, run, save, summary

PUBLISHED = {"cutting": (71.3, 79.7), "cutting-void": (66.4, 58.5)}
TOP, VOID_CENTER, VOID_RADIUS = 106.79, np.array([36.2, 36.2, 77.83]), 14.48


def forces(folder: Path) -> Any:
    """Rows of cutting and thrust force in nN, each with its standard error."""
    tool = summary(folder)["bodies"]["tool"]
    return np.array([[-tool["force_y_pN"], tool["force_y_pN_err"]],
                     [tool["force_z_pN"], tool["force_z_pN_err"]]], dtype=float) / 1000


def steps() -> None:
    """The small cut at the paper's time step and at the one used for the full size."""
    print_row("step", "seed", "cutting force (nN)", "thrust (nN)", "energy drift / tool's work")
    for step, seed in ((1, 1), (10, 1), (10, 2), (10, 3)):
        folder = run(ROOT / "configs" / "cutting-small.xml", f"small-{step}fs-{seed}",
                     timestep=f"{step} fs", seed=seed)
        print_row(f"{step} fs", seed, *shown_forces(folder), f"{drift(folder):.2%}")


def shown_forces(folder: Path) -> list[str]:
    return [f"{mean:.1f} ± {error:.1f}" for mean, error in forces(folder)]


def history(folder: Path) -> Any:
    return np.genfromtxt(folder / "thermo.csv", delimiter=",", names=True)[1:]


def whole_cut(folder: Path) -> str:
    thermo = history(folder)
    cut = thermo[thermo["time_ps"] > 3]
    return f"{-cut['tool_force_y_pN'].mean() / 1e3:.1f}, {cut['tool_force_z_pN'].mean() / 1e3:.1f}"


def drift(folder: Path) -> float:
    thermo = history(folder)
    work = thermo["tool_power_W"].mean() * thermo["time_ps"][-1] * 1e-12 / 1.602176634e-19
    return float(abs(thermo["conserved_energy_eV"][-1] - thermo["conserved_energy_eV"][0]) / work)


def void_volume(atoms: Any) -> int:
    """The points of a 0.5 angstrom grid that a ball inside the void can cover, if the ball
    is 3 angstrom in radius and holds no atom's centre."""
    line = np.arange(-VOID_RADIUS - 4, VOID_RADIUS + 4, 0.5)
    points = np.stack(np.meshgrid(line, line, line), axis=-1).reshape(-1, 3) + VOID_CENTER
    points = points[points[:, 2] < TOP - 12]
    centres = points[cKDTree(atoms.positions).query(points)[0] > 3]
    return int(np.isfinite(cKDTree(centres).query(points, distance_upper_bound=3)[0]).sum())


def draw_cut(axes: Any, atoms: Any) -> None:
    middle = abs(atoms.positions[:, 0] - VOID_CENTER[0]) < 2
    colours = np.array(["0.25", "#e8c9a8", "C3", "C2", "C4"])[atoms.arrays["structure"]]
    colours[atoms.numbers == 6] = "C0"
    axes.scatter(*atoms.positions[middle, 1:].T, s=5, c=colours[middle], linewidths=0)
    axes.set(xlabel="y (Å)", ylabel="z (Å)", aspect="equal")


def draw_forces(axes: Any, folder: Path, published: tuple[float, float]) -> None:
    thermo = history(folder)
    travel = (thermo["time_ps"] - 3) / 10
    for k, (name, series) in enumerate((("cutting", -thermo["tool_force_y_pN"]),
                                        ("thrust", thermo["tool_force_z_pN"]))):
        axes.plot(travel, series / 1000, color=f"C{k}", linewidth=0.8, label=name)
        axes.axhline(published[k], color=f"C{k}", linestyle="--", label=f"{name}, published")
    axes.set(xlabel="length of cut (nm)", ylabel="force (nN)")


def main() -> None:
    print_row("case", "atoms", "cutting force (nN)", "thrust (nN)", "both, over the whole cut",
              "depth moved", "void lost", "energy drift / tool's work")
    figure, axes = plt.subplots(2, 2, figsize=(10, 8.5), sharey="row", height_ratios=(3, 2))
    for column, (name, published) in enumerate(PUBLISHED.items()):
        folder = run(ROOT / "configs" / f"{name}.xml", name, timestep="10 fs")
        first, last = frame(folder, 0), frame(folder)
        moved = (np.linalg.norm(last.arrays["displacement"], axis=1) > 2) & (last.numbers == 29)
        lost = f"{1 - void_volume(last) / void_volume(first):.0%}" if "void" in name else ""
        print_row(name, len(last), *shown_forces(folder),
                  whole_cut(folder), f"{TOP - first.positions[moved, 2].min():.0f} Å", lost,
                  f"{drift(folder):.1%}")
        draw_cut(axes[0, column], last)
        draw_forces(axes[1, column], folder, published)
        axes[0, column].set_title("with the void" if "void" in name else "perfect crystal")
    axes[1, 1].legend(frameon=False, loc="upper left", fontsize="small")
    save(figure, "cutting.png")
