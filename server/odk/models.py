from django.db import models

from server.fieldwork.models import Document
from server.programme.models import Tablet


class Phone(models.Model):
    """What ODK Collect needs beyond its `tablet`, by which it is listed, credited and revoked."""

    tablet = models.OneToOneField(Tablet, models.PROTECT, related_name="phone")
    username = models.CharField(max_length=40, unique=True)
    password_hash = models.CharField(max_length=32, editable=False)
    # The form that it was last offered, and the hash of that form with its lists.
    form_version = models.CharField(max_length=40, blank=True)
    form_digest = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return self.username


class Submission(models.Model):
    """A filled form exactly as it arrived, good or bad, and the sync document that it became."""

    # Of the bytes. This constraint is why sending twice changes nothing.
    digest = models.CharField(max_length=64, unique=True)
    xml = models.BinaryField()
    tablet = models.ForeignKey(Tablet, models.PROTECT, related_name="submissions")
    received_at = models.DateTimeField(auto_now_add=True)
    document = models.ForeignKey(Document, models.PROTECT, null=True, related_name="submissions")

    # Made from its instanceID and its deprecatedID. All four are empty if it can't be read.
    instance = models.UUIDField(null=True, db_index=True)
    replaces = models.UUIDField(null=True, db_index=True)
    day = models.UUIDField(null=True, db_index=True)
    revision = models.PositiveIntegerField(null=True)
    # For an edit, the hashes of the documents that it was made from, if those had come.
    seen = models.JSONField(default=list)

    def __str__(self) -> str:
        return f"Submission {self.digest[:8]}"
