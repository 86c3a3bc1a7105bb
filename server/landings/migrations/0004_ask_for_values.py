"""Estimates from before values were kept get theirs from a job, once a worker runs."""

import hashlib
from typing import Any

from django.db import migrations
from django.db.models.functions import Now


def ask_for_values(apps: Any, schema_editor: Any) -> None:
    has_prices = apps.get_model("fieldwork", "Catch").objects.filter(price_per_kg__gt=0).exists()
    if has_prices and apps.get_model("landings", "Estimate").objects.exists():
        apps.get_model("jobs", "Job").objects.create(
            kind="regroup",
            arguments={},
            key=hashlib.sha256(b"value the estimates").hexdigest(),
            stage=1,
            label="Work out the value of earlier landings",
            due_at=Now(),
        )


class Migration(migrations.Migration):
    dependencies = [
        ("fieldwork", "0003_more_actions"),
        ("jobs", "0002_database_time"),
        ("landings", "0003_values_and_token_rights"),
    ]

    operations = [migrations.RunPython(ask_for_values, migrations.RunPython.noop)]
