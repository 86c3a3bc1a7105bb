import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("stocks", "0004_fill_run_identity")]

    operations = [
        migrations.AlterField(model_name="run", name="labels", field=models.JSONField()),
        migrations.AlterField(
            model_name="run",
            name="species",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="runs", to="frame.species"
            ),
        ),
    ]
