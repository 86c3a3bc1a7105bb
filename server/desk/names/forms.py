"""The forms that add, rename and merge. Each says which zones to watch, and makes its change."""

from typing import Any

from django import forms

from field_app.errors import EntryError
from server.desk.names import centres, districts, gears, species, zones
from server.desk.names.former import Author
from server.desk.review.correction_body import CodeList
from server.frame.lookup import stratum_choices
from server.frame.models import Centre, District, FormerName, Gear, Placement, Species, State, Zone
from server.site.forms import MonthField, PlainForm, ReasonField


class NameForm(PlainForm):
    title: str
    intro = ""
    codes: CodeList | None = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["reason"] = ReasonField()

    def watched_zones(self) -> list[int]:
        return []

    def change(self, by: Author, **given: Any) -> list[str]:
        raise NotImplementedError


def _name(label: str, longest: int = 200, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=longest, **options)


def _degrees(limit: int, *, required: bool = False) -> forms.FloatField:
    return forms.FloatField(min_value=-limit, max_value=limit, required=required)


class AddZone(NameForm):
    title = "Add a zone"
    name = _name("Zone")
    district = _name("District")
    state = _name("State")

    def change(self, by: Author, **given: Any) -> list[str]:
        return zones.add(by=by, **given)


class RenameZone(NameForm):
    title = "Rename a zone"
    zone = forms.ModelChoiceField(Zone.objects.all())
    name = _name("New name")

    def change(self, by: Author, **given: Any) -> list[str]:
        return zones.rename(by=by, **given)


class MergeZones(NameForm):
    title = "Merge two zones"
    intro = "For one zone under two names. To change borders from some month on, move its centres."
    gone = forms.ModelChoiceField(Zone.objects.all(), label="Merge")
    kept = forms.ModelChoiceField(Zone.objects.all(), label="Into")

    def watched_zones(self) -> list[int]:
        return [self.cleaned_data[name].pk for name in ("gone", "kept")]

    def change(self, by: Author, **given: Any) -> list[str]:
        return zones.merge(by=by, **given)


class MoveZone(NameForm):
    title = "Correct a zone's district"
    intro = "For a zone that was entered under the wrong district or state."
    zone = forms.ModelChoiceField(Zone.objects.all())
    district = _name("District")
    state = _name("State")

    def change(self, by: Author, **given: Any) -> list[str]:
        return districts.move_zone(by=by, **given)


class DistrictField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj}, {obj.state}"


class RenameDistrict(NameForm):
    title = "Rename a district"
    district = DistrictField(District.objects.select_related("state"))
    name = _name("New name")

    def change(self, by: Author, **given: Any) -> list[str]:
        return districts.rename_district(by=by, **given)


class RenameState(NameForm):
    title = "Rename a state"
    state = forms.ModelChoiceField(State.objects.all())
    name = _name("New name")

    def change(self, by: Author, **given: Any) -> list[str]:
        return districts.rename_state(by=by, **given)


class AddCentre(NameForm):
    title = "Add a centre"
    code = _name("Centre")
    zone = forms.ModelChoiceField(Zone.objects.all())
    stratum = forms.ChoiceField(label="Class", choices=stratum_choices)
    first_month = MonthField(
        label="From the month", required=False, help_text="Leave it empty if it was always there."
    )
    latitude = _degrees(90)
    longitude = _degrees(180)

    def watched_zones(self) -> list[int]:
        return [self.cleaned_data["zone"].pk]

    def change(self, by: Author, **given: Any) -> list[str]:
        centre = Centre(**{name: given.pop(name) for name in ("code", "latitude", "longitude")})
        return centres.add(centre, by=by, **given)


class RenameCentre(NameForm):
    title = "Rename a centre"
    centre = forms.ModelChoiceField(Centre.objects.all())
    name = _name("New name")

    def change(self, by: Author, **given: Any) -> list[str]:
        return centres.rename(by=by, **given)


class MergeCentres(NameForm):
    title = "Merge two centres"
    intro = "For one centre under two names."
    gone = forms.ModelChoiceField(Centre.objects.all(), label="Merge")
    kept = forms.ModelChoiceField(Centre.objects.all(), label="Into")

    def watched_zones(self) -> list[int]:
        both = [self.cleaned_data[name] for name in ("gone", "kept")]
        return list(Placement.objects.filter(centre__in=both).values_list("zone", flat=True))

    def change(self, by: Author, **given: Any) -> list[str]:
        return centres.merge(by=by, **given)


class PlaceCentre(NameForm):
    title = "Correct a centre's position"
    intro = "In degrees. South of the equator and west of Greenwich are negative."
    centre = forms.ModelChoiceField(Centre.objects.all())
    latitude = _degrees(90, required=True)
    longitude = _degrees(180, required=True)

    def change(self, by: Author, **given: Any) -> list[str]:
        return centres.set_position(by=by, **given)


def _gear(label: str) -> forms.ModelChoiceField:
    former = FormerName.objects.exclude(gear=None).values("name")
    return forms.ModelChoiceField(Gear.objects.exclude(code__in=former), label=label)


class RenameGear(NameForm):
    title = "Give a gear another code"
    intro = "To change its name or its sector, open it under Gears."
    gear = _gear("Gear")
    code = _name("New code", 60)

    def change(self, by: Author, **given: Any) -> list[str]:
        return gears.rename(by=by, **given)


class MergeGears(NameForm):
    title = "Merge two gears"
    intro = "For one gear under two codes."
    gone = _gear("Merge")
    kept = _gear("Into")

    def watched_zones(self) -> list[int]:
        """Boats that were counted but not sampled borrow the catches of their own gear."""
        tallies = self.cleaned_data["gone"].tallies
        return list(tallies.values_list("centre_day__zone", flat=True).distinct())

    def change(self, by: Author, **given: Any) -> list[str]:
        return gears.merge(by=by, **given)


class SpeciesField(forms.CharField):
    """Typed, with suggestions, since the list may be all of FAO's."""

    widget = forms.TextInput(attrs={"list": "known-species", "size": 36})

    def clean(self, value: Any) -> Species:
        try:
            return Species.objects.get(code=CodeList(Species).code_of(super().clean(value)))
        except EntryError as error:
            raise forms.ValidationError(str(error)) from error


class SpeciesForm(NameForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.codes = CodeList(Species)


class RenameSpecies(SpeciesForm):
    title = "Give a species another code"
    intro = "To change its names or its group, open it under Species."
    species = SpeciesField()
    code = _name("New code", 60)

    def change(self, by: Author, **given: Any) -> list[str]:
        return species.rename(by=by, **given)


class MergeSpecies(SpeciesForm):
    title = "Merge two species"
    gone = SpeciesField(label="Merge")
    kept = SpeciesField(label="Into")

    def change(self, by: Author, **given: Any) -> list[str]:
        return species.merge(by=by, **given)


FORMS: dict[str, type[NameForm]] = {
    "add-zone": AddZone,
    "rename-zone": RenameZone,
    "merge-zones": MergeZones,
    "move-zone": MoveZone,
    "rename-district": RenameDistrict,
    "rename-state": RenameState,
    "add-centre": AddCentre,
    "rename-centre": RenameCentre,
    "merge-centres": MergeCentres,
    "place-centre": PlaceCentre,
    "rename-gear": RenameGear,
    "merge-gears": MergeGears,
    "rename-species": RenameSpecies,
    "merge-species": MergeSpecies,
}
