from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("published", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalpublishedtotal",
            name="declared_nil",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.AddField(
            model_name="publishedtotal",
            name="declared_nil",
            field=models.BooleanField(db_default=False, default=False),
        ),
    ]
