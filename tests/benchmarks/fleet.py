"""2,000 simulated tablets against gunicorn and workers on PostgreSQL, all on loopback.

    python -m tests.benchmarks.fleet [--tablets N]

It starts a PostgreSQL of its own, since it kills it. docs/performance.md has the method.
"""

import argparse
import os
import tempfile
from contextlib import ExitStack
from pathlib import Path

import django

from tests.benchmarks.fleet_parts.cluster import Cluster


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--tablets", type=int, default=2000)
    tablets = parser.parse_args().tablets
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        cluster = stack.enter_context(Cluster())
        os.environ.update(
            CATCHBOOK_HOME=str(folder / "home"),
            CATCHBOOK_JOB_LEASE_SECONDS="15",
            CATCHBOOK_LOG_LEVEL="error",
            DATABASE_URL=cluster.address("fleet"),
            DJANGO_SETTINGS_MODULE="server.config.settings",
        )
        cluster.administer("CREATE DATABASE fleet")
        django.setup()
        from tests.benchmarks.fleet_parts.trials import run_trials

        run_trials(cluster, folder, tablets)


if __name__ == "__main__":
    main()
