from django.db import models

from server.fieldwork.models import CentreDay


class Severity(models.IntegerChoices):
    NONE = 0
    DOUBT = 1
    SERIOUS = 2


class FlagQuerySet(models.QuerySet["Flag"]):
    def open(self) -> "FlagQuerySet":
        """The flags of the days that nobody has decided on."""
        return self.filter(centre_day__state=CentreDay.State.WAITING)


class Flag(models.Model):
    """A reason to look at a centre-day. It changes no record and no estimate."""

    class Kind(models.TextChoices):
        CATCH = "catch", "Unusual catch"
        BASKET = "basket", "Unusual basket weight"
        PRICE = "price", "Unusual price"
        BOAT_COUNT = "boat count", "Unusual boat count"
        LENGTH = "length", "Unlikely lengths"
        SAMPLE = "sample", "Sample and catch disagree"
        NEW_SPECIES = "new species", "New species"
        UNASSIGNED = "unassigned", "Species to assign"
        FEW_BOATS = "few boats", "Too few boats sampled"
        OFF_PROGRAMME = "off programme", "Not as in the programme"
        COPIED = "copied", "Looks copied"
        HEAPING = "heaping", "Round numbers"
        INCOMPLETE = "incomplete", "Incomplete day"
        SECOND_RECORD = "second record", "Recorded twice"
        OUTSIDE_FRAME = "outside frame", "Outside the frame"
        CLOSED_DAY = "closed day", "Closed day"
        FUTURE = "future", "Date in the future"
        OVERRIDDEN = "overridden", "Warning on the tablet"
        TRIP = "trip", "Unlikely trip"
        FISH_WEIGHT = "fish weight", "Unlikely fish weight"
        NO_EFFORT = "no effort", "No hours or crew"
        OUTSIDE_HOURS = "outside hours", "Entered outside its hours"
        AT_ONCE = "at once", "Entered all at once"
        AWAY = "away", "Far from the centre"

    class Part(models.TextChoices):
        DAY = "day"
        LANDINGS = "landings"
        LENGTHS = "lengths"

    # These are about how the work was done. The others suggest that a figure is wrong.
    DOUBTS = (
        *(Kind.FEW_BOATS, Kind.OFF_PROGRAMME, Kind.HEAPING, Kind.OVERRIDDEN, Kind.UNASSIGNED),
        *(Kind.NO_EFFORT, Kind.OUTSIDE_HOURS, Kind.AT_ONCE, Kind.AWAY),
    )

    centre_day = models.ForeignKey(CentreDay, models.CASCADE, related_name="flags")
    kind = models.CharField(max_length=20, choices=Kind)
    message = models.TextField()
    # What the enumerator wrote about it.
    note = models.TextField(blank=True)

    # The line concerned, by codes: a correction replaces the rows. Empty means all of them.
    part = models.CharField(max_length=10, choices=Part, default=Part.DAY)
    period = models.CharField(max_length=10, blank=True)
    gear = models.CharField(max_length=60, blank=True)
    boat = models.CharField(max_length=60, blank=True)
    species = models.CharField(max_length=60, blank=True)
    # The centre-day that this one repeats.
    other = models.ForeignKey(CentreDay, models.CASCADE, null=True, related_name="+")

    objects = FlagQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.message

    @property
    def severity(self) -> Severity:
        return Severity.DOUBT if self.kind in self.DOUBTS else Severity.SERIOUS

    @property
    def place(self) -> tuple[str, ...]:
        return (self.part, self.period, self.gear, self.boat, self.species)


class Screening(models.Model):
    """When a centre-day was last checked, and what the review queue is ordered by."""

    centre_day = models.OneToOneField(
        CentreDay, models.CASCADE, primary_key=True, related_name="screening"
    )
    checked_at = models.DateTimeField()
    flag_count = models.PositiveIntegerField()
    severity = models.PositiveSmallIntegerField(choices=Severity)
    # Whether the checks of the visit had times, and distances from the centre, to judge.
    has_times = models.BooleanField(default=False, db_default=False)
    has_distance = models.BooleanField(default=False, db_default=False)
    # As `centre_day_totals` gives them, were every waiting day approved. Null if it can't count.
    landings_kg = models.FloatField(null=True)
    shift_kg = models.FloatField(null=True)
    shift_share = models.FloatField(null=True)

    def __str__(self) -> str:
        return f"Screening of centre-day {self.pk}"
