#!/usr/bin/python3
"""Run the flow validation, and put its tables and figures into docs/validation.md."""

import argparse
import os
import re
from pathlib import Path

from figures import draw_all
from runs import ROOT, Runs, first_jobs, open_jobs
from tables import TABLES, Rows


def markdown(rows: Rows) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    lines.insert(1, "|" + "---|" * len(rows[0]))
    return "\n".join(lines)


def fill_page(runs: Runs, page: Path) -> None:
    """Replaces the table under each <!-- table: NAME --> comment."""

    def table(match: re.Match[str]) -> str:
        return f"<!-- table: {match[1]} -->\n{markdown(TABLES[match[1]](runs))}\n"

    text = page.read_text(encoding="utf-8")
    page.write_text(re.sub(r"<!-- table: (\w+) -->\n(?:\|.*\n)*", table, text), encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "nanoflow")
    parser.add_argument("--results", type=Path, default=ROOT / "build" / "validation")
    parser.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)))
    arguments = parser.parse_args()
    runs = Runs(arguments.program.resolve(), arguments.results)
    runs.run_all(first_jobs(), arguments.jobs)
    runs.run_all(open_jobs(runs), arguments.jobs)
    fill_page(runs, ROOT / "docs" / "validation.md")
    draw_all(runs, ROOT / "docs" / "figures")


if __name__ == "__main__":
    main()
