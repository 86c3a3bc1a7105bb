"""The numbers landed at each weight, by year, for all the measured species at once.

A stock's assessment raises each boat within its month. That takes too long for hundreds of
species, so here a year's samples of one gear are pooled.
"""

from collections.abc import Collection

import numpy as np
import pandas as pd
from django.db.models import F

from server.fieldwork.models import LengthSample
from server.frame.models import Species

_BY_GEAR = ["year", "species", "gear"]
_ANY_GEAR = ""
_GRAMS_A_KG = 1000
_OF_A_SAMPLE = ["sample", "year", "species", "gear", "sample_kg", "width"]


def landed_sizes(zone_ids: Collection[int], landed: pd.DataFrame) -> pd.DataFrame:
    """A row for each class of each sample that can be raised.

    It has the `year`, `species` and `sample`, the class's `wmin` and `wmax` in grams, the `count`
    that was measured, and the `number` and `kg` landed.

    Args:
        landed: The `total` kg of each `year`, `species` and `gear`.
    """
    classes = _with_weights(_classes(zone_ids))
    sampled_kg = classes.groupby(_BY_GEAR)["kg"].sum()
    landed = landed.astype({"year": int, "species": str, "gear": str})
    # Samples that name no gear stand for the gears that have no sample of their own.
    has_own = pd.MultiIndex.from_frame(landed[_BY_GEAR]).isin(sampled_kg.index)
    landed["gear"] = landed["gear"].where(has_own, _ANY_GEAR)
    factors = landed.groupby(_BY_GEAR)["total"].sum().reindex(sampled_kg.index) / sampled_kg
    factor = classes.join(factors.rename("factor"), on=_BY_GEAR)["factor"]
    raised = classes.assign(number=classes["count"] * factor, kg=classes["kg"] * factor)
    return raised[(factor > 0) & (raised["wmin"] > 0)]


def _classes(zone_ids: Collection[int]) -> pd.DataFrame:
    samples = LengthSample.objects.approved_in(zone_ids).filter(measure=F("species__measure"))
    fields = ("centre_day__month", "species__code", "gear__code", "sample_kg", "class_width_cm")
    rows = [
        (pk, month.year, species, gear or _ANY_GEAR, kg, width, each["lower_cm"], each["count"])
        for pk, month, species, gear, kg, width, classes in samples.order_by("pk").values_list(
            "pk", *fields, "classes"
        )
        for each in classes
    ]
    numbers = dict.fromkeys(["sample_kg", "width", "lower", "count"], float)
    table = pd.DataFrame(rows, columns=[*_OF_A_SAMPLE, "lower", "count"])
    return table.astype(numbers | {"year": int, "species": str, "gear": str})


def _with_weights(classes: pd.DataFrame) -> pd.DataFrame:
    """By the species list. Else weight goes with length cubed, as in the weighed samples."""
    listed = Species.objects.filter(weight_a__isnull=False, code__in=set(classes["species"]))
    a, b = (
        classes["species"].map(dict(listed.values_list("code", name))).astype(float)
        for name in ("weight_a", "weight_b")
    )
    middle = classes["lower"] + classes["width"] / 2
    cubes = (classes["count"] * middle**3).groupby(classes["sample"]).transform("sum")
    grams_a_cube = _GRAMS_A_KG * classes["sample_kg"] / cubes
    a = a.fillna(grams_a_cube.groupby(classes["species"]).transform("median"))
    b = b.fillna(3)
    weighed = classes.assign(
        wmin=a * classes["lower"] ** b,
        wmax=a * (classes["lower"] + classes["width"]) ** b,
        kg=classes["count"] * a * middle**b / _GRAMS_A_KG,
    )
    return weighed[np.isfinite(weighed["kg"])]
