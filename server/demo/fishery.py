"""The whole coast as one fishery, and its plan."""

import textwrap

from django.contrib.auth.models import User

from server.fisheries.models import Fishery
from server.fisheries.services import save_fishery
from server.frame.models import Zone

NAME = "The simulated coast"


def define_fishery(user: User) -> None:
    save_fishery(Fishery(name=NAME), Zone.objects.all(), user, "Simulated")


def plan() -> str:
    summary = Fishery.objects.get(name=NAME).runs.latest("pk").summary
    text = " ".join([f"{summary['headline']}.", *summary["sentences"]])
    lines = textwrap.wrap(text, 96, initial_indent="  ", subsequent_indent="  ")
    where = 'To try other measures, open Fisheries in the admin, and then "What if?".'
    return "\n".join(["The plan for the whole coast", *lines, where]).replace("\u00a0", " ")
