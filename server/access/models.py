from django.db import models


class FailedAttempt(models.Model):
    """A wrong password or enrolment code. Kept in the database so that all processes count it."""

    key = models.CharField(max_length=64, db_index=True)
    # The hash of the username that was tried.
    account = models.CharField(max_length=64, default="")
    at = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return f"Failed attempt at {self.at}"


class Receipt(models.Model):
    """For a form that was saved, so that it is not saved again. It holds nothing that was typed."""

    key = models.CharField(max_length=64, unique=True)
    next_page = models.TextField()
    had_secret = models.BooleanField(default=False)
    at = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return f"Form saved at {self.at}"
