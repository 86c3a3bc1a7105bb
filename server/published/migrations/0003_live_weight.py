from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("published", "0002_declared_nil"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalpublishedtotal",
            name="processed_kg",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="publishedtotal",
            name="processed_kg",
            field=models.FloatField(null=True),
        ),
    ]
