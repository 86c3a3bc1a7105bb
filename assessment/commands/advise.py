"""`catchbook advise`: from the lengths and landings of many species to advice for the fishery."""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from assessment.commands._running import run_command

_DESCRIPTION = """\
Advise on a fishery in which each gear catches many stocks. The command assesses each stock and
projects it for five years. It then finds the effort for each gear that earns most while every stock
stays safe. It writes report.html, report.pdf, result.json and tables.xlsx.

LENGTHS and --landings have the same columns as in `catchbook assess`, and also `species`. Give the
landings of all species, including those that have no lengths."""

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
        help="a file with the columns species, month or year, gear and landings_kg; it may also "
        "have se_kg, trips and price_per_kg",
    )
    add(
        "--stocks",
        required=True,
        metavar="FILE",
        help="a file with the column species, and a column for each known value, named like the "
        "flags of assess, such as maturity_length",
    )
    add(
        "--measures",
        metavar="FILE",
        help="the measures to try, with the column measure and any of gear, effort, mesh, "
        "closed_months, species, minimum_length, survival and displaced (default: a few "
        "usual measures)",
    )
    add(
        "--costs",
        metavar="FILE",
        help="a file with the columns gear and cost_per_trip; the plan then aims for profit",
    )
    add("--out", required=True, type=Path, metavar="DIR", help="the folder to write into")
    add("--name", default="The fishery", metavar="TEXT", help="the fishery's name in the report")
    add("--seed", type=int, default=1, metavar="N", help="the seed for random numbers (default: 1)")
    add(
        "--workers",
        type=int,
        default=len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1,
        metavar="N",
        help="how many stocks to fit at once (default: one for each core)",
    )
    add_read_arguments(parser)
    return parser
