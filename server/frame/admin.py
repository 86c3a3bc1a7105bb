from typing import Any

from django import forms
from django.contrib import admin
from django.db import connection
from unfold.widgets import UnfoldAdminTextInputWidget

from field_app.rules.protocol import CLASS_WIDTHS_CM
from server.access.roles import Ability
from server.common.months import show_month
from server.frame.locking import hold_frame
from server.frame.models import ALWAYS, Closure, Gear, Placement, Species, Zone
from server.frame.services import queue_regrouping
from server.jobs.kinds import FIND_STOCKS
from server.jobs.queue import queue
from server.site.model_admin import HistoryAdmin, ReasonForm, RoleAdmin


@admin.register(Zone)
class ZoneAdmin(RoleAdmin):
    view_ability = Ability.SEE_FIGURES
    zone_lookup = "pk"
    fields = ["name", "district", "whole_day_visits"]
    list_display = ["name", "district", "state", "whole_day_visits"]
    list_select_related = ["district__state"]
    search_fields = ["name"]

    def state(self, zone: Zone) -> str:
        return zone.district.state.name


@admin.register(Placement)
class PlacementAdmin(HistoryAdmin):
    view_ability = Ability.SEE_FIGURES
    zone_lookup = "zone"
    fields = list_display = [
        "centre",
        "zone",
        "stratum",
        "counted_as",
        "position",
        "since",
        "until",
    ]
    list_select_related = ["centre", "zone"]
    ordering = ["zone__name", "centre__code", "first_month"]
    search_fields = ["centre__code", "zone__name"]

    def counted_as(self, placement: Placement) -> str:
        return "a census" if placement.census else "a sample"

    def position(self, placement: Placement) -> str:
        centre = placement.centre
        if centre.latitude is None or centre.longitude is None:
            return ""
        return f"{centre.latitude:.4f}, {centre.longitude:.4f}"

    def since(self, placement: Placement) -> str:
        return "the start" if placement.first_month == ALWAYS else show_month(placement.first_month)

    def until(self, placement: Placement) -> str:
        if placement.last_day:
            return placement.last_day.isoformat()
        return show_month(placement.last_month) if placement.last_month else "now"


@admin.register(Closure)
class ClosureAdmin(HistoryAdmin):
    view_ability = Ability.SEE_FIGURES
    zone_lookup = "zone"
    list_display = ["zone", "first_day", "last_day", "reason"]


class CodeAdmin(HistoryAdmin):
    view_ability = Ability.SEE_FIGURES
    edit_ability = Ability.EDIT_FRAME

    @admin.display(boolean=True, ordering="retired")
    def in_use(self, code: Gear | Species) -> bool:
        return not code.retired

    def get_readonly_fields(self, request: Any, obj: Any = None) -> list[str]:
        # A tablet that is offline still holds the code.
        return ["code"] if obj else []

    def get_object(self, request: Any, object_id: str, from_field: Any = None) -> Any:
        if request.method == "POST" and connection.in_atomic_block:
            hold_frame()  # Or saving could take back a merger that is under way.
        return super().get_object(request, object_id, from_field)

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if change and {"group", "sector"} & set(form.changed_data):
            queue_regrouping([obj])


class NameListField(forms.CharField):
    def prepare_value(self, value: Any) -> str:
        return "; ".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [name.strip() for name in super().clean(value).split(";") if name.strip()]


class CodeForm(ReasonForm):
    local_names = NameListField(
        required=False, help_text="Separated by semicolons.", widget=UnfoldAdminTextInputWidget
    )


@admin.register(Gear)
class GearAdmin(CodeAdmin):
    form = CodeForm
    list_display = ["code", "name", "sector", "in_use"]
    search_fields = ["code", "name"]


class SpeciesForm(CodeForm):
    def clean_class_width_cm(self) -> float:
        """Tablets measure in this width, and sync rejects a day with one outside these limits."""
        (low, high), width = CLASS_WIDTHS_CM, self.cleaned_data["class_width_cm"]
        if not low <= width <= high:
            raise forms.ValidationError(f"Must be from {low} to {high}.")
        return width


@admin.register(Species)
class SpeciesAdmin(CodeAdmin):
    form = SpeciesForm
    list_display = ["code", "name", "scientific_name", "group", "measure", "in_use"]
    search_fields = ["code", "name", "scientific_name"]

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if change:
            queue(FIND_STOCKS, f"Find the stocks of {obj}", species_ids=[obj.pk])
