from typing import Any

from django.db import migrations, models
from django.db.models import OuterRef, Subquery, Value
from django.db.models.functions import Coalesce


def name_the_content_in_force(apps: Any, schema_editor: Any) -> None:
    """Unless a supervisor changed it, that is the last document taken."""
    taken = apps.get_model("fieldwork", "Document").objects.filter(
        centre_day=OuterRef("pk"), outcome__in=("accepted", "conflict"), awaits_choice=False
    )
    days = apps.get_model("fieldwork", "CentreDay").objects
    last = Subquery(taken.order_by("-pk").values("hash")[:1])
    days.filter(edited=False, tablet__isnull=False).update(content_hash=Coalesce(last, Value("")))


class Migration(migrations.Migration):
    dependencies = [("fieldwork", "0006_positions")]

    operations = [
        migrations.AddField(
            model_name="centreday",
            name="content_hash",
            field=models.CharField(blank=True, db_default="", default="", max_length=64),
        ),
        migrations.RunPython(name_the_content_in_force, migrations.RunPython.noop),
    ]
