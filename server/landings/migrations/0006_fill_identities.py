"""Stored labels and estimates learn what their names stand for. No figure or digest changes."""

from typing import Any

from django.db import migrations
from django.db.models import OuterRef, Subquery


def identify_labels(apps: Any, schema_editor: Any) -> None:
    labels = apps.get_model("landings", "Label").objects
    for name in ("gear", "species"):
        rows = apps.get_model("frame", name).objects
        identity = Subquery(rows.filter(code=OuterRef("text")).order_by().values("pk"))
        labels.filter(text__in=rows.values("code")).update(**{f"{name}_id": identity})


def identify_places(apps: Any, schema_editor: Any) -> None:
    """By the names that were stored. If they are gone, by where the zone lies now."""
    districts = apps.get_model("frame", "District").objects
    by_names = {(each.state.name, each.name): each for each in districts.select_related("state")}
    by_id = districts.in_bulk()
    estimates = apps.get_model("landings", "Estimate").objects
    found: dict[Any, list[int]] = {}
    for pk, coverage, now in estimates.values_list("pk", "coverage", "zone__district").iterator():
        district = by_names.get((coverage["state"], coverage["district"]), by_id[now])
        found.setdefault(district, []).append(pk)
    for district, ids in found.items():
        estimates.filter(pk__in=ids).update(district=district.pk, state=district.state_id)


class Migration(migrations.Migration):
    dependencies = [("landings", "0005_lasting_identities")]

    operations = [
        migrations.RunPython(identify_labels, migrations.RunPython.noop),
        migrations.RunPython(identify_places, migrations.RunPython.noop),
    ]
