"""Bases for the admin's tables: rights come from roles, and changes carry a reason."""

from typing import Any

from django import forms
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.contrib.admin.utils import unquote
from django.core.exceptions import BadRequest, PermissionDenied
from django.db import DataError
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from unfold.admin import ModelAdmin
from unfold.widgets import UnfoldAdminTextInputWidget

from server.access.roles import Ability, can, within_zones
from server.common.history import save_with_reason
from server.site.views import show, user_of


class RoleAdmin(ModelAdmin):
    """A table that is read-only unless it names an `edit_ability`. Nothing can be deleted."""

    view_ability = Ability.SEE_RECORDS
    edit_ability: Ability | None = None
    # The path from a row to its zone. None for tables that belong to no zone.
    zone_lookup: str | None = None

    list_per_page = 50
    show_full_result_count = False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows = super().get_queryset(request)
        if self.zone_lookup is None:
            return rows
        return within_zones(rows, request.user, self.view_ability, self.zone_lookup)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        if not all(pk.isdecimal() for pk in request.POST.getlist(ACTION_CHECKBOX_NAME)):
            raise BadRequest("A ticked row has no id.")
        try:
            return super().changelist_view(request, extra_context)
        except (OverflowError, DataError) as error:
            raise BadRequest("The database can't hold a value of this request.") from error

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        if not self.has_view_permission(request):
            raise PermissionDenied
        row = self.get_object(request, unquote(object_id))
        if row is None:
            raise Http404
        return self.show_history(request, row)

    def show_history(self, request: HttpRequest, row: Any) -> HttpResponse:
        return show(request, "site/history.html", f"History of {row}", {"steps": _steps(row)})

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return can(request.user, self.view_ability)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.has_change_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        if self.edit_ability is None or not can(request.user, self.edit_ability):
            return False
        if obj is None or self.zone_lookup is None:
            return True
        row = self.model._default_manager.filter(pk=obj.pk)
        return within_zones(row, request.user, self.edit_ability, self.zone_lookup).exists()

    def has_delete_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        self._offer_own_zones(db_field, request, kwargs)
        return super().formfield_for_foreignkey(db_field, request, **kwargs)

    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        self._offer_own_zones(db_field, request, kwargs)
        return super().formfield_for_manytomany(db_field, request, **kwargs)

    def _offer_own_zones(self, db_field: Any, request: HttpRequest, kwargs: dict[str, Any]) -> None:
        if db_field.related_model._meta.label == "frame.Zone" and self.edit_ability:
            zones = db_field.related_model.objects.all()
            kwargs["queryset"] = within_zones(zones, request.user, self.edit_ability, "pk")


class ReasonForm(forms.ModelForm):
    change_reason = forms.CharField(
        label="Reason for the change",
        help_text="Kept in the history, with your name and the time.",
        max_length=500,
        widget=UnfoldAdminTextInputWidget,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance._state.adding:
            self.fields["change_reason"].required = False


class HistoryAdmin(RoleAdmin):
    """A table of a model with `HistoricalRecords`. An edit must give its reason."""

    form = ReasonForm

    def get_fields(self, request: HttpRequest, obj: Model | None = None) -> list[Any]:
        fields = [name for name in super().get_fields(request, obj) if name != "change_reason"]
        is_editing = obj is not None and self.has_change_permission(request, obj)
        return [*fields, "change_reason"] if is_editing else fields

    def save_model(self, request: HttpRequest, obj: Model, form: Any, change: bool) -> None:
        save_with_reason(obj, user_of(request), form.cleaned_data.get("change_reason") or "Added")


def _steps(row: Any) -> list[dict[str, Any]]:
    records = list(row.history.select_related("history_user")) if hasattr(row, "history") else []
    return [
        {"record": record, "changes": _changes(record, before) if before else []}
        for record, before in zip(records, [*records[1:], None], strict=False)
    ]


def _changes(record: Any, before: Any) -> list[dict[str, Any]]:
    return [
        {"field": change.field, "old": _readable(change.old), "new": _readable(change.new)}
        for change in record.diff_against(before, foreign_keys_are_objs=True).changes
    ]


def _readable(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    # A many-to-many field comes as its link rows, and the only such fields are zones.
    return (
        ", ".join(str(each["zone"] if isinstance(each, dict) else each) for each in value) or None
    )
