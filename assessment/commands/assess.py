"""`catchbook assess`: from a file of lengths to a stock status report."""

from __future__ import annotations

import argparse
from pathlib import Path

from assessment._core.life_history import FAMILIES
from assessment.commands._running import run_command

_DESCRIPTION = """\
Assess a stock from length samples. Write report.html, report.pdf, result.json and tables.xlsx.

FILE is a CSV or Excel file. The usual columns are date, length_cm and count. You may add gear and
boat. It may also have one fish in each row, or lengths down the side and dates across the top. With
landings for three years or more, the integrated model follows the stock through time. FILE may also
be a Stock Synthesis data.ss, which holds lengths, landings and indices."""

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
        help="integrated, likelihood, lbspr, elefan, given-growth or none (default: the best that "
        "the data allows)",
    )
    add(
        "--growth",
        choices=("elefan", "likelihood"),
        help="how to estimate growth (default: likelihood); elefan uses ELEFAN and the catch curve",
    )
    add("--seasonal", action="store_true", default=None, help="always fit seasonal growth")
    add(
        "--moving-average",
        type=int,
        metavar="N",
        help="the number of classes in ELEFAN's moving average; it must be odd",
    )
    add(
        "--bootstrap",
        type=int,
        metavar="N",
        help="the number of resamples (default: 200); 0 gives no intervals",
    )
    add("--seed", type=int, metavar="N", help="the seed for random numbers (default: 1)")

    add = parser.add_argument_group("what is known of the stock").add_argument
    for flag, meaning in (
        ("--linf", "L∞ in cm; give it with --k or --m-over-k"),
        ("--k", "K per year"),
        (
            "--natural-mortality",
            "M per year (default: Pauly's formula with --temperature, or else Then's)",
        ),
        ("--m-over-k", "M divided by K; with this and --linf, you need not give M or K"),
        ("--m-cv", "the uncertainty of a given M or M/K (default: 0.3; 0 for exact)"),
        ("--linf-cv", "the uncertainty of a given L∞ (default: 0.05; 0 for exact)"),
        ("--temperature", "the water's mean temperature in °C"),
        ("--maturity-length", "the length in cm at which half are mature"),
        ("--maturity-length-95", "the length in cm at which 95 %% are mature"),
        ("--weight-a", "the a of weight in g = a × (length in cm)^b"),
        ("--weight-b", "the b of that formula (default: 3)"),
        ("--steepness", "the stock-recruit curve's steepness (default: 0.75, with an SD of 0.13)"),
        ("--healthy-spr", "the depletion or SPR from which a stock is healthy (default: 0.4)"),
        ("--overfished-spr", "the depletion or SPR below which it is overfished (default: 0.2)"),
    ):
        add(flag, type=float, metavar="X", help=meaning)
    add("--length-measure", metavar="NAME", help="how the samples were measured, such as fork")
    add(
        "--life-history-measure",
        metavar="NAME",
        help="how the given L∞ and maturity lengths were measured",
    )

    add = parser.add_argument_group("the fishery through time").add_argument
    add(
        "--landings",
        metavar="FILE",
        help="a file with the columns month or year, and landings_kg or landings_number; it may "
        "also have gear, se_kg, se_number, trips and equilibrium_catch",
    )
    add(
        "--index",
        metavar="FILE",
        help="a file with the columns month or year, and index; it may also have cv, name and unit",
    )
    add(
        "--selection",
        action="append",
        metavar="GEAR=FAMILY",
        help=f"the shape of a gear's selectivity: {', '.join(FAMILIES)}; may be repeated",
    )
    add(
        "--selection-change",
        action="append",
        metavar="GEAR=YEAR",
        help="the year in which a gear's selectivity changed, for example after a new mesh rule; "
        "may be repeated",
    )
    add("--start-depletion", type=float, metavar="X", help="B/B0 when the landings begin")

    group = parser.add_argument_group("for the report")
    group.add_argument("--name", metavar="TEXT", help="the stock's name (default: the file's)")
    group.add_argument("--area", metavar="TEXT", default="", help="where the stock is landed")
    group.add_argument(
        "--write-ss", action="store_true", help="also write the data as Stock Synthesis' data.ss"
    )
    prices = group.add_mutually_exclusive_group()
    prices.add_argument("--price", type=float, metavar="X", help="one price per kg for all sizes")
    prices.add_argument(
        "--prices", metavar="FILE", help="prices per kg by size, in the columns length and price"
    )

    add_read_arguments(parser)
    return parser
