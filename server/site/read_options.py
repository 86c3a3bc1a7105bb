"""The readers' flags as a form, for the pages that take a file."""

from typing import Any

from django import forms

from assessment.readers import ReadOptions
from assessment.readers.raw import row_choices
from server.site.controls import LABELS
from server.site.forms import PlainForm


def _choice(flag: str, **choices: str) -> forms.ChoiceField:
    options = [("", "Work it out"), *choices.items()]
    return forms.ChoiceField(label=LABELS[flag], choices=options, required=False)


def _text(flag: str, example: str) -> dict[str, Any]:
    widget = forms.TextInput(attrs={"placeholder": example and f"Such as {example}"})
    return {"label": LABELS[flag], "required": False, "widget": widget}


class PairsField(forms.CharField):
    def clean(self, value: Any) -> list[tuple[str, str]]:
        pairs = [each.partition("=") for each in super().clean(value).split(";") if each.strip()]
        if not all(name.strip() and equals for name, equals, _ in pairs):
            raise forms.ValidationError("Write each as name=value, with semicolons between.")
        return [(name.strip(), value.strip()) for name, _, value in pairs]


class UnitsField(forms.CharField):
    def clean(self, value: Any) -> dict[str, str]:
        pairs = [each.rpartition("=") for each in super().clean(value).split(";") if each.strip()]
        return {name.strip(): unit.strip() for name, _, unit in pairs}


class ReadOptionsForm(PlainForm):
    date_order = _choice(
        "date-order", dmy="Day first (dmy)", mdy="Month first (mdy)", ymd="Year first (ymd)"
    )
    decimal_mark = _choice("decimal-mark", point="Point", comma="Comma")
    delimiter = _choice(
        "delimiter",
        **{name: name.title() for name in ("comma", "semicolon", "tab", "bar", "space")},
    )
    length_unit = _choice("length-unit", cm="cm", mm="mm")
    lengths_are = _choice(
        "lengths-are",
        midpoints="A class's mid-point",
        lower="Its lower limit",
        upper="Its upper limit",
        exact="An exact measurement",
    )
    class_width = forms.FloatField(
        label=LABELS["class-width"], min_value=0.001, max_value=1000, required=False
    )
    encoding = forms.CharField(max_length=40, **_text("encoding", "cp1251"))
    sheet = forms.CharField(max_length=2000, **_text("sheet", ""))
    columns = PairsField(**_text("column", "date=Tarikh"))
    units = UnitsField(**_text("unit", "t; hours_fished=minutes"))
    only = PairsField(**_text("only", "gear!=HL"))
    fill_down = forms.CharField(max_length=500, **_text("fill-down", "date,centre"))
    keep_repeats = forms.BooleanField(required=False, label=LABELS["keep-repeats"])
    keep_outliers = forms.BooleanField(required=False, label=LABELS["keep-outliers"])

    def clean_columns(self) -> dict[str, str]:
        return dict(self.cleaned_data["columns"])

    def clean_fill_down(self) -> list[str]:
        return [name for name in self.cleaned_data["fill_down"].split(",") if name.strip()]

    def options(self) -> ReadOptions:
        given: dict[str, Any] = {name: value for name, value in self.cleaned_data.items() if value}
        given |= row_choices(given.get("only", ()))
        return ReadOptions(**given)
