from django.conf import settings
from django.db import models


class ColumnChoice(models.Model):
    """Which header a user picked for each column, kept for the next file with the same headers."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20)
    headers_digest = models.CharField(max_length=64)
    columns = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "kind", "headers_digest"], name="choice_once")
        ]

    def __str__(self) -> str:
        return f"Columns of {self.kind}"
