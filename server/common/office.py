"""What the office has stated, for the apps that come before the one that stores it."""

from django.apps import apps


def currency() -> str:
    """That of the prices, or nothing if the office has not said."""
    offices = apps.get_model("publishing", "Office").objects
    return offices.values_list("currency", flat=True).first() or ""
