from datetime import date

from django.conf import settings
from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone
from simple_history.models import HistoricalRecords

from server.common.months import month_of, show_month
from server.frame.models import District, State, Zone


class Label(models.Model):
    """A gear, sector, species or group as it was once written. Stored cells refer to it by id."""

    text = models.CharField(max_length=200)
    # The lasting identity behind a code, or 0. No foreign key: a label outlives a deleted row.
    gear_id = models.PositiveBigIntegerField(default=0)
    species_id = models.PositiveBigIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["text", "gear_id", "species_id"], name="label_once")
        ]

    def __str__(self) -> str:
        return self.text


class Estimate(models.Model):
    """One zone in one month. New data makes a new estimate, so a release can share the old one."""

    class Prices(models.TextChoices):
        NOT_READ = "", "It was made before values were kept"
        NONE = "none"
        OWN = "own"
        BORROWED = "borrowed", "Some came from its state, or were sought there"

    zone = models.ForeignKey(Zone, models.PROTECT, related_name="estimates")
    # Where its zone then lay.
    district = models.ForeignKey(District, models.SET_NULL, null=True, related_name="+")
    state = models.ForeignKey(State, models.SET_NULL, null=True, related_name="+")
    month = models.DateField()
    is_current = models.BooleanField()
    # Of all that is stored here and in its breakdowns: equal digests mean equal figures.
    digest = models.CharField(max_length=64)
    # Its row of `Components.zone_months`, with the names that the places then had.
    coverage = models.JSONField()
    # For each measure, the boats whose value is unknown: [gear, sector, boats].
    gaps = models.JSONField()
    # Columns of `centre_day_totals`, as lists.
    days = models.JSONField()
    prices = models.CharField(max_length=10, choices=Prices, blank=True, default=Prices.NOT_READ)

    class Meta:
        indexes = [models.Index(fields=["month", "is_current"])]
        constraints = [
            models.UniqueConstraint(
                fields=["zone", "month"], condition=Q(is_current=True), name="one_current_estimate"
            )
        ]

    def __str__(self) -> str:
        return f"{self.zone}, {show_month(self.month)}"


VALUED = (Estimate.Prices.OWN, Estimate.Prices.BORROWED)


class Breakdown(models.Model):
    """An estimate's cells for one measure, by one level of gear and of species. See `cells`."""

    estimate = models.ForeignKey(Estimate, models.CASCADE, related_name="breakdowns")
    name = models.CharField(max_length=40)
    cells = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["estimate", "name"], name="breakdown_once")]

    def __str__(self) -> str:
        return self.name


class ReleaseQuerySet(models.QuerySet["Release"]):
    def standing(self) -> "ReleaseQuerySet":
        return self.filter(withdrawn_at=None)

    def in_force(self) -> "ReleaseQuerySet":
        """Each month's newest release that is not withdrawn."""
        later = Release.objects.standing().filter(
            month=OuterRef("month"), number__gt=OuterRef("number")
        )
        return self.standing().filter(~Exists(later))


class Release(models.Model):
    """A month's figures as published. They never change, but may be superseded or withdrawn."""

    month = models.DateField()
    number = models.PositiveIntegerField()
    estimates = models.ManyToManyField(Estimate, related_name="releases")
    released_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True)
    released_at = models.DateTimeField(auto_now_add=True)
    reason = models.TextField(blank=True)
    withdrawn_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    withdrawn_at = models.DateTimeField(null=True)
    withdrawal_reason = models.TextField(blank=True)

    objects = ReleaseQuerySet.as_manager()

    class Meta:
        ordering = ["-month", "-number"]
        constraints = [models.UniqueConstraint(fields=["month", "number"], name="release_once")]

    def __str__(self) -> str:
        return f"{show_month(self.month)}, release {self.number}"

    @property
    def released_on(self) -> date:
        return timezone.localdate(self.released_at)

    @property
    def is_early(self) -> bool:
        """Whether its month was not over."""
        return month_of(self.released_on) <= self.month

    def superseded_by(self) -> "Release | None":
        """The release in force, if that is a later one."""
        return Release.objects.standing().filter(month=self.month, number__gt=self.number).first()


class ApiToken(models.Model):
    """Lets a program read the figures of its zones, or of every zone if it names none."""

    name = models.CharField(max_length=200)
    token_hash = models.CharField(max_length=64, unique=True)
    sees_provisional = models.BooleanField(default=False)
    sees_records = models.BooleanField(default=False)
    zones = models.ManyToManyField(Zone, blank=True, related_name="api_tokens")
    issued_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True)
    issued_at = models.DateTimeField(auto_now_add=True)
    revoked_at = models.DateTimeField(null=True)
    history = HistoricalRecords(excluded_fields=["token_hash"])

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def zone_ids(self) -> list[int] | None:
        return list(self.zones.values_list("pk", flat=True)) or None
