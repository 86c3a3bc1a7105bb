"""How many planted slips the flags catch, how many clean days they flag, and what a job costs.

python -m tests.benchmarks.flags [--first-seed N] [--zones N] [--months N] [--priced-share X]

With --weighty, the slips are all a zero too many, in a line where that moves the month by 5 %.
"""

import argparse
import os
import time
from collections import Counter

import django


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--zones", type=int, default=10)
    parser.add_argument("--months", type=int, default=18)
    parser.add_argument("--priced-share", type=float, default=0.8)
    parser.add_argument("--weighty", action="store_true")
    options = parser.parse_args()
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    os.environ.pop("DATABASE_URL", None)
    django.setup()
    from django.core.management import call_command

    from tests.server.flags.trial import run_trial

    call_command("migrate", verbosity=0)
    seeds = range(options.first_seed, options.first_seed + options.zones)
    tally = run_trial(
        seeds, months=options.months, priced_share=options.priced_share, weighty=options.weighty
    )
    report(tally)
    time_a_job()
    aim = 0.85 if options.weighty else 0.9
    if sum(tally.caught()) < aim * len(tally.slips) or tally.false_share >= 0.1:
        raise SystemExit(f"Short of the aim: {aim:.0%} of slips, with under 10% of clean days.")


def report(tally):
    from tests.server.flags.simulated_survey import SLIPS, TENFOLD

    rows = [(kind, tally.caught(kind)) for kind in SLIPS]
    rows[1:1] = [(f"  in a {each}", tally.caught(SLIPS[0], each)) for each in TENFOLD]
    rows += [("all slips", tally.caught()), ("clean days flagged", list(map(bool, tally.clean)))]
    for name, found in (row for row in rows if row[1]):
        print(f"{name:24}{sum(found):5} of {len(found):5}{sum(found) / max(len(found), 1):8.1%}")
    for kind, count in Counter(kind for kinds in tally.clean for kind in kinds).most_common():
        print(f"  {kind:22}{count:5}")


def time_a_job():
    from server.fieldwork.models import Catch, CentreDay
    from server.jobs.kinds import FLAG

    day = CentreDay.objects.latest("pk")
    seconds = []
    for _ in range(5):
        started = time.process_time()
        FLAG.run(zone_id=day.zone_id, month=f"{day.month:%Y-%m}")
        seconds.append(time.process_time() - started)
    lines = Catch.objects.filter(boat__tally__centre_day__zone=day.zone_id).count()
    print(f"One job: {min(seconds):.2f} CPU s, with {lines} catch lines in its zone")


if __name__ == "__main__":
    main()
