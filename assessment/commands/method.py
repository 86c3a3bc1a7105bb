"""`catchbook method`: any method of the library, on a user's file."""

from __future__ import annotations

import os
import sys

from assessment.commands._console import tolerate_narrow_encodings
from assessment.commands._finding import find_methods
from assessment.commands._registry import methods
from assessment.wording import did_you_mean, near_matches

_USAGE = """\
usage: catchbook method NAME [FILE] [options] [--json] [--plot FILE]

Run one assessment method on a CSV or Excel file.

  catchbook method --list           every method, one a line
  catchbook method --families       their families
  catchbook method --family NAME    the methods of one family
  catchbook method --search WORD    those that mention every word given
  catchbook method --for FILE       those that can read this file's columns
  catchbook method NAME --help      its columns, its options and an example"""


def main(argv: list[str]) -> int:
    tolerate_narrow_encodings()
    try:
        return _dispatch(argv)
    except SystemExit as stop:  # argparse has printed its help or its complaint.
        return int(stop.code or 0)
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _dispatch(argv: list[str]) -> int:
    known = methods()
    if not argv:
        print(_USAGE, file=sys.stderr)
        return 2
    if argv[0] in ("-h", "--help"):
        print(_USAGE)
        return 0
    if argv[0].startswith("--"):
        return find_methods(argv)
    if argv[0] not in known:
        wanted = argv[0].lower().replace("_", "-")
        near = [name for name in known if wanted in name] or near_matches(wanted, known)
        hint = did_you_mean(near[:6])
        print(
            f"Error: No method is named {argv[0]!r}.{hint} `catchbook method --list` shows all.",
            file=sys.stderr,
        )
        return 2

    from assessment.commands._invoke import MethodCommand

    return MethodCommand(known[argv[0]]).run(argv[1:])
