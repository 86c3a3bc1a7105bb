import uuid

from django.db import models
from simple_history.models import HistoricalRecords

from field_app.rules.clock import TOLERANCE
from server.common.months import show_month
from server.frame.models import Centre, Zone


class Enumerator(models.Model):
    name = models.CharField(max_length=200)
    zones = models.ManyToManyField(Zone, related_name="enumerators")
    active = models.BooleanField(
        default=True, help_text="Someone who is not active has left, and can't sync."
    )
    history = HistoricalRecords(m2m_fields=[zones])

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class EnrolmentCode(models.Model):
    enumerator = models.ForeignKey(Enumerator, models.PROTECT, related_name="codes")
    code_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    used_at = models.DateTimeField(null=True)
    history = HistoricalRecords(excluded_fields=["code_hash"])

    def __str__(self) -> str:
        return f"Enrolment code for {self.enumerator}"


class Tablet(models.Model):
    uuid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    enumerator = models.ForeignKey(Enumerator, models.PROTECT, related_name="tablets")
    token_hash = models.CharField(max_length=64, unique=True, editable=False)
    device = models.CharField(max_length=200, blank=True)
    app_version = models.CharField(max_length=40, blank=True)
    enrolled_at = models.DateTimeField(auto_now_add=True)
    revoked_at = models.DateTimeField(null=True, blank=True)
    last_seen_at = models.DateTimeField(null=True, blank=True)
    clock_error_seconds = models.FloatField(null=True, blank=True)
    history = HistoricalRecords(
        excluded_fields=["token_hash", "last_seen_at", "clock_error_seconds"]
    )

    def __str__(self) -> str:
        return f"Tablet {str(self.uuid)[:8]}"

    @property
    def has_wrong_clock(self) -> bool:
        return abs(self.clock_error_seconds or 0) > TOLERANCE.total_seconds()


class Programme(models.Model):
    """One zone's schedule for a month, with all that is needed to draw it again."""

    zone = models.ForeignKey(Zone, models.PROTECT, related_name="programmes")
    month = models.DateField()
    seed = models.PositiveBigIntegerField()
    allocation = models.CharField(max_length=20, default="equal")
    options = models.JSONField(default=dict, blank=True)
    published_at = models.DateTimeField(null=True, blank=True)
    history = HistoricalRecords()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["zone", "month"], name="programme_once")]

    def __str__(self) -> str:
        return f"{self.zone}, {show_month(self.month)}"


class Visit(models.Model):
    """A planned centre-day. One that departs from the published draw says how and why."""

    class Departure(models.TextChoices):
        MISSED = "missed"
        SWAPPED = "swapped"

    class Cause(models.TextChoices):
        WEATHER = "weather"
        ACCESS = "no access", "The centre could not be reached"
        STAFF = "no enumerator", "No enumerator could go"
        FRAME = "centre left the frame", "The centre left the frame"
        OTHER = "other cause", "Another cause"

    uuid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    programme = models.ForeignKey(Programme, models.CASCADE, related_name="visits")
    centre = models.ForeignKey(Centre, models.PROTECT, related_name="visits")
    stratum = models.CharField(max_length=60)
    date = models.DateField()
    # Interpenetrating sub-samples are independent draws, numbered from 1.
    subsample = models.PositiveSmallIntegerField(default=1)
    enumerator = models.ForeignKey(
        Enumerator, models.PROTECT, null=True, blank=True, related_name="visits"
    )
    departure = models.CharField(max_length=10, choices=Departure, blank=True, default="")
    cause = models.CharField(max_length=30, choices=Cause, blank=True, default="")
    history = HistoricalRecords()

    class Meta:
        ordering = ["date", "pk"]
        constraints = [
            # Centre-days run from noon to noon, so only two that start on one date overlap.
            models.UniqueConstraint(fields=["enumerator", "date"], name="no_double_booking")
        ]

    def __str__(self) -> str:
        return f"{self.centre}, {self.date}"
