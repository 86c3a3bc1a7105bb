"""`catchbook demo`. Not a Django command, since its home must be chosen before Django starts."""

import argparse
from datetime import date

import django

from server.demo.home import fresh_home

EARLIEST = date(2000, 1, 1)


def main(argv: list[str]) -> None:
    options = _parser().parse_args(argv)
    with fresh_home():
        django.setup()
        from server.demo.running import run_demo

        run_demo(options.seed, options.today, None if options.no_serve else options.port)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="catchbook demo",
        description="Survey a simulated coast, print the estimates beside the truth, and serve the "
        "admin. It works in the folder `demo` inside CATCHBOOK_HOME, which it empties first.",
    )
    parser.add_argument("--no-serve", action="store_true", help="stop after printing the results")
    parser.add_argument(
        "--port", type=int, default=8000, metavar="N", help="the server's port (default: 8000)"
    )
    parser.add_argument(
        "--seed",
        type=_seed,
        default=1,
        metavar="N",
        help="the seed for random numbers (default: 1)",
    )
    parser.add_argument(
        "--today",
        type=_past_day,
        metavar="DATE",
        help="end the survey on an earlier day, to repeat that day's run",
    )
    return parser


def _seed(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10):
        raise argparse.ArgumentTypeError("give a whole number from 0 to 999999999")
    return int(text)


def _past_day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError("write the date like 2026-01-15") from None
    # A day's grace, since the survey's time zone may be ahead of this machine's.
    if day < EARLIEST or (day - date.today()).days > 1:
        raise argparse.ArgumentTypeError(f"give a day from {EARLIEST} to today")
    return day
