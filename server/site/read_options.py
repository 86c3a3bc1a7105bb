"""The readers' flags as a form, for the pages that take a file."""

from typing import Any

from django import forms

from assessment.readers import ReadOptions
from server.site.forms import PlainForm


def _choice(label: str, **choices: str) -> forms.ChoiceField:
    options = [("", "Work it out"), *choices.items()]
    return forms.ChoiceField(label=label, choices=options, required=False)


class PairsField(forms.CharField):
    def clean(self, value: Any) -> dict[str, str]:
        pairs = [each.partition("=") for each in super().clean(value).split(";") if each.strip()]
        if not all(name.strip() and equals for name, equals, _ in pairs):
            raise forms.ValidationError("Write each as name=value, with semicolons between.")
        return {name.strip(): value.strip() for name, _, value in pairs}


class UnitsField(forms.CharField):
    def clean(self, value: Any) -> dict[str, str]:
        pairs = [each.rpartition("=") for each in super().clean(value).split(";") if each.strip()]
        return {name.strip(): unit.strip() for name, _, unit in pairs}


class ReadOptionsForm(PlainForm):
    """Each label names its flag, because the readers' messages ask for the flag."""

    date_order = _choice(
        "03/04/2024 is (--date-order)", dmy="3 April (dmy)", mdy="4 March (mdy)", ymd="Year first"
    )
    decimal_mark = _choice("Decimal mark (--decimal-mark)", point="Point", comma="Comma")
    delimiter = _choice(
        "Between cells (--delimiter)",
        **{name: name.title() for name in ("comma", "semicolon", "tab", "bar", "space")},
    )
    length_unit = _choice("Lengths are in (--length-unit)", cm="cm", mm="mm")
    lengths_are = _choice(
        "A length is (--lengths-are)",
        midpoints="A class's mid-point",
        lower="Its lower limit",
        upper="Its upper limit",
        exact="An exact measurement",
    )
    class_width = forms.FloatField(
        label="Class width in cm (--class-width)", min_value=0.001, max_value=1000, required=False
    )
    encoding = forms.CharField(label="Encoding (--encoding)", max_length=40, required=False)
    sheet = forms.CharField(label="Sheet (--sheet)", max_length=100, required=False)
    columns = PairsField(label="Unusual headers, as date=Tarikh (--column)", required=False)
    units = UnitsField(label="Units, as t or hours_fished=minutes (--unit)", required=False)
    only = PairsField(label="Only these rows, as species=HIL (--only)", required=False)
    fill_down = forms.CharField(
        label="Merged or written once, as date,centre (--fill-down)", max_length=500, required=False
    )

    def clean_fill_down(self) -> list[str]:
        return [name for name in self.cleaned_data["fill_down"].split(",") if name.strip()]

    def options(self) -> ReadOptions:
        given: dict[str, Any] = {name: value for name, value in self.cleaned_data.items() if value}
        return ReadOptions(**given)
