from django.db import models
from django.db.models import Q
from django.db.models.functions import Now


class JobQuerySet(models.QuerySet["Job"]):
    def unfinished(self) -> "JobQuerySet":
        return self.filter(state__in=[Job.State.WAITING, Job.State.RUNNING])

    def failed(self) -> "JobQuerySet":
        """Those that failed, and have not been asked for again."""
        again = Job.objects.unfinished().values("key")
        return self.filter(state=Job.State.FAILED).exclude(key__in=again)


class Job(models.Model):
    """One piece of background work. Its times are the database's, since hosts' clocks differ."""

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    kind = models.CharField(max_length=40)
    arguments = models.JSONField()
    key = models.CharField(max_length=64, db_index=True, editable=False)
    stage = models.PositiveSmallIntegerField(editable=False)
    label = models.TextField("job")
    # Not a foreign key: the frame is a later app. It keeps a supervisor to their own zones.
    zone_id = models.BigIntegerField(null=True, editable=False)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    # The attempts that ended in a passing fault. The others lost their worker.
    faults = models.PositiveSmallIntegerField(default=0, editable=False)
    queued_at = models.DateTimeField(db_default=Now())
    due_at = models.DateTimeField()
    alive_at = models.DateTimeField(null=True, editable=False)
    finished_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["state", "stage"])]
        constraints = [
            models.UniqueConstraint(
                fields=["key"], condition=Q(state="waiting"), name="job_waits_once"
            ),
            models.UniqueConstraint(
                fields=["key"], condition=Q(state="running"), name="job_runs_once"
            ),
        ]

    def __str__(self) -> str:
        return self.label
