"""The distance between the partials of an edge dislocation in gold."""
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

from common import ROOT, frame, print_row, run, save, summary

CONSTANT = 4.078
BURGERS = CONSTANT / 2**0.5
SPACING = CONSTANT / 3**0.5
HCP = 2


def slip_profile(atoms: Any, columns: int, planes_below: int) -> tuple[Any, Any]:
    """The slip along x across the glide plane, in Burgers vectors, against x."""
    # A crystal's atoms come one cell along x after the other, and here four to a plane.
    cells = atoms.positions.reshape(columns, -1, 3)
    upward = np.take_along_axis(cells[:, :, 0], cells[:, :, 1].argsort(axis=1), axis=1)
    planes = upward.reshape(columns, -1, 4).mean(axis=2)
    below, above = planes[:, planes_below - 1], planes[:, planes_below]
    slip = (above - below) / BURGERS
    return (above + below) / 2, slip - slip[-1]


def measure(columns: int, planes: int, below: int) -> tuple[Any, Any, Any]:
    folder = run(ROOT / "configs" / "gold-dislocation.xml", f"gold-{columns}-{planes}-{below}",
                 cells=f"{columns} {planes // 3 + 1} 2",
                 center=f"{columns * BURGERS / 2 + 0.4:.1f} {(below - 0.5) * SPACING:.2f} A",
                 top=f"{(planes - 0.45) * SPACING:.1f} A", right=f"{columns * BURGERS - 10:.0f} A")
    atoms = frame(folder)
    x, slip = slip_profile(atoms, columns, below)
    # Each partial carries half of the slip, so their centres lie at one and three quarters.
    left, right = np.interp([-0.75, -0.25], np.maximum.accumulate(-slip), x)
    fault = atoms.positions[atoms.arrays["structure"] == HCP, 0]
    relaxed = summary(folder)["minimization"]
    print_row(f"{columns * BURGERS:.0f} × {planes * SPACING:.0f} Å", len(atoms),
              relaxed["steps"] if relaxed["converged"] else "not converged",
              f"{right - left:.1f} Å", f"{np.ptp(fault):.1f} Å")
    return atoms, x, slip


def main() -> None:
    print_row("crystal", "atoms", "steps", "distance of the partials", "width of the hcp ribbon")
    atoms, x, slip = measure(69, 17, 8)
    measure(69, 35, 17)
    figure, (top, bottom) = plt.subplots(2, figsize=(9, 4.6), sharex=True)
    for number, (name, colour) in enumerate((("other", "0.2"), ("fcc", "0.8"), ("hcp", "C3"))):
        chosen = atoms.positions[atoms.arrays["structure"] == number]
        top.scatter(chosen[:, 0], chosen[:, 1], s=7, color=colour, label=name)
    top.set(ylabel="y (Å)", aspect="equal")
    top.legend(ncol=3, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    bottom.plot(x, slip, ".-")
    bottom.set(xlabel="x (Å)", ylabel="slip / Burgers vector")
    save(figure, "gold-dislocation.png")
