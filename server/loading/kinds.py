"""The kinds of file that can be loaded."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd
from django.utils.module_loading import import_string

from assessment import readers
from server.access.roles import Ability
from server.frame.models import Species
from server.loading.centres import load_centres
from server.loading.closed_days import load_closed_days
from server.loading.code_lists import load_gears, load_species
from server.loading.codes import conversion_factors
from server.loading.landings import load_landings
from server.loading.lengths import load_lengths
from server.loading.request import Outcome, Request
from server.loading.totals import load_totals


@dataclass(frozen=True)
class Kind:
    """`template` is a small CSV file to fill in; `flags` are the `Request` fields that apply.

    `read` takes a source, its options, and the flags that say what the file itself leaves unsaid.
    """

    read: Callable[..., pd.DataFrame]
    store: Callable[[Request, pd.DataFrame, Outcome], None]
    ability: Ability
    flags: tuple[str, ...]
    description: str
    template: str


def _read_landings(source: readers.Source, options: readers.ReadOptions) -> pd.DataFrame:
    return readers.read_landings(source, options, conversion_factors=conversion_factors())


def _read_totals(source: readers.Source, options: readers.ReadOptions, **said: Any) -> pd.DataFrame:
    return readers.read_totals(source, options, conversion_factors=conversion_factors(), **said)


def _read_lengths(source: readers.Source, options: readers.ReadOptions) -> pd.DataFrame:
    widths = dict(Species.objects.values_list("code", "class_width_cm"))
    return readers.read_length_records(source, options, class_widths=widths)


def own_form_kind(name: str, source: readers.Source) -> Kind | None:
    """How to load an export of Catchbook's ODK form, which holds both landings and lengths."""
    if name not in ("landings", "lengths"):
        return None
    # By its name, since that app comes after this one.
    return import_string("server.odk.export_loading.kind_of")(source)


FRAME_KINDS = ("centres", "closed-days")
_RECORD_FLAGS = ("approve", "add_missing", "replace", "replace_corrections")
KINDS = {
    "centres": Kind(
        readers.read_centres,
        load_centres,
        Ability.EDIT_FRAME,
        ("from_month",),
        "A row for each landing centre, with its zone and its stratum.",
        "state,district,zone,centre,stratum\n"
        "State 1,District 1,Zone 1,Centre 1,major\n"
        "State 1,District 1,Zone 1,Centre 2,minor\n",
    ),
    "species": Kind(
        readers.read_species,
        load_species,
        Ability.EDIT_FRAME,
        (),
        "A row for each species. A code and a name are enough. FAO's ASFIS list loads as it is.",
        "code,name,scientific_name,group,local_names,measure,class_width_cm,max_length_cm,"
        "weight_a,weight_b,linf,k,natural_mortality,maturity_length_cm,gutted_factor\n"
        "IOS,Indian oil sardine,Sardinella longiceps,Sardines,Mathi; Tarli,total,0.5,,,,,,,,\n"
        "RAG,Indian mackerel,Rastrelliger kanagurta,Mackerels,Ayala; Bangda,total,1,,,,,,,,\n",
    ),
    "gears": Kind(
        readers.read_gears,
        load_gears,
        Ability.EDIT_FRAME,
        (),
        "A row for each gear. FAO's ISSCFG list loads as it is.",
        "code,name,sector,local_names\n"
        "OTB,Bottom trawl,mechanised,\nGND,Drift gillnet,motorised,Ozhukku vala\n",
    ),
    "landings": Kind(
        _read_landings,
        load_landings,
        Ability.ORGANISE,
        _RECORD_FLAGS,
        "A row for each sampled boat and species. A boat that caught nothing has no species, and a "
        "period without landings is one row with boats_landed 0.",
        "date,centre,period,gear,boats_landed,boat,crew,hours_fished,species,"
        "baskets,basket_kg,weight_kg\n"
        "2024-01-15,Centre 1,afternoon,OTB,2,1,8,9.5,IOS,4.5,20,\n"
        "2024-01-15,Centre 1,afternoon,OTB,2,1,8,9.5,RAG,,,35\n"
        "2024-01-15,Centre 1,afternoon,OTB,2,2,7,6,,,,\n"
        "2024-01-15,Centre 1,night,,0,,,,,,,\n"
        "2024-01-15,Centre 1,morning,GND,1,1,3,5,RAG,2,25,\n",
    ),
    "lengths": Kind(
        _read_lengths,
        load_lengths,
        Ability.ORGANISE,
        _RECORD_FLAGS,
        "A row for each length class (by its mid-point) or, without a count, for each fish. "
        "Period, gear, boat and sample weight tie a sample to its catch, and may be left out.",
        "date,centre,species,period,gear,boat,sample_kg,length_cm,count\n"
        "2024-01-15,Centre 1,RAG,afternoon,OTB,1,2.1,19.5,4\n"
        "2024-01-15,Centre 1,RAG,afternoon,OTB,1,2.1,20.5,11\n"
        "2024-01-15,Centre 1,RAG,afternoon,OTB,1,2.1,21.5,7\n",
    ),
    "closed-days": Kind(
        readers.read_closed_days,
        load_closed_days,
        Ability.ORGANISE,
        (),
        "A row for each run of days without fishing in a zone, such as a ban. The first and the "
        "last day are both closed.",
        "zone,first_day,last_day,reason\nZone 1,2024-06-01,2024-07-31,Monsoon ban\n",
    ),
    "totals": Kind(
        _read_totals,
        load_totals,
        Ability.EDIT_FRAME,
        ("species", "area", "year", "dash_is_nil", "absent_is_nil", "add_missing", "replace"),
        "Landings that were published before Catchbook, by year, quarter or month. Periods, areas "
        "or species may run across the columns. An empty cell stays unknown.",
        "area,species,year,quarter,landings_t\nState 1,IOS,2010,1,1200\nState 1,IOS,2010,2,340\n",
    ),
}
