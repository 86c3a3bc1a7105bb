from django.conf import settings
from django.db import models

from server.fieldwork.models import CentreDay
from server.frame.models import Zone


class ColumnChoice(models.Model):
    """How a file's columns were matched, kept for the office's next file with the same headers."""

    # None for the command line.
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    upload = models.ForeignKey("Upload", models.SET_NULL, null=True, related_name="+")
    kind = models.CharField(max_length=20)
    headers_digest = models.CharField(max_length=64, db_index=True)
    columns = models.JSONField()
    # The readers' options `units`, `length_unit` and `lengths_are`, where they were given.
    units = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"Columns of {self.kind}"


class Upload(models.Model):
    """A file that changed something, with what is needed to undo that."""

    kind = models.CharField(max_length=20)
    file_name = models.TextField()
    summary = models.TextField()
    zones = models.ManyToManyField(Zone, related_name="uploads")
    made_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    made_at = models.DateTimeField(auto_now_add=True)
    # For lists, the frame and totals: [model, id, its values before, and after]. None if absent.
    rows = models.JSONField(default=list)
    undone_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    undone_at = models.DateTimeField(null=True)
    undo_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.file_name


class UploadedDay(models.Model):
    """A centre-day that an upload added or changed."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="days")
    centre_day = models.ForeignKey(CentreDay, models.CASCADE, related_name="uploads")
    # None if it was added. Else its `state`, `outcome` and count of `samples`, whether the upload
    # `approved` it, and its `body` if that was replaced.
    before = models.JSONField(null=True)

    def __str__(self) -> str:
        return f"Centre-day {self.centre_day_id} of upload {self.upload_id}"
