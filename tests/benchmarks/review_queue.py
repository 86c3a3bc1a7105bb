"""How long the review pages take when a whole country's year is waiting.

python -m tests.benchmarks.review_queue

The baseline is the same pages with one zone's month.
"""

import os
import random
import time
from datetime import UTC, date, datetime

import django

ZONES, MONTHS, DAYS = 170, 12, 9


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    os.environ.pop("DATABASE_URL", None)
    django.setup()
    from django.core.management import call_command
    from django.test import Client

    from server.fieldwork.models import CentreDay
    from tests.server.builders import make_user

    call_command("migrate", verbosity=0)
    client = Client(headers={"host": "localhost"})
    client.force_login(make_user("administrator"))
    for zones, months in ((range(1), 1), (range(1, ZONES + 1), MONTHS)):
        add_days(zones, months)
        print(f"{CentreDay.objects.count()} centre-days waiting")
        for address in ("", "?page=200", "?order=effect&flagged=on", "1/"):
            seconds = min(cpu_seconds(client, f"/admin/review/{address}") for _ in range(3))
            print(f"  /admin/review/{address:26}{seconds:6.3f} CPU s")


def add_days(zones, months):
    from server.fieldwork.models import CentreDay
    from server.flags.models import Flag, Screening
    from server.frame.models import Centre, District, State, Zone

    rng, now = random.Random(1), datetime(2025, 1, 1, tzinfo=UTC)
    state, _ = State.objects.get_or_create(name="State 1")
    district, _ = District.objects.get_or_create(state=state, name="District 1")
    days = []
    for number in zones:
        zone = Zone.objects.create(name=f"Zone {number}", district=district)
        centre = Centre.objects.create(code=f"Centre {number}")
        place = {"zone": zone, "centre": centre, "received_at": now}
        days += [
            CentreDay(date=date(2024, month, day), month=date(2024, month, 1), **place)
            for month in range(1, months + 1)
            for day in range(1, DAYS + 1)
        ]
    CentreDay.objects.bulk_create(days)
    flagged = {day.pk for day in days if rng.random() < 0.1}
    Flag.objects.bulk_create(Flag(centre_day_id=pk, kind="catch") for pk in flagged)
    Screening.objects.bulk_create(
        Screening(
            centre_day=day,
            checked_at=now,
            flag_count=day.pk in flagged,
            severity=2 * (day.pk in flagged),
            shift_kg=1,
            shift_share=rng.random(),
        )
        for day in days
    )


def cpu_seconds(client, address):
    started = time.process_time()
    assert client.get(address).status_code == 200
    return time.process_time() - started


if __name__ == "__main__":
    main()
