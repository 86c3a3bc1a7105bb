import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("loading", "0003_steps_of_uploads"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="columnchoice",
            name="choice_once",
        ),
        migrations.AddField(
            model_name="columnchoice",
            name="units",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="columnchoice",
            name="upload",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="loading.upload",
            ),
        ),
        migrations.AlterField(
            model_name="columnchoice",
            name="headers_digest",
            field=models.CharField(db_index=True, max_length=64),
        ),
        migrations.AlterField(
            model_name="columnchoice",
            name="user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
    ]
