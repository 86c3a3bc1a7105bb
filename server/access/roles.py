"""The five roles and what each may do. A role is a Django group of the same name."""

from collections.abc import Iterable
from enum import Enum, StrEnum
from typing import Any, TypeVar

from django.apps import apps
from django.contrib.auth.models import AnonymousUser, Group, User
from django.db.models import QuerySet

from server.common.errors import Refused

Visitor = User | AnonymousUser
Rows = TypeVar("Rows", bound=QuerySet[Any, Any])


class Role(StrEnum):
    SUPERVISOR = "supervisor"
    STATISTICIAN = "statistician"
    SCIENTIST = "scientist"
    VIEWER = "viewer"
    ADMINISTRATOR = "administrator"


class Ability(Enum):
    SEE_FIGURES = "see estimates, stock reports, the frame and the code lists"
    SEE_RECORDS = "see centre-days, programmes, enumerators and tablets"
    REVIEW = "approve, correct, return and exclude centre-days"
    ORGANISE = "run programmes, enumerators, tablets, closed days, data uploads and jobs"
    EDIT_FRAME = "change the frame and the code lists"
    RELEASE = "release figures and issue API tokens"
    ASSESS = "define stocks and sign reports off"
    ADMINISTER = "manage accounts"


ABILITIES = {
    Role.SUPERVISOR: {Ability.SEE_FIGURES, Ability.SEE_RECORDS, Ability.REVIEW, Ability.ORGANISE},
    Role.STATISTICIAN: {
        *(Ability.SEE_FIGURES, Ability.SEE_RECORDS),
        *(Ability.ORGANISE, Ability.EDIT_FRAME, Ability.RELEASE),
    },
    Role.SCIENTIST: {Ability.SEE_FIGURES, Ability.SEE_RECORDS, Ability.ASSESS},
    Role.VIEWER: {Ability.SEE_FIGURES},
    Role.ADMINISTRATOR: set(Ability),
}


def roles_of(user: Visitor) -> set[Role]:
    if not (user.is_active and isinstance(user, User)):
        return set()
    if user.is_superuser:
        return {Role.ADMINISTRATOR}
    # Asked many times for each page, so it is kept on the request's user.
    if not hasattr(user, "_roles"):
        names = user.groups.filter(name__in=list(Role)).values_list("name", flat=True)
        setattr(user, "_roles", {Role(name) for name in names})  # noqa: B010
    return getattr(user, "_roles")  # noqa: B009


def grant(user: User, role: Role) -> None:
    user.groups.add(Group.objects.get_or_create(name=role)[0])
    vars(user).pop("_roles", None)


def can(user: Visitor, ability: Ability) -> bool:
    return any(ability in ABILITIES[role] for role in roles_of(user))


def zone_ids(user: Visitor, ability: Ability) -> list[int] | None:
    """The zones where `user` has `ability`. None means every zone."""
    granting = {role for role in roles_of(user) if ability in ABILITIES[role]}
    if granting - {Role.SUPERVISOR}:
        return None
    if not granting or not isinstance(user, User):
        return []
    return list(user.supervised_zones.values_list("pk", flat=True))


def require_zones(user: User | None, ability: Ability, touched: Iterable[int]) -> None:
    """For a service, once it holds its rows: they may have moved since a page let the user in.

    No `user` means the command line, which may do anything.
    """
    allowed = zone_ids(user, ability) if user else None
    if allowed is not None and not set(touched) <= set(allowed):
        raise Refused("This would change records that are not in your zones.")


def within_zones(rows: Rows, user: Visitor, ability: Ability, zone_lookup: str = "zone") -> Rows:
    """Only the `rows` in zones where `user` has `ability`."""
    allowed = zone_ids(user, ability)
    if allowed is None:
        return rows
    # Through a subquery, so that a many-to-many lookup repeats no row.
    matching = rows.model._default_manager.filter(**{f"{zone_lookup}__in": allowed})
    return rows.filter(pk__in=matching.values("pk"))


def partial_view(user: Visitor) -> list[str]:
    """The names of the zones whose figures `user` sees, if there are others. Else nothing."""
    allowed = zone_ids(user, Ability.SEE_FIGURES)
    if allowed is None:
        return []
    zones = apps.get_model("frame.Zone").objects.order_by("name")
    if not zones.exclude(pk__in=allowed).exists():
        return []
    return list(zones.filter(pk__in=allowed).values_list("name", flat=True))
