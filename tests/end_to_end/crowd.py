"""Many tablets syncing at once, and what each side holds afterwards."""

import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from functools import partial
from typing import NamedTuple

from django.db.models import Count, Sum

from field_app.errors import Unreachable
from field_app.network.sync import Client
from field_app.rules.checks import catch_kg
from field_app.storage.store import Store
from server.fieldwork.models import CentreDay

MOST_PRESSES = 3


class Sync(NamedTuple):
    seconds: float
    presses: int


class Day(NamedTuple):
    uuid: str
    catches: int
    grams: int


def sync_at_once(paths):
    """Sync the tablet at each path in a thread of its own."""
    together = threading.Barrier(len(paths), timeout=300)
    with ThreadPoolExecutor(len(paths)) as threads:
        return list(threads.map(partial(sync_tablet, when_ready=together.wait), paths))


def sync_tablet(path, when_ready=lambda: None):
    """One that gives up is told to try again."""
    store = Store(path)
    with closing(store.database.sql):
        when_ready()
        started = time.perf_counter()
        for presses in range(1, MOST_PRESSES + 1):
            with suppress(Unreachable):
                Client(store).sync()
                counts = store.outbox.counts()
                assert counts["waiting"] == counts["refused"] == 0, counts
                return Sync(time.perf_counter() - started, presses)
    raise AssertionError(f"{path.name} never got through")


def days_on_tablets(paths):
    days = Counter()
    for store in map(Store, paths):
        with closing(store.database.sql):
            for document in store.outbox.everything():
                weights = [
                    catch_kg(line)
                    for period in document["body"]["periods"]
                    for tally in period["tallies"]
                    for boat in tally["boats"]
                    for line in boat["catches"]
                ]
                days[Day(document["uuid"], len(weights), round(1000 * sum(weights)))] += 1
    return days


def days_on_server(**which):
    catches = "tallies__boats__catches"
    days = CentreDay.objects.filter(**which).values_list("uuid")
    totals = days.annotate(Count(catches), Sum(f"{catches}__kg", default=0))
    return Counter(Day(str(uuid), count, round(1000 * kg)) for uuid, count, kg in totals)
