"""Work that should not grow with the years. It runs in `catchbook shell`, on any commit."""

import json
import time
from datetime import date

from django.contrib.auth.models import User
from django.test import Client

from assessment.readers import Upload
from server.fieldwork.models import Catch, CentreDay, LengthSample
from server.frame.models import Species, Zone
from server.jobs.kinds import REGROUP
from server.jobs.models import Job
from server.loading.request import Request
from server.loading.services import load
from server.stocks.inputs import gather
from server.stocks.models import Stock

try:
    from server.landings.compute.survey_from_records import surveyed_scope
    from server.landings.compute.zone_month_estimates import refresh
except ImportError:  # This also runs on the earlier commit.
    from server.landings.reading import surveyed_scope
    from server.landings.storing import refresh


def median_seconds(work):
    times = []
    for _ in range(7):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return sorted(times)[3]


def measure_fish(species, days):
    """One boat's catch on each of these days that has the species: about eight a zone-month."""
    catches = Catch.objects.filter(species=species, boat__tally__centre_day__in=days)
    rows = catches.values_list(
        "boat__tally__centre_day", "boat__tally__period", "boat__tally__gear", "boat__boat"
    )
    classes = [{"lower_cm": 10 + cm, "count": 3} for cm in range(15)]
    LengthSample.objects.bulk_create(
        LengthSample(
            **{"centre_day_id": day, "period": period, "gear_id": gear, "boat": boat},
            **{"species": species, "measure": "total", "class_width_cm": 1, "sample_kg": 3},
            classes=classes,
        )
        for day, period, gear, boat in {row[0]: row for row in rows}.values()
    )


def open_page(client, address):
    assert client.get(address).status_code == 200


def regrouping_of_a_rare_species():
    rare = Species.objects.get(code="S12000")
    Catch.objects.filter(pk=Catch.objects.latest("pk").pk).update(species=rare)
    refresh(surveyed_scope(first=date(2024, 12, 1)))
    text = f"code,name,group\n{rare.code},{rare.name},Another group\n"
    load(Request(kind="species", source=Upload("species.csv", text.encode())))
    arguments = Job.objects.get(kind=REGROUP.name).arguments
    return lambda: REGROUP.run(**arguments)


def main():
    refresh(surveyed_scope())
    Job.objects.all().delete()
    species, found = Species.objects.get(code="S00000"), {}
    stock = Stock.objects.create(name="Simulated", species=species)
    stock.zones.set(Zone.objects.all())
    measure_fish(species, CentreDay.objects.filter(date__year=2024))
    found["a stock's inputs, with a year of lengths"] = median_seconds(lambda: gather(stock))
    measure_fish(species, CentreDay.objects.exclude(date__year=2024))
    found["a stock's inputs, with lengths in every year"] = median_seconds(lambda: gather(stock))

    client = Client(headers={"host": "localhost"})
    client.force_login(User.objects.create_superuser("benchmark"))
    for page in ("catch/", "catch/?o=-4", "boat/", "boat/?o=4"):
        address = f"/admin/fieldwork/{page}"
        found[address] = median_seconds(lambda address=address: open_page(client, address))
    found["regroup"] = median_seconds(regrouping_of_a_rare_species())
    print(json.dumps(found))


main()
