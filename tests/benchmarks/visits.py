"""How many simulated invented days the flags of the visit catch, and how many honest ones.

python -m tests.benchmarks.visits [--first-seed N] [--zones N] [--months N]

The rules were tried on seeds below 2000, so the default is others.
"""

import argparse
import logging
import os

import django


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=2000)
    parser.add_argument("--zones", type=int, default=108)
    parser.add_argument("--months", type=int, default=12)
    options = parser.parse_args()
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    os.environ.pop("DATABASE_URL", None)
    django.setup()
    logging.disable(logging.INFO)
    from django.core.management import call_command

    from tests.server.flags.visit_trial import run_trial

    call_command("migrate", verbosity=0)
    report(run_trial(range(options.first_seed, options.first_seed + options.zones), options.months))


def report(outcomes):
    from tests.server.flags.simulated_visits import COPIED, HONEST, IN_ONE_SITTING, PLANNED
    from tests.server.flags.visit_trial import OF_TIMES

    def line(name, days):
        by_times = sum(bool(day.flags & OF_TIMES) for day in days)
        by_any = sum(bool(day.flags) for day in days)
        shares = "".join(f"{n:7}{n / max(len(days), 1):7.1%}" for n in (by_times, by_any))
        print(f"{name:40}{len(days):6}{shares}")

    def of(*kinds):
        return [day for day in outcomes if day.kind in kinds]

    print(f"{'flagged':40}{'days':>6}{'by times':>14}{'with position':>14}")
    for title, kinds in {
        "Honest": HONEST,
        "Invented in one sitting": IN_ONE_SITTING,
        "Invented with a plan": PLANNED,
    }.items():
        line(title, of(*kinds))
        for kind in kinds:
            line(f"  {kind}", of(kind))
        line("  of these, with 3 boats or more", [day for day in of(*kinds) if day.boats >= 3])
        line("  of these, with fewer", [day for day in of(*kinds) if day.boats < 3])
    line("Invented, every kind", of(*IN_ONE_SITTING, *PLANNED))
    line(COPIED.capitalize(), of(COPIED))
    for fault in ("wrong coordinates", "no coordinates", ""):
        days = [day for day in of(*HONEST) if day.centre_fault == fault]
        line(f"Honest, with {fault or 'right coordinates'}", days)


if __name__ == "__main__":
    main()
