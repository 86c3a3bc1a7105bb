"""`catchbook advise`: from the lengths and landings of many species to advice for the fishery."""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from assessment.commands._running import run_command

_DESCRIPTION = """\
Advise on a fishery in which each gear catches many stocks. Assess each stock once, follow it for
five years, and find the effort by gear that earns most while every stock stays safe. Write
report.html, report.pdf, result.json and tables.xlsx.

LENGTHS and --landings are as for `catchbook assess`, with a column `species`. Give the landings of
all species, also of those that have no lengths."""

_EXAMPLE = """\
example:
  catchbook advise lengths.csv --landings landings.csv --stocks stocks.csv --out advice"""


def main(argv: list[str]) -> int:
    """Run the command. A stock that is not assessable is a result, so that too returns 0."""
    return run_command(_parser, argv, "assessment.commands._advise_run")


def _parser() -> argparse.ArgumentParser:
    from assessment.readers import add_read_arguments

    parser = argparse.ArgumentParser(
        prog="catchbook advise",
        usage="%(prog)s LENGTHS --landings FILE --stocks FILE --out DIR [options]",
        description=_DESCRIPTION,
        epilog=_EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("file", metavar="LENGTHS", help="the length samples of all stocks")
    add(
        "--landings",
        required=True,
        metavar="FILE",
        help="species, month or year, gear, landings_kg; also se_kg, trips, price_per_kg",
    )
    add(
        "--stocks",
        required=True,
        metavar="FILE",
        help="species, and the life-history flags of assess as columns, such as maturity_length",
    )
    add(
        "--measures",
        metavar="FILE",
        help="measure; also gear, effort, mesh, closed_months, species, minimum_length, survival, "
        "displaced (default: a few usual measures)",
    )
    add("--costs", metavar="FILE", help="gear, cost_per_trip; the plan then seeks most profit")
    add("--out", required=True, type=Path, metavar="DIR", help="the folder to write into")
    add("--name", default="The fishery", metavar="TEXT", help="the fishery's name in the report")
    add("--seed", type=int, default=1, metavar="N", help="the seed of everything random")
    add(
        "--workers",
        type=int,
        default=len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1,
        metavar="N",
        help="how many stocks to fit at once (default: one for each core)",
    )
    add_read_arguments(parser)
    return parser
