"""135 stocks assessed by two real workers: `python -m tests.benchmarks.many_stocks [--stocks N]`.

It runs the demo, whose own stocks are the baseline, and then defines each of its three assessable
species many times over, each with another guess at M. Every job gathers five years of records,
fits, projects and stores a report.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import django
import numpy as np

CATCHBOOK = [sys.executable, "-m", "server"]
WORKERS = 2


def define(count):
    from server.frame.models import Zone
    from server.jobs.models import Job
    from server.stocks.models import Stock
    from server.stocks.services import save_stock

    Job.objects.all().delete()
    models = [x for x in Stock.objects.all() if x.runs.get().summary["method"] == "integrated"]
    for number, error in enumerate(np.random.default_rng(0).lognormal(0, 0.2, count)):
        like = models[number % len(models)]
        stock = Stock(name=f"Stock {number}", species=like.species, mortality_source="A guess")
        stock.natural_mortality = like.natural_mortality * error
        save_stock(stock, Zone.objects.all(), None, "Simulated")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, default=135)
    count = parser.parse_args().stocks
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(CATCHBOOK_HOME=folder, CATCHBOOK_LOG_LEVEL="WARNING")
        start = time.perf_counter()
        subprocess.run([*CATCHBOOK, "demo", "--no-serve"], check=True, capture_output=True)
        print(f"The demo: {time.perf_counter() - start:.0f} s", flush=True)

        os.environ["CATCHBOOK_HOME"] = str(Path(folder) / "demo")
        os.environ["DJANGO_SETTINGS_MODULE"] = "server.config.settings"
        django.setup()
        from server.stocks.models import Run

        define(count)
        start = time.perf_counter()
        workers = [subprocess.Popen([*CATCHBOOK, "worker", "--once"]) for _ in range(WORKERS)]
        megabytes = max(os.wait4(each.pid, 0)[2].ru_maxrss for each in workers) / 1024
        minutes = (time.perf_counter() - start) / 60
        runs = Run.objects.filter(stock__name__startswith="Stock ")
        routes = dict(Counter(run.summary["method"] for run in runs))
        print(f"{count} stocks: {minutes:.1f} minutes, {megabytes:.0f} MB a worker, by {routes}")


if __name__ == "__main__":
    main()
