from datetime import date

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from field_app.rules.protocol import MEASURES
from server.common.months import last_day_of, month_of

# The first month of a placement that has held for as long as anyone knows.
ALWAYS = date(1900, 1, 1)
MEASURE_CHOICES = [(name, name) for name in MEASURES]
POSITIVE = [MinValueValidator(1e-9, "Must be above zero.")]


class State(models.Model):
    name = models.CharField(max_length=200, unique=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class District(models.Model):
    state = models.ForeignKey(State, models.PROTECT, related_name="districts")
    name = models.CharField(max_length=200)
    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["state", "name"], name="district_once")]

    def __str__(self) -> str:
        return self.name


class Zone(models.Model):
    district = models.ForeignKey(District, models.PROTECT, related_name="zones")
    name = models.CharField(max_length=200, unique=True)
    whole_day_visits = models.BooleanField(
        "whole-day visits", default=False, help_text="Tablets count one period in place of three."
    )
    supervisors = models.ManyToManyField(
        settings.AUTH_USER_MODEL, related_name="supervised_zones", blank=True
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Centre(models.Model):
    """A landing centre. Its zone and stratum change over time, so they are in its placements."""

    code = models.CharField("centre", max_length=200, unique=True)
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code


class PlacementQuerySet(models.QuerySet["Placement"]):
    def in_month(self, month: date) -> "PlacementQuerySet":
        """The frame as it stood in `month`."""
        return self.filter(Q(last_month=None) | Q(last_month__gte=month), first_month__lte=month)


class Placement(models.Model):
    """A centre's zone and stratum through a run of months, both ends included."""

    centre = models.ForeignKey(Centre, models.PROTECT, related_name="placements")
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="placements")
    stratum = models.CharField(max_length=60)
    # A stratum is a census in the months when all its centres are.
    census = models.BooleanField(default=False)
    first_month = models.DateField(default=ALWAYS)
    last_month = models.DateField(null=True, blank=True)
    # Only if the centre left the frame before the end of its last month.
    last_day = models.DateField(null=True, blank=True)
    history = HistoricalRecords()

    objects = PlacementQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["centre"], condition=Q(last_month=None), name="one_open_placement"
            ),
            models.CheckConstraint(
                condition=Q(last_month__gte=F("first_month")), name="placement_runs_forward"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.centre} in {self.zone}"

    def covers(self, month: date) -> bool:
        return self.first_month <= month <= (self.last_month or month)

    def covers_day(self, day: date) -> bool:
        return self.covers(month_of(day)) and day <= (self.last_day or day)

    @property
    def until(self) -> date | None:
        """Its last day, if it has one."""
        return self.last_day or (self.last_month and last_day_of(self.last_month))

    def end_on(self, day: date | None) -> None:
        self.last_month = day and month_of(day)
        self.last_day = day if day and day < last_day_of(day) else None


class Closure(models.Model):
    """Days without fishing in a zone, such as a ban. They leave both N and the sample."""

    zone = models.ForeignKey(Zone, models.PROTECT, related_name="closures")
    first_day = models.DateField()
    last_day = models.DateField()
    reason = models.CharField(max_length=200)
    history = HistoricalRecords()

    class Meta:
        ordering = ["-first_day"]
        constraints = [
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="closure_runs_forward"
            )
        ]

    def __str__(self) -> str:
        return f"{self.zone} closed from {self.first_day} to {self.last_day}"


def code_label(code: str, name: str) -> str:
    return code if name in ("", code) else f"{name} ({code})"


class Code(models.Model):
    code = models.CharField(max_length=60, unique=True)
    name = models.CharField(max_length=300)
    retired = models.BooleanField(
        default=False, help_text="No longer offered on tablets. Old records keep it."
    )
    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return code_label(self.code, self.name)


class Gear(Code):
    sector = models.CharField(max_length=100, blank=True)
    local_names = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["code"]


def _factor_to_live_weight(presentation: str) -> "models.FloatField[float | None, float | None]":
    return models.FloatField(
        f"live weight of 1 kg {presentation}",
        null=True,
        blank=True,
        validators=[MinValueValidator(1)],
        help_text="Used when a file is loaded. It changes no stored catch.",
    )


class Species(Code):
    scientific_name = models.CharField(max_length=300, blank=True)
    group = models.CharField(max_length=200, blank=True)
    local_names = models.JSONField(default=list, blank=True)
    measure = models.CharField(
        "length measure", max_length=10, choices=MEASURE_CHOICES, default="total"
    )
    class_width_cm = models.FloatField("class width (cm)", default=1, validators=POSITIVE)
    max_length_cm = models.FloatField(
        "greatest length (cm)", null=True, blank=True, validators=POSITIVE
    )
    weight_a = models.FloatField(
        "length-weight a", null=True, blank=True, validators=POSITIVE, help_text="Grams = a × cm^b"
    )
    weight_b = models.FloatField("length-weight b", null=True, blank=True, validators=POSITIVE)
    linf = models.FloatField("L∞ (cm)", null=True, blank=True, validators=POSITIVE)
    k = models.FloatField("K (a year)", null=True, blank=True, validators=POSITIVE)
    natural_mortality = models.FloatField("M (a year)", null=True, blank=True, validators=POSITIVE)
    maturity_length_cm = models.FloatField(
        "length at maturity (cm)", null=True, blank=True, validators=POSITIVE
    )
    gutted_factor = _factor_to_live_weight("gutted")
    headed_factor = _factor_to_live_weight("headed and gutted")
    conversion_factor = _factor_to_live_weight("otherwise processed")

    class Meta:
        ordering = ["code"]
        verbose_name_plural = "species"

    def clean(self) -> None:
        if (self.weight_a is None) != (self.weight_b is None):
            raise ValidationError("Give both length-weight values, or neither.")


class FormerName(models.Model):
    """What a place, gear or species was called before it was renamed or merged.

    Tablets and files may still use it.
    """

    name = models.CharField(max_length=200)
    zone = models.ForeignKey(Zone, models.CASCADE, null=True, related_name="former_names")
    centre = models.ForeignKey(Centre, models.CASCADE, null=True, related_name="former_names")
    species = models.ForeignKey(Species, models.CASCADE, null=True, related_name="former_names")
    gear = models.ForeignKey(Gear, models.CASCADE, null=True, related_name="former_names")
    district = models.ForeignKey(District, models.CASCADE, null=True, related_name="former_names")
    state = models.ForeignKey(State, models.CASCADE, null=True, related_name="former_names")
    # By table, the ids of the rows that a merger moved. Nothing else would tell them apart.
    moved = models.JSONField(default=dict)
    history = HistoricalRecords(excluded_fields=["moved"])

    def __str__(self) -> str:
        return self.name
