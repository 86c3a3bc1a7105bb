"""Random office work, checked after every step: `python -m tests.benchmarks.office_work`.

It is the stateful test, run for longer. `DATABASE_URL` moves it to PostgreSQL.
"""

import argparse
import os
import sys

import pytest

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=20_000)
    parser.add_argument("--seconds", type=float, default="inf", help="stop after this CPU time")
    parser.add_argument("--seed", type=int, default=1)
    for name, value in vars(parser.parse_args()).items():
        os.environ[f"CATCHBOOK_OFFICE_{name.upper()}"] = str(value)
    test = "tests/server/office/test_random_work.py::test_random_work_keeps_every_figure_true"
    sys.exit(pytest.main(["--quiet", "-rP", "--show-capture=stdout", test]))
