from django.db import models
from simple_history.models import HistoricalRecords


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
    history = HistoricalRecords(excluded_fields=["logo"])

    def __str__(self) -> str:
        return self.name or "The office"

    @classmethod
    def load(cls) -> "Office":
        return cls.objects.first() or cls(pk=1)
