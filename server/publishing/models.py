from django.conf import settings
from django.db import models
from simple_history.models import HistoricalRecords

from server.fisheries.models import FisheryRun
from server.landings.models import Release
from server.stocks.models import Run


class Office(models.Model):
    """Whoever publishes this survey. There is one row, once someone has saved it."""

    name = models.CharField(max_length=200, blank=True)
    currency = models.CharField(max_length=20, blank=True, help_text="Of the prices, such as INR.")
    # As an SVG that wraps a PNG, which both the page and the PDF can show.
    logo = models.TextField(blank=True, editable=False)
    is_public = models.BooleanField(
        "Show the public page",
        default=False,
        help_text="Anyone who can reach it sees released figures and signed-off stocks.",
    )
    record_positions = models.BooleanField(
        "Tablets record their position",
        default=False,
        db_default=False,
        help_text="Once when each period starts. The enumerator is told, and the zone's supervisor "
        "sees the distance from the centre.",
    )
    history = HistoricalRecords(excluded_fields=["logo"])

    def __str__(self) -> str:
        return self.name or "The office"

    @classmethod
    def load(cls) -> "Office":
        return cls.objects.first() or cls(pk=1)


class EditionManager(models.Manager["Edition"]):
    def get_queryset(self) -> models.QuerySet["Edition"]:
        return super().get_queryset().defer("content", "workbook")


class Edition(models.Model):
    """A year's bulletin as it was issued. It never changes, but a later one may supersede it."""

    year = models.PositiveSmallIntegerField()
    number = models.PositiveIntegerField()
    issued_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    issued_at = models.DateTimeField(auto_now_add=True)
    reason = models.TextField(blank=True)
    is_provisional = models.BooleanField()
    # Those of its year and of the year before, with which it compares.
    releases = models.ManyToManyField(Release, related_name="editions")
    runs = models.ManyToManyField(Run, related_name="editions")
    fishery_runs = models.ManyToManyField(FisheryRun, related_name="editions")
    # Of its words and figures, but for its own number and date.
    digest = models.CharField(max_length=64)
    # What the templates `bulletin.html` and `bulletin.typ` draw. Later ones must still draw it.
    content = models.JSONField()
    workbook = models.BinaryField()

    objects = EditionManager()

    class Meta:
        ordering = ["-year", "-number"]
        constraints = [models.UniqueConstraint(fields=["year", "number"], name="edition_once")]

    def __str__(self) -> str:
        return f"edition {self.number} of {self.year}"
