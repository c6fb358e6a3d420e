#!/usr/bin/python3
"""Redoes the tables and figures of docs/validation/metals.md. Runs go to results/metals, where
those that are finished are kept; remove that folder to start afresh."""
import argparse

import against_lammps
import cutting
import dislocation

STUDIES = {"lammps": against_lammps.main, "dislocation": dislocation.main, "steps": cutting.steps,
           "cutting": cutting.main}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=STUDIES, action="append", help="default: every study")
    for study in parser.parse_args().only or STUDIES:
        print(f"\n{study}")
        STUDIES[study]()
