"""Two tablets in every zone each enter a month, then all sync at once with `catchbook serve`."""

import shutil
import tempfile
import time
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd
from django.db.models import Max

from field_app.network.sync import Client
from field_app.storage.store import Store
from server.common.months import add_months
from server.fieldwork.models import CentreDay
from server.frame.models import Zone
from server.jobs.kinds import FLAG
from server.jobs.models import Job
from server.programme import services as programmes
from server.programme.enrolment import issue_code
from tests.benchmarks.national_parts import simulation
from tests.benchmarks.national_parts.measuring import report, timed, wait_for
from tests.benchmarks.national_parts.site import this_installation
from tests.benchmarks.national_parts.worker import wait_for_jobs
from tests.end_to_end.crowd import days_on_server, days_on_tablets, sync_at_once
from tests.server.builders import make_enumerator

FISH_A_SAMPLE = 40


def upload_a_month():
    month = add_months(CentreDay.objects.aggregate(last=Max("month"))["last"], 1)
    started = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder, this_installation().serving() as server:
        paths = _tablets_with_a_month(Path(folder), server.url, month)
        idle = _cpu_seconds(server)
        with timed() as cost:
            syncs = sync_at_once(paths)
        busy = _cpu_seconds(server) - idle
        entered, stored = days_on_tablets(paths), days_on_server(month=month)
        rows = sum(day.catches for day in entered)
        report(
            f"{len(paths)} tablets, {len(entered):,} centre-days, {rows:,} catch rows",
            f"{cost.wall:.1f} s ({busy:.1f} CPU s serving, {cost.cpu:.1f} in the tablets)",
        )
        waits = np.array([sync.seconds for sync in syncs])
        report("a tablet's sync", f"median {np.median(waits):.1f} s, longest {waits.max():.1f} s")
        report("tablets that had to press Sync again", sum(sync.presses > 1 for sync in syncs))
        lost, extra = (entered - stored).total(), (stored - entered).total()
        report("centre-days lost, and doubled", f"{lost}, {extra}", "none", lost == extra == 0)
        with timed() as cost:
            wait_for_jobs(Job.objects.unfinished().filter(kind=FLAG.name))
        report("all checked for flags after another", f"{cost.wall:.1f} s")
        server.terminate()
        report("the server's peak memory", f"{wait_for(server, started).megabytes:,.0f} MB")


def _tablets_with_a_month(folder, url, month):
    zones, random = list(Zone.objects.all()), np.random.default_rng(month.toordinal())
    teams = {zone.pk: (make_enumerator(zone), make_enumerator(zone)) for zone in zones}
    paths, with_lists = [], folder / "lists.sqlite3"
    for programme in programmes.draw(month, zones, None, seed=simulation.SEED):
        team = teams[programme.zone_id]
        programme.visits.update(enumerator=team[0])
        programmes.publish(programme, None)
        visits = pd.DataFrame(
            programme.visits.values_list("centre__code", "date"), columns=["centre", "date"]
        )
        # The second of a team makes extra visits, each on the day after a scheduled one.
        days_later = visits["date"].map(lambda day: day + timedelta(1 if day.day < 28 else -1))
        for enumerator, days in zip(team, (visits, visits.assign(date=days_later)), strict=True):
            paths.append(folder / f"{enumerator.pk}.sqlite3")
            is_first = not with_lists.exists()
            if not is_first:
                shutil.copy(with_lists, paths[-1])  # In place of 200 downloads of the species.
            store = Store(paths[-1])
            client = Client(store)
            client.enrol(url, issue_code(enumerator))
            if is_first:
                with timed() as cost:
                    client.sync()
                report(f"a first sync, with {simulation.SPECIES_LISTED:,} species", cost)
                store.database.sql.execute("VACUUM INTO ?", [str(with_lists)])
            enter_days(store, simulation.landings(days, random), random)
            store.database.sql.close()
    return paths


def enter_days(store, rows, random):
    with store.database.transaction():
        for (centre, date), lines in rows.groupby(["centre", "date"]):
            uuid = store.start_day(centre, date, reason="Simulated")
            with store.edit(uuid) as day:
                _fill(day, lines, random)
            store.finish(uuid, note="Simulated")


def _fill(day, lines, random):
    names, measured = {}, set()
    for line in lines.itertuples():
        tally = (line.period, line.gear)
        if tally not in names:
            names[tally] = day.set_boats_landed(*tally, line.boats_landed)
        boat = (*tally, names[tally][line.boat - 1])
        day.describe_boat(boat, crew=line.crew, hours_fished=line.hours_fished)
        if np.isnan(line.weight_kg):
            day.add_catch(boat, line.species, baskets=line.baskets, basket_kg=line.basket_kg)
        else:
            day.add_catch(boat, line.species, weight_kg=line.weight_kg)
        if line.period not in measured:
            measured.add(line.period)
            sample = day.sample(boat, line.species, "total", 1)
            for length in random.normal(20, 3, FISH_A_SAMPLE).round(1).tolist():
                sample.add_fish(length)


def _cpu_seconds(process):
    user, system = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / 100
