import uuid
from collections.abc import Collection

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Coalesce

from field_app.rules.protocol import ALL_DAY, EVERY_PERIOD, PERIODS
from server.frame.models import MEASURE_CHOICES, Centre, Gear, Species, Zone
from server.programme.models import Enumerator, Tablet, Visit

PERIOD_CHOICES = [(name, name) for name in EVERY_PERIOD]


class CentreDayQuerySet(models.QuerySet["CentreDay"]):
    def observed(self) -> "CentreDayQuerySet":
        """The approved days with landings, complete or not, at centres then in the frame."""
        return self.filter(state="approved", outcome="observed", in_frame=True)

    def usable(self) -> "CentreDayQuerySet":
        """The days that estimates rest on. Closed days are left out by the estimator."""
        is_complete = Q(afternoon_observed=True, morning_observed=True)
        return self.observed().filter(is_complete | Q(accepted_incomplete=True))


class CentreDay(models.Model):
    """What was seen at one centre from noon to noon: the survey's primary sampling unit."""

    class Kind(models.TextChoices):
        SCHEDULED = "scheduled"
        SUBSTITUTE = "substitute"
        UNSCHEDULED = "unscheduled"

    class Outcome(models.TextChoices):
        OBSERVED = "observed"
        MISSED = "missed"
        # Lengths loaded without their landings. Such a day is no zero, and no part of n.
        LENGTHS_ONLY = "lengths only"

    class State(models.TextChoices):
        WAITING = "waiting"
        APPROVED = "approved"
        RETURNED = "returned"
        EXCLUDED = "excluded"

    class Exclusion(models.TextChoices):
        WITHDRAWN = "withdrawn", "Its enumerator withdrew it"
        UNDONE = "undone", "Its upload was undone"

    uuid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    centre = models.ForeignKey(Centre, models.PROTECT, related_name="centre_days")
    date = models.DateField()

    # Copied from the frame of that month, and kept in step with it by `follow_frame`.
    month = models.DateField()
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="centre_days")
    stratum = models.CharField(max_length=60)
    in_frame = models.BooleanField(default=True)

    kind = models.CharField(max_length=12, choices=Kind, default=Kind.SCHEDULED)
    visit = models.ForeignKey(Visit, models.PROTECT, null=True, related_name="centre_days")
    outcome = models.CharField(max_length=12, choices=Outcome, default=Outcome.OBSERVED)
    reason = models.TextField(blank=True)
    note = models.TextField(blank=True)
    afternoon_observed = models.BooleanField(default=False)
    night_observed = models.BooleanField(default=False)
    morning_observed = models.BooleanField(default=False)
    # Counted as one period. Then all three are observed.
    whole_day = models.BooleanField(default=False)
    overrides = models.JSONField(default=list)
    # The tablet's clock as it read, right or wrong.
    started_at = models.CharField(max_length=40, blank=True)
    finished_at = models.CharField(max_length=40, blank=True)

    # No tablet means that the day was loaded from a file, or typed in from paper.
    tablet = models.ForeignKey(Tablet, models.PROTECT, null=True, related_name="centre_days")
    enumerator = models.ForeignKey(
        Enumerator, models.PROTECT, null=True, related_name="centre_days"
    )
    revision = models.PositiveIntegerField(default=0)
    received_at = models.DateTimeField()

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    # Why it is excluded, unless a supervisor decided that. `day_states` sets both.
    exclusion = models.CharField(
        max_length=10, choices=Exclusion, blank=True, db_default="", default=""
    )
    comment = models.TextField(blank=True)
    accepted_incomplete = models.BooleanField(default=False)
    # Whether someone changed the content since the tablet's last revision.
    edited = models.BooleanField(default=False)
    # Names the content in force: the hash of its document, or of a supervisor's correction.
    content_hash = models.CharField(max_length=64, blank=True, db_default="", default="")
    # Raised by every change, so that a decision made on a stale page is refused.
    version = models.PositiveIntegerField(default=1)

    objects = CentreDayQuerySet.as_manager()

    class Meta:
        verbose_name = "centre-day"
        indexes = [
            models.Index(fields=["zone", "month", "stratum"]),
            models.Index(fields=["state", "month"]),
            models.Index(fields=["centre", "date"]),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["centre", "date"],
                condition=Q(state="approved", outcome="observed"),
                name="centre_day_counts_once",
            )
        ]

    def __str__(self) -> str:
        return f"{self.centre}, {self.date}"

    @property
    def observed_periods(self) -> tuple[str, ...]:
        if self.whole_day:
            return (ALL_DAY,)
        return tuple(name for name in PERIODS if getattr(self, f"{name}_observed"))

    @staticmethod
    def having_observed(periods: Collection[str]) -> dict[str, bool]:
        """The values of the fields that say so."""
        whole_day = ALL_DAY in periods
        seen = {f"{name}_observed": whole_day or name in periods for name in PERIODS}
        return seen | {"whole_day": whole_day}

    @property
    def is_incomplete(self) -> bool:
        both_seen = self.afternoon_observed and self.morning_observed
        return self.outcome == self.Outcome.OBSERVED and not both_seen


class Position(models.Model):
    """Where the tablet was when a period started. It is no part of the day's body."""

    centre_day = models.ForeignKey(CentreDay, models.CASCADE, related_name="positions")
    period = models.CharField(max_length=10, choices=PERIOD_CHOICES)
    latitude = models.FloatField()
    longitude = models.FloatField()
    accuracy_m = models.FloatField(null=True)
    at = models.CharField(max_length=40, blank=True)  # The tablet's clock.

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["centre_day", "period"], name="position_once")
        ]

    def __str__(self) -> str:
        return f"Position in the {self.period}"


class Tally(models.Model):
    """The boats of one gear that landed in one period."""

    centre_day = models.ForeignKey(CentreDay, models.CASCADE, related_name="tallies")
    period = models.CharField(max_length=10, choices=PERIOD_CHOICES)
    gear = models.ForeignKey(Gear, models.PROTECT, related_name="tallies")
    boats_landed = models.PositiveIntegerField()
    boats_expected = models.PositiveIntegerField(null=True)
    # By enquiry: its one boat record has the catch of all, and the crew and hours of a usual one.
    as_total = models.BooleanField(default=False, db_default=False)

    class Meta:
        verbose_name_plural = "tallies"
        constraints = [
            models.UniqueConstraint(fields=["centre_day", "period", "gear"], name="tally_once")
        ]

    def __str__(self) -> str:
        return f"{self.gear}, {self.period}"


class Boat(models.Model):
    """A sampled boat. One without catches came back empty."""

    tally = models.ForeignKey(Tally, models.CASCADE, related_name="boats")
    boat = models.CharField(max_length=60)
    name = models.CharField(max_length=100, blank=True, db_default="")
    counted_at = models.CharField(max_length=40, blank=True, db_default="")  # The tablet's clock.
    craft = models.CharField(max_length=100, blank=True)
    crew = models.PositiveIntegerField(null=True)
    departure = models.CharField(max_length=40, blank=True)
    arrival = models.CharField(max_length=40, blank=True)
    hours_fished = models.FloatField(null=True)
    depth_m = models.FloatField(null=True)
    distance_km = models.FloatField(null=True)

    def __str__(self) -> str:
        return f"Boat {self.boat}"


class Catch(models.Model):
    boat = models.ForeignKey(Boat, models.CASCADE, related_name="catches")
    species = models.ForeignKey(Species, models.PROTECT, related_name="catches")
    # What the enumerator called a fish that they could not find in the list.
    typed_name = models.CharField(max_length=100, blank=True, db_default="")
    baskets = models.FloatField(null=True)
    basket_kg = models.FloatField(null=True)
    weight_kg = models.FloatField(null=True)
    price_per_kg = models.FloatField(null=True)
    # Of fish that were weighed gutted, say. `weight_kg` and the price are then of the live fish.
    presentation = models.CharField(max_length=40, blank=True, db_default="")
    processed_kg = models.FloatField(null=True)
    kg = models.GeneratedField(
        expression=Coalesce("weight_kg", F("baskets") * F("basket_kg")),
        output_field=models.FloatField(),
        db_persist=True,
    )

    class Meta:
        verbose_name_plural = "catches"

    def __str__(self) -> str:
        return f"Catch of {self.species}"


def per_boat(amount: str) -> models.Case:
    """An amount of a catch line as one boat's, even if the line is a total by enquiry."""
    share = F(amount) / F("boat__tally__boats_landed")
    is_total = models.When(boat__tally__as_total=True, then=share)
    return models.Case(is_total, default=F(amount), output_field=models.FloatField())


class LengthSampleQuerySet(models.QuerySet["LengthSample"]):
    def approved_in(self, zone_ids: Collection[int]) -> "LengthSampleQuerySet":
        return self.filter(
            centre_day__zone__in=zone_ids, centre_day__state=CentreDay.State.APPROVED
        )


class LengthSample(models.Model):
    """Fish of one species, measured together. Period, gear and boat name its catch, if known."""

    centre_day = models.ForeignKey(CentreDay, models.CASCADE, related_name="length_samples")
    species = models.ForeignKey(Species, models.PROTECT, related_name="length_samples")
    period = models.CharField(max_length=10, choices=PERIOD_CHOICES, blank=True)
    gear = models.ForeignKey(Gear, models.PROTECT, null=True, related_name="length_samples")
    boat = models.CharField(max_length=60, blank=True)
    measure = models.CharField(max_length=10, choices=MEASURE_CHOICES)
    class_width_cm = models.FloatField()
    sample_kg = models.FloatField(null=True)
    # Both as in the sync document: [{lower_cm, count}] and [{length_cm, weight_g, sex, ...}].
    classes = models.JSONField()
    fish = models.JSONField(default=list)

    objects = LengthSampleQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Lengths of {self.species}"

    @property
    def fish_measured(self) -> int:
        return sum(each["count"] for each in self.classes)


class Change(models.Model):
    """One step in a centre-day's history. `body` is its whole content, if the step set it."""

    class Action(models.TextChoices):
        RECEIVED = "received"
        LOADED = "loaded"
        TYPED = "typed", "Typed in from paper"
        UNDONE = "undone", "Its upload was undone"
        MERGED = "merged", "Two names were merged"
        APPROVED = "approved"
        CORRECTED = "corrected"
        RETURNED = "returned"
        EXCLUDED = "excluded"
        CONFLICT = "conflict", "Conflicting resend"
        TOOK_TABLET = "took tablet", "Took the tablet's version"
        KEPT_SERVER = "kept server", "Kept the version here"

    centre_day = models.ForeignKey(CentreDay, models.PROTECT, related_name="changes")
    action = models.CharField(max_length=12, choices=Action)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True)
    tablet = models.ForeignKey(Tablet, models.PROTECT, null=True)
    at = models.DateTimeField(auto_now_add=True)
    reason = models.TextField(blank=True)
    body = models.JSONField(null=True)
    # The upload that took this step, or that it undoes. No foreign key: loading is a later app.
    upload_id = models.BigIntegerField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_action_display()} at {self.at}"


class Document(models.Model):
    """A sync document exactly as it arrived, good or bad."""

    class Outcome(models.TextChoices):
        STORED = "stored"
        ACCEPTED = "accepted"
        DUPLICATE = "duplicate"
        SUPERSEDED = "superseded"
        CONFLICT = "conflict"
        REJECTED = "rejected"

    # Of the whole text. This constraint is why sending twice changes nothing.
    digest = models.CharField(max_length=64, unique=True)
    raw = models.TextField()
    # As claimed by the document, and empty if it claims nothing usable.
    uuid = models.UUIDField(null=True, db_index=True)
    revision = models.PositiveIntegerField(null=True)
    hash = models.CharField(max_length=64, blank=True)

    tablet = models.ForeignKey(Tablet, models.PROTECT, related_name="documents")
    tablet_time = models.CharField(max_length=40, blank=True)
    received_at = models.DateTimeField(auto_now_add=True)
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.STORED)
    message = models.TextField(blank=True)
    centre_day = models.ForeignKey(CentreDay, models.PROTECT, null=True, related_name="documents")
    awaits_choice = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Document {self.uuid or self.digest[:8]}, revision {self.revision}"
