import json
import zlib
from typing import Any

from django.db import migrations


def fill(apps: Any, schema_editor: Any) -> None:
    """Give each run the species and labels that it was made with, whatever its stock has now."""
    runs = apps.get_model("stocks", "Run").objects
    files = apps.get_model("stocks", "RunFile").objects
    history = apps.get_model("stocks", "HistoricalStock").objects
    species = apps.get_model("frame", "Species").objects
    for pk in list(runs.values_list("pk", flat=True)):
        run = runs.select_related("stock", "signed_by").get(pk=pk)
        inputs = json.loads(zlib.decompress(files.get(run=run, name="inputs").packed))
        then = history.filter(id=run.stock_id, history_date__lte=run.made_at)
        ids = list(then.order_by("-history_date").values_list("species_id", flat=True))
        known = species.in_bulk([*ids, run.stock.species_id])
        had = [known[each] for each in (*ids, run.stock.species_id) if each in known]
        # The stock may have been changed while the run was under way.
        named = [each for each in had if each.scientific_name == inputs["scientific_name"]]
        run.species = (named or had)[0]
        run.labels = {"name": inputs["name"], "species": run.species.code, "zones": inputs["zones"]}
        if user := run.signed_by:
            run.signed_as = f"{user.first_name} {user.last_name}".strip() or user.username
        run.save(update_fields=["species", "labels", "signed_as"])


class Migration(migrations.Migration):
    dependencies = [("stocks", "0003_run_identity_and_model_settings")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
