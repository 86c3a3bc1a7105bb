from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from server.common.months import show_month
from server.frame.models import Species

WHOLE_COUNTRY, ALL_SPECIES = "The whole country", "All species"


class PublishedTotal(models.Model):
    """One year's, quarter's or month's landings. It never enters an estimate."""

    # By name, since old areas need not be in the frame. Empty for the whole country.
    area = models.CharField(max_length=200, blank=True)
    # None for all species together.
    species = models.ForeignKey(Species, models.PROTECT, null=True, related_name="+")
    first_month = models.DateField()
    months = models.PositiveSmallIntegerField()
    landings_kg = models.FloatField()
    # As published, if that was of gutted fish, say. `landings_kg` is then their live weight.
    processed_kg = models.FloatField(null=True)
    unit_assumed = models.BooleanField(default=False)
    # The file had no figure here, and whoever loaded it said that this means zero.
    declared_nil = models.BooleanField(default=False, db_default=False)
    source = models.TextField()
    history = HistoricalRecords()

    class Meta:
        ordering = ["area", "species_id", "first_month"]
        constraints = [
            models.UniqueConstraint(
                fields=["area", "species", "first_month", "months"], name="total_once"
            ),
            models.UniqueConstraint(
                fields=["area", "first_month", "months"],
                condition=Q(species=None),
                name="total_of_all_species_once",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.area or WHOLE_COUNTRY}, {self.period}"

    @property
    def period(self) -> str:
        first = self.first_month
        names = {12: str(first.year), 3: f"{first.year}-Q{first.month // 3 + 1}"}
        return names.get(self.months, show_month(first))
