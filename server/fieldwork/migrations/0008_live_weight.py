from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("fieldwork", "0007_content_hash"),
    ]

    operations = [
        migrations.AddField(
            model_name="catch",
            name="presentation",
            field=models.CharField(blank=True, db_default="", max_length=40),
        ),
        migrations.AddField(
            model_name="catch",
            name="processed_kg",
            field=models.FloatField(null=True),
        ),
    ]
