from django.conf import settings
from django.db import models
from simple_history.models import HistoricalRecords

from server.frame.models import Zone
from server.stocks.models import Run, SignedOff, StoredFile


class Fishery(models.Model):
    """The fishing of some zones. Its stocks are the active ones that reach into them."""

    name = models.CharField(max_length=200, unique=True)
    zones = models.ManyToManyField(Zone, related_name="fisheries")
    active = models.BooleanField("Make a new report after its stocks' runs", default=True)

    history = HistoricalRecords(m2m_fields=[zones])

    class Meta:
        ordering = ["name"]
        verbose_name_plural = "fisheries"

    def __str__(self) -> str:
        return self.name


class FisheryRun(SignedOff):
    """One report on a fishery. Only its sign-off is added later."""

    fishery = models.ForeignKey(Fishery, models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    # The fishery's, and those beyond it whose landings its stocks brought in.
    zones = models.ManyToManyField(Zone, related_name="fishery_runs")
    rests_on = models.ManyToManyField(Run, related_name="fishery_runs")
    # As they were then: the fishery's `name`, and the names of its `zones`.
    labels = models.JSONField()
    made_at = models.DateTimeField(auto_now_add=True)
    digest = models.CharField(max_length=64)
    # As `advising.summarise` gives it.
    summary = models.JSONField()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["fishery", "number"], name="fishery_run_once")
        ]

    def __str__(self) -> str:
        return f"{self.labels['name']}, report {self.number}"


class FisheryFile(StoredFile):
    """A run's `result` or `report`, or the `draws` of the latest."""

    run = models.ForeignKey(FisheryRun, models.CASCADE, related_name="files")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "name"], name="fishery_file_once")]


class SavedMeasure(models.Model):
    fishery = models.ForeignKey(Fishery, models.CASCADE, related_name="measures")
    name = models.CharField(max_length=80)
    # Each is the keywords of an `assessment.fishery.Rule`.
    rules = models.JSONField()
    saved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    # As `comparing.compared` gives them, from the draws of the report with this number.
    effects = models.JSONField()
    run_number = models.PositiveIntegerField()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["fishery", "name"], name="measure_once")]

    def __str__(self) -> str:
        return self.name
