from datetime import timedelta
from typing import Any

from django.db import migrations

# No load takes as long. An older step is of an earlier file of the same name.
LONGEST_LOAD = timedelta(days=1)


def link_steps(apps: Any, schema_editor: Any) -> None:
    """Until now only its reason and its time tied a step of a day's history to an upload."""
    uploads = apps.get_model("loading", "Upload").objects.filter(kind__in=["landings", "lengths"])
    unlinked = apps.get_model("fieldwork", "Change").objects.filter(upload_id=None)
    for upload in uploads.order_by("pk"):
        unlinked.filter(
            centre_day__in=upload.days.values("centre_day"),
            reason=f"Loaded from {upload.file_name}",
            at__range=(upload.made_at - LONGEST_LOAD, upload.made_at),
        ).update(upload_id=upload.pk)
    for upload in uploads.exclude(undone_at=None).order_by("undone_at"):
        unlinked.filter(
            centre_day__in=upload.days.values("centre_day"),
            action="undone",
            at__lte=upload.undone_at,
        ).update(upload_id=upload.pk)


class Migration(migrations.Migration):
    dependencies = [("loading", "0002_uploads"), ("fieldwork", "0005_causes_and_uploads")]

    operations = [migrations.RunPython(link_steps, migrations.RunPython.noop)]
