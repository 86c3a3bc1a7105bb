from django.db.models import QuerySet
from django.http import HttpRequest

from server.access.roles import Ability, within_zones
from server.frame.models import Zone


def zones_for(request: HttpRequest, ability: Ability) -> QuerySet[Zone]:
    return within_zones(Zone.objects.all(), request.user, ability, "pk")
