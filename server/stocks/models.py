import json
import zlib
from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from simple_history.models import HistoricalRecords

from server.frame.models import MEASURE_CHOICES, POSITIVE, Species, Zone

# The file of projections, as `assessment.fishery.storage` writes them.
DRAWS = "draws"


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
    steepness = _optional_number("Steepness", "Above 0.2, and at most 1.")
    start_depletion = _optional_number("Start depletion", "B/B0 when the catches begin.")
    model_source = _source()
    # By gear code, the first year of each new selectivity.
    selection_change = models.JSONField("Changes of selectivity", default=dict, blank=True)
    ignores_published = models.BooleanField(
        "Leave published totals out of the integrated model", default=False
    )
    healthy_spr = models.FloatField("Upper limit", default=0.4)
    overfished_spr = models.FloatField("Lower limit", default=0.2)
    seed = models.PositiveIntegerField(default=1)

    # Attached tables, as `attachments` stores them.
    catch_at_age = models.JSONField(null=True, editable=False)
    catch_history = models.JSONField(null=True, editable=False)

    history = HistoricalRecords(m2m_fields=[zones])

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class NewData(models.Model):
    """Marks a stock whose data has changed since its last run, and waits to be assessed."""

    stock = models.OneToOneField(Stock, models.CASCADE, related_name="new_data")

    def __str__(self) -> str:
        return f"New data of {self.stock}"


class RunQuerySet(models.QuerySet[Any]):
    def signed(self) -> "RunQuerySet":
        """Those whose sign-off stands."""
        return self.filter(signed_at__isnull=False, withdrawn_at=None)


class SignedOff(models.Model):
    """What has stored files, and is a draft until a scientist signs it off."""

    files: Any

    signed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True)
    signed_at = models.DateTimeField(null=True)
    signed_as = models.CharField(max_length=310, blank=True)
    comment = models.TextField(blank=True)
    withdrawn_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    withdrawn_at = models.DateTimeField(null=True)
    withdrawal_reason = models.TextField(blank=True)

    objects = RunQuerySet.as_manager()

    class Meta:
        abstract = True

    @property
    def is_signed(self) -> bool:
        return bool(self.signed_at and not self.withdrawn_at)

    def store(self, name: str, content: Any) -> None:
        text = json.dumps(content, allow_nan=False)
        self.files.create(name=name, packed=zlib.compress(text.encode()))

    def read(self, name: str) -> Any:
        return json.loads(zlib.decompress(self.files.get(name=name).packed))


class StoredFile(models.Model):
    """In the database, where backups reach it."""

    name = models.CharField(max_length=20)
    packed = models.BinaryField()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class Run(SignedOff):
    """One assessment of a stock. Only its sign-off and the note of a repeat are added later.

    It keeps its own species, zones and labels, since the stock's may change.
    """

    stock = models.ForeignKey(Stock, models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    species = models.ForeignKey(Species, models.PROTECT, related_name="runs")
    zones = models.ManyToManyField(Zone, related_name="runs")
    # As they were then: the stock's `name`, the `species` code, and the names of its `zones`.
    labels = models.JSONField()
    made_at = models.DateTimeField(auto_now_add=True)
    version = models.CharField(max_length=40)
    # Of the inputs and the version: a request that would repeat the last run makes no new one.
    digest = models.CharField(max_length=64)
    # Status, probabilities, estimates and what to collect, as in result.json; and the data's size.
    summary = models.JSONField()
    changes = models.JSONField(null=True)
    repeat_note = models.TextField(blank=True)
    may_be_thinned = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["stock", "number"], name="run_once")]

    def __str__(self) -> str:
        return f"{self.labels['name']}, run {self.number}"

    def is_of(self, stock: Stock, merged: Mapping[int, int]) -> bool:
        """Whether the stock still has this species and these zones, whatever their names.

        `merged` gives the species that each merged one has become.
        """
        is_same_species = merged.get(self.species_id, self.species_id) == stock.species_id
        return is_same_species and set(self.zones.all()) == set(stock.zones.all())


class RunFile(StoredFile):
    """A run's `inputs`, `result` or `report` as zipped JSON, or the `draws` of the latest."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="files")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "name"], name="run_file_once")]
