import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("frame", "0005_gears_local_names"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalspecies",
            name="conversion_factor",
            field=models.FloatField(
                blank=True,
                help_text="Used when a file is loaded. It changes no stored catch.",
                null=True,
                validators=[django.core.validators.MinValueValidator(1)],
                verbose_name="live weight of 1 kg otherwise processed",
            ),
        ),
        migrations.AddField(
            model_name="historicalspecies",
            name="gutted_factor",
            field=models.FloatField(
                blank=True,
                help_text="Used when a file is loaded. It changes no stored catch.",
                null=True,
                validators=[django.core.validators.MinValueValidator(1)],
                verbose_name="live weight of 1 kg gutted",
            ),
        ),
        migrations.AddField(
            model_name="historicalspecies",
            name="headed_factor",
            field=models.FloatField(
                blank=True,
                help_text="Used when a file is loaded. It changes no stored catch.",
                null=True,
                validators=[django.core.validators.MinValueValidator(1)],
                verbose_name="live weight of 1 kg headed and gutted",
            ),
        ),
        migrations.AddField(
            model_name="species",
            name="conversion_factor",
            field=models.FloatField(
                blank=True,
                help_text="Used when a file is loaded. It changes no stored catch.",
                null=True,
                validators=[django.core.validators.MinValueValidator(1)],
                verbose_name="live weight of 1 kg otherwise processed",
            ),
        ),
        migrations.AddField(
            model_name="species",
            name="gutted_factor",
            field=models.FloatField(
                blank=True,
                help_text="Used when a file is loaded. It changes no stored catch.",
                null=True,
                validators=[django.core.validators.MinValueValidator(1)],
                verbose_name="live weight of 1 kg gutted",
            ),
        ),
        migrations.AddField(
            model_name="species",
            name="headed_factor",
            field=models.FloatField(
                blank=True,
                help_text="Used when a file is loaded. It changes no stored catch.",
                null=True,
                validators=[django.core.validators.MinValueValidator(1)],
                verbose_name="live weight of 1 kg headed and gutted",
            ),
        ),
    ]
