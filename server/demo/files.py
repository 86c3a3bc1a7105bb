"""The frame, the code lists and the months before the tablets, as files for `load`."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from field_app.rules.day import Day, Record
from field_app.rules.protocol import PERIODS
from field_app.rules.selection import DEFAULT_BANDS
from server.demo.coast import CENTRES, GEARS, SPECIES, STATE
from server.demo.enumerating import is_missed, observe, uuid_for
from server.demo.sea import Sea

Rows = list[dict[str, Any]]
LONGEST_OVER_LINF = 1.25
_SHORE_NORTH = (8.4, 8.9, 9.5, 10.5, 11.25, 12.0)
_SHORE_EAST = (76.97, 76.57, 76.32, 76.03, 75.77, 75.2)


def frame_tables() -> dict[str, Rows]:
    centres = [
        {"state": STATE, "district": each.zone.district, "zone": each.zone.name}
        | {"centre": each.code, "stratum": each.stratum}
        | _position(number / (len(CENTRES) - 1))
        for number, each in enumerate(CENTRES)
    ]
    species: Rows = [
        {"code": each.code, "name": each.name, "group": each.group}
        | {"class_width_cm": each.life and each.life.class_width_cm}
        | {"max_length_cm": each.life and round(LONGEST_OVER_LINF * each.life.linf)}
        for each in SPECIES
    ]
    gears = [{"code": each.code, "name": each.name, "sector": each.sector} for each in GEARS]
    return {"centres": centres, "species": species, "gears": gears}


def _position(along: float) -> dict[str, float]:
    """Evenly down a real shore, so that the map has a coast. The centres themselves are made up."""
    latitude = _SHORE_NORTH[-1] + along * (_SHORE_NORTH[0] - _SHORE_NORTH[-1])
    longitude = float(np.interp(latitude, _SHORE_NORTH, _SHORE_EAST))
    return {"latitude": round(latitude, 3), "longitude": round(longitude, 3)}


def record_tables(sea: Sea, visits: list[tuple[str, date]]) -> dict[str, Rows]:
    """What was written down on `visits`. A missed one leaves no row."""
    bodies = [_on_paper(sea, *visit) for visit in visits if not is_missed(sea, *visit)]
    return {
        "landings": [row for body in bodies for row in _landings(body)],
        "lengths": [row for body in bodies for row in _lengths(body)],
    }


def write(folder: Path, kind: str, rows: Rows) -> Path:
    folder.mkdir(exist_ok=True)
    path = folder / f"simulated-{kind}.csv"
    pd.DataFrame(rows).to_csv(path, index=False, float_format="%g")
    return path


def _on_paper(sea: Sea, centre: str, on: date) -> Record:
    periods = [{"period": name, "observed": False, "tallies": []} for name in PERIODS]
    draft = {"centre": centre, "date": str(on), "periods": periods, "length_samples": []}
    day = Day(uuid_for(sea, centre, on), draft, DEFAULT_BANDS)
    observe(sea, day)
    return day.body()


def _landings(body: Record) -> Iterator[Record]:
    for period in body["periods"]:
        place = _only(body, "date", "centre") | _only(period, "period")
        if not period["tallies"]:
            yield place | {"boats_landed": 0}
        for tally in period["tallies"]:
            count = place | _only(tally, "gear", "boats_landed")
            for boat in tally["boats"]:
                for line in boat["catches"] or [{}]:
                    yield count | _only(boat, "boat", "crew", "hours_fished") | line


def _lengths(body: Record) -> Iterator[Record]:
    for sample in body["length_samples"]:
        place = _only(body, "date", "centre")
        place |= _only(sample, "species", "period", "gear", "boat", "sample_kg")
        for each in sample["classes"]:
            middle = each["lower_cm"] + sample["class_width_cm"] / 2
            yield place | {"length_cm": middle, "count": each["count"]}


def _only(record: Record, *names: str) -> Record:
    return {name: record[name] for name in names}
