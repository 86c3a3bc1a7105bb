"""The national frame, and tablets that each hold two days waiting to be sent."""

import shutil
from contextlib import closing
from datetime import date

import numpy as np
import pandas as pd

from assessment.readers import Upload
from field_app.network.sync import Client
from field_app.storage.store import Store
from server.frame.models import Zone
from server.loading.request import Request
from server.loading.services import load
from server.programme.enrolment import enrol, issue_code
from tests.benchmarks.national_parts import simulation
from tests.benchmarks.national_parts.tablets import enter_days
from tests.server.builders import make_enumerator


def load_frame():
    centres = simulation.frame(10)
    species, gears = simulation.SPECIES[: simulation.SPECIES_LANDED], simulation.GEARS
    for kind, table in {
        "centres": centres,
        "species": pd.DataFrame({"code": species, "name": species}),
        "gears": pd.DataFrame({"code": gears, "name": gears}),
    }.items():
        load(Request(kind=kind, source=Upload(f"{kind}.csv", table.to_csv(index=False).encode())))
    return centres


def fill_tablets(folder, url, centres, count):
    folder.mkdir()
    zones, random = list(Zone.objects.all()), np.random.default_rng(simulation.SEED)
    with_lists = folder.parent / "lists.sqlite3"
    store = Store(folder.parent / "first.sqlite3")
    with closing(store.database.sql):
        Client(store).enrol(url, issue_code(make_enumerator(zones[0])))
        Client(store).sync()
        store.database.sql.execute("VACUUM INTO ?", [str(with_lists)])

    for number in range(count):
        turn, place = divmod(number, len(zones))
        own = centres.loc[centres["zone"] == zones[place].name, "centre"]
        # Each of a zone's tablets has dates of its own.
        dates = [date(2024, 1 + turn // 14, 2 * (turn % 14) + day) for day in (1, 2)]
        visits = pd.DataFrame({"centre": random.choice(own, 2), "date": dates})
        tablet, token = enrol(issue_code(make_enumerator(zones[place])))
        store = Store(shutil.copy(with_lists, folder / f"{number}.sqlite3"))
        with closing(store.database.sql):
            store.database.save_settings(token=token, tablet=str(tablet.uuid))
            enter_days(store, simulation.landings(visits, random), random)
