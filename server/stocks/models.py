import json
import zlib
from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from simple_history.models import HistoricalRecords

from server.frame.models import MEASURE_CHOICES, POSITIVE, Species, Zone


def _optional_number(label: str, help_text: str = "") -> Any:
    return models.FloatField(label, null=True, blank=True, validators=POSITIVE, help_text=help_text)


def _source() -> Any:
    return models.CharField("Source", max_length=300, blank=True)


class Stock(models.Model):
    """A species in some zones, with what is known of its life from outside the survey."""

    class Growth(models.TextChoices):
        LIKELIHOOD = "likelihood", "Fit it to the lengths (likelihood)"
        ELEFAN = "elefan", "Fit it to the lengths (ELEFAN)"
        KNOWN = "known", "Take the L∞ and K below, or those in the species list"

    name = models.CharField(max_length=200, unique=True)
    species = models.ForeignKey(Species, models.PROTECT, related_name="stocks")
    zones = models.ManyToManyField(Zone, related_name="stocks")
    measure = models.CharField(
        "Length measure",
        max_length=10,
        choices=MEASURE_CHOICES,
        default="total",
        help_text="Of the samples to use, and of every length below.",
    )
    months = models.PositiveSmallIntegerField(
        "Months of lengths",
        default=36,
        validators=[MinValueValidator(1), MaxValueValidator(600)],
        help_text="Counted back from the latest sample. With landings for three years or more, "
        "every year is used.",
    )
    active = models.BooleanField("Assess it whenever new data is approved", default=True)

    growth = models.CharField(max_length=10, choices=Growth, default=Growth.LIKELIHOOD)
    linf = _optional_number("L∞ (cm)")
    k = _optional_number("K (a year)")
    growth_source = _source()
    natural_mortality = _optional_number("M (a year)")
    temperature = _optional_number("Water temperature (°C)")
    mortality_source = _source()
    maturity_length = _optional_number("Length at maturity (cm)")
    maturity_source = _source()
    weight_a = _optional_number("a")
    weight_b = _optional_number("b")
    weight_source = _source()
    healthy_spr = models.FloatField("Healthy from an SPR of", default=0.4)
    overfished_spr = models.FloatField("Overfished below an SPR of", default=0.2)
    seed = models.PositiveIntegerField(default=1)

    # Attached tables, as `attachments` stores them.
    catch_at_age = models.JSONField(null=True, editable=False)
    catch_history = models.JSONField(null=True, editable=False)

    history = HistoricalRecords(m2m_fields=[zones])

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Run(models.Model):
    """One assessment of a stock. Only its sign-off and the note of a repeat are added later."""

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    zones = models.ManyToManyField(Zone, related_name="runs")
    made_at = models.DateTimeField(auto_now_add=True)
    version = models.CharField(max_length=40)
    # Of the inputs and the version: a request that would repeat the last run makes no new one.
    digest = models.CharField(max_length=64)
    # Status, probabilities, estimates and what to collect, as in result.json; and the data's size.
    summary = models.JSONField()
    changes = models.JSONField(null=True)
    repeat_note = models.TextField(blank=True)

    signed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True)
    signed_at = models.DateTimeField(null=True)
    comment = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["stock", "number"], name="run_once")]

    def __str__(self) -> str:
        return f"{self.stock}, run {self.number}"

    def store(self, name: str, content: Any) -> None:
        text = json.dumps(content, allow_nan=False)
        self.files.create(name=name, packed=zlib.compress(text.encode()))

    def read(self, name: str) -> Any:
        return json.loads(zlib.decompress(self.files.get(name=name).packed))


class RunFile(models.Model):
    """A run's `inputs`, `result` or `report`, as zipped JSON where backups reach it."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="files")
    name = models.CharField(max_length=20)
    packed = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "name"], name="run_file_once")]

    def __str__(self) -> str:
        return self.name
