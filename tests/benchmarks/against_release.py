"""The server's speed beside that of an earlier commit, in one run.

    python -m tests.benchmarks.against_release [PART ...] [--commit REV] [--tenth]

`national` runs each commit's own national benchmark. `years` loads one year and ten into each.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd

from tests.benchmarks.national_parts.measuring import report
from tests.benchmarks.national_parts.site import Site
from tests.processes import ROOT

PARTS = ("national", "years")
# Libraries that the earlier commit needs, and this one doesn't.
RETIRED = ("django-tasks==0.12.0", "django-tasks-db==0.13.0")
MOST_GROWTH = 1.5


def check_out(commit, folder, libraries=RETIRED):
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
    folder.mkdir()
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
    if libraries:
        install = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", folder]
        subprocess.run([*install, *libraries], capture_output=True, check=True)
    return folder


def python(tree, *arguments, environment=os.environ):
    """What a command prints, run on the code of `tree`."""
    variables = {**environment, "PYTHONPATH": str(tree)}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.check_output(command, cwd=tree, env=variables, text=True)


def national(trees, tenth):
    def seconds(tree):
        flags = ["--tenth"] * tenth
        printed = python(tree, "-m", "tests.benchmarks.national", "worker", "tablets", *flags)
        print(printed, file=sys.stderr)
        patterns = (r"estimated +([\d.]+) s", r"in all +([\d.]+) s", r"([\d.]+) CPU s serving")
        estimates, in_all, serving = (float(re.search(each, printed)[1]) for each in patterns)
        return estimates, in_all - estimates, serving

    targets = {
        "storing a year's estimates": 0.1,
        "then its flags": 0.25,
        "the server's CPU for the tablets": 0.5,
    }
    for (what, most), before, now in zip(targets.items(), *map(seconds, trees), strict=True):
        measured = f"{before:.1f} s, now {now:.1f} s: {now / before:.2f}"
        report(what, measured, f"at most {most}", now / before <= most)


def years(trees, folder):
    site = Site(folder, tenths=1)

    def seconds(tree, count):
        def catchbook(*arguments):
            return python(tree, "manage.py", *arguments, environment=site.installation.environment)

        site.start_afresh()
        for kind in ("centres", "species", "gears"):
            catchbook("load", kind, site.file(f"{kind}.csv"))
        catchbook("load", "landings", _repeated(site.file("landings.csv"), count), "--approve")
        code = (ROOT / "tests/benchmarks/national_parts/years.py").read_text()
        return json.loads(catchbook("shell", "--no-imports", "-c", f"exec({code!r}, {{}})"))

    try:
        found = [[seconds(tree, count) for count in (1, 10)] for tree in trees]
    finally:
        site.remove()
    for what in found[0][0]:
        (old_one, old_ten), (one, ten) = ([each[what] for each in own] for own in found)
        measured = f"{old_one:.3f} → {old_ten:.3f} s, now {one:.3f} → {ten:.3f} s: {ten / one:.1f}"
        report(what, measured, f"at most {MOST_GROWTH}", ten / one <= MOST_GROWTH)


def _repeated(file, count):
    """The same catches in each of the last `count` years."""
    year = pd.read_csv(file, dtype=str).query("~date.str.endswith('02-29')")
    copies = [year.assign(date=f"{2024 - back}" + year["date"].str[4:]) for back in range(count)]
    repeated = file.with_name(f"years-{count}.csv")
    pd.concat(reversed(copies)).to_csv(repeated, index=False)
    return repeated


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    parser.add_argument("--commit", default="8aa04b0", metavar="REV")
    parser.add_argument("--tenth", action="store_true", help="only a tenth of the country")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    with tempfile.TemporaryDirectory() as name:
        trees = [check_out(arguments.commit, Path(name, "earlier")), ROOT]
        if "national" in (arguments.parts or PARTS):
            national(trees, arguments.tenth)
        if "years" in (arguments.parts or PARTS):
            years(trees, Path(name))


if __name__ == "__main__":
    main()
