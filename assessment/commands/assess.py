"""`catchbook assess`: from a file of lengths to a stock status report."""

from __future__ import annotations

import argparse
from pathlib import Path

from assessment._core.life_history import FAMILIES
from assessment.commands._running import run_command

_DESCRIPTION = """\
Assess a stock from length samples. Write report.html, report.pdf, result.json and tables.xlsx.

FILE is CSV or Excel: long (date, length_cm, count, and optionally gear and boat), one fish a row,
wide (class mid-points down, dates or years across) or one sample (length, count). With landings
for three years or more, the stock is modelled through time. A Stock Synthesis data.ss holds all
of these at once."""

_EXAMPLE = """\
example:
  catchbook assess example:monthly-lengths.csv --out report --maturity-length 17 --temperature 28"""


def main(argv: list[str]) -> int:
    """Run the command. A stock that is not assessable is a result, so that too returns 0."""
    return run_command(_parser, argv, "assessment.commands._assess_run")


def _parser() -> argparse.ArgumentParser:
    from assessment.readers import add_read_arguments

    parser = argparse.ArgumentParser(
        prog="catchbook assess",
        usage="%(prog)s FILE --out DIR [options]",
        description=_DESCRIPTION,
        epilog=_EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("file", metavar="FILE", help="the length samples")
    parser.add_argument(
        "--out", required=True, type=Path, metavar="DIR", help="the folder to write into"
    )

    add = parser.add_argument_group("method").add_argument
    add(
        "--route",
        metavar="NAME",
        help="integrated, likelihood, lbspr, elefan, given-growth or none (default: the highest "
        "that the data allows)",
    )
    add("--growth", choices=("elefan", "likelihood"), help="elefan asks for the manuals' route")
    add("--seasonal", action="store_true", default=None, help="always fit seasonal growth")
    add("--moving-average", type=int, metavar="N", help="the odd number of classes for ELEFAN")
    add("--bootstrap", type=int, metavar="N", help="resamples for the intervals; 0 for none")
    add("--seed", type=int, metavar="N", help="the seed of everything random (default: 1)")

    add = parser.add_argument_group("what is known of the stock").add_argument
    for flag, meaning in (
        ("--linf", "L∞ in cm; give it with --k or --m-over-k"),
        ("--k", "K per year"),
        ("--natural-mortality", "M per year (default: Pauly's with a temperature, else Then's)"),
        ("--m-over-k", "M over K; with --linf, neither M nor K is then needed"),
        ("--m-cv", "the uncertainty of a given M or M/K (default: 0.3; 0 for exact)"),
        ("--linf-cv", "the uncertainty of a given L∞ (default: 0.05; 0 for exact)"),
        ("--temperature", "the water's mean temperature in °C"),
        ("--maturity-length", "the length in cm at which half are mature"),
        ("--maturity-length-95", "the length in cm at which 95 %% are mature"),
        ("--weight-a", "the a of weight in g = a × (length in cm)^b"),
        ("--weight-b", "the b of that relation (default: 3)"),
        ("--steepness", "the stock-recruit curve's steepness (default: 0.75, with an SD of 0.13)"),
        ("--healthy-spr", "the upper limit for depletion and for SPR (default: 0.4)"),
        ("--overfished-spr", "the lower limit for both (default: 0.2)"),
    ):
        add(flag, type=float, metavar="X", help=meaning)
    add("--length-measure", metavar="NAME", help="how the samples were measured, such as fork")
    add("--life-history-measure", metavar="NAME", help="the measure of L∞ and maturity lengths")

    add = parser.add_argument_group("the fishery through time").add_argument
    add(
        "--landings",
        metavar="FILE",
        help="month or year, landings_kg or landings_number; also gear, se_kg, se_number, "
        "trips, equilibrium_catch",
    )
    add("--index", metavar="FILE", help="month or year, index; also cv, name, unit")
    add(
        "--selection",
        action="append",
        metavar="GEAR=FAMILY",
        help=f"a gear's curve: {' or '.join(FAMILIES)}; may be repeated",
    )
    add(
        "--selection-change",
        action="append",
        metavar="GEAR=YEAR",
        help="the first year of a gear's new selectivity, as after a mesh rule; may be repeated",
    )
    add("--start-depletion", type=float, metavar="X", help="B/B0 when the landings begin")

    group = parser.add_argument_group("for the report")
    group.add_argument("--name", metavar="TEXT", help="the stock's name (default: the file's)")
    group.add_argument("--area", metavar="TEXT", default="", help="where the stock is landed")
    group.add_argument(
        "--write-ss", action="store_true", help="also write the data as Stock Synthesis' data.ss"
    )
    prices = group.add_mutually_exclusive_group()
    prices.add_argument("--price", type=float, metavar="X", help="one price a kg for all sizes")
    prices.add_argument("--prices", metavar="FILE", help="length and price a kg, a row a size")

    add_read_arguments(parser)
    return parser
