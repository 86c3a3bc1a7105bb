import calendar
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.http import QueryDict

from server.fisheries.models import Fishery
from server.frame.models import Zone
from server.site.forms import PlainForm, ReasonField, TicksField

Rules = list[dict[str, Any]]

_MONTHS = list(enumerate(calendar.month_abbr))[1:]
_USUAL_SHARE = 50


class FisheryForm(forms.ModelForm):
    zones = TicksField(Zone.objects.order_by("name"))
    reason = ReasonField("Reason for the change")

    class Meta:
        model = Fishery
        fields = ["name", "zones", "active"]

    def __init__(self, data: QueryDict | None, fishery: Fishery) -> None:
        super().__init__(data, instance=fishery, label_suffix="")
        if not fishery.pk:
            del self.fields["reason"]


def _percent(label: str, least: int, most: int, usual: int = 0) -> forms.IntegerField:
    return forms.IntegerField(
        label=label, min_value=least, max_value=most, initial=usual, required=False
    )


def _key(part: str, name: str) -> str:
    """By name and not by position, so that a link keeps its meaning in a later report."""
    return f"{part}-{zlib.crc32(name.encode()):08x}"


class MeasureForm(PlainForm):
    """Effort, mesh and closed months for each gear, and a minimum length for each stock."""

    displaced = _percent(
        "Effort that moves from closed months to open ones (%)", 0, 100, _USUAL_SHARE
    )
    survival = _percent("Undersized fish that are really spared (%)", 0, 100, _USUAL_SHARE)
    name = forms.CharField(label="Name, to save it", max_length=80, required=False)

    def __init__(self, data: QueryDict | None, summary: Mapping[str, Any]) -> None:
        super().__init__(data)
        self._gears: Sequence[str] = summary["gears"]
        self._stocks: Sequence[str] = summary["stocks"]
        for gear in self._gears:
            self.fields[_key("effort", gear)] = _percent("Effort, change in %", -100, 200)
            self.fields[_key("mesh", gear)] = _percent("Mesh, change in %", -50, 100)
            self.fields[_key("closed", gear)] = forms.TypedMultipleChoiceField(
                label="Closed months",
                choices=_MONTHS,
                coerce=int,
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )
        for stock in self._stocks:
            self.fields[_key("size", stock)] = forms.FloatField(
                label=stock, min_value=0, max_value=1000, required=False
            )
        for field in self.fields.values():
            field.label_suffix = ""

    def clean(self) -> None:
        if any(self.data[key] for key in self.data if "-" in key and key not in self.fields):
            raise forms.ValidationError(
                "This measure names a gear or a stock that the latest report does not have. Check "
                "the fields, and try it again."
            )

    def gears(self) -> list[tuple[str, Any, Any, Any]]:
        return [
            (x, self[_key("effort", x)], self[_key("mesh", x)], self[_key("closed", x)])
            for x in self._gears
        ]

    def sizes(self) -> list[Any]:
        return [self[_key("size", stock)] for stock in self._stocks]

    def rules(self) -> Rules:
        """The keywords of each `Rule` that changes something."""
        given = self.cleaned_data
        rules: Rules = []
        for gear in self._gears:
            rule: dict[str, Any] = {
                part: (100 + change) / 100
                for part in ("effort", "mesh")
                if (change := given[_key(part, gear)])
            }
            if months := sorted(set(given[_key("closed", gear)])):
                rule |= {"closed_months": months, "displaced": self._share("displaced")}
            if rule:
                rules.append({"gear": gear, **rule})
        for stock in self._stocks:
            if length := given[_key("size", stock)]:
                survival = self._share("survival")
                rules.append({"species": stock, "minimum_length": length, "survival": survival})
        return rules

    def _share(self, name: str) -> float:
        given = self.cleaned_data[name]
        return float(_USUAL_SHARE if given is None else given) / 100


def as_query(rules: Rules) -> str:
    """What fills the form in with these rules."""
    query = QueryDict(mutable=True)
    shares = {"displaced": _USUAL_SHARE, "survival": _USUAL_SHARE}
    for rule in rules:
        for part in ("effort", "mesh"):
            if part in rule:
                query[_key(part, rule["gear"])] = str(round(100 * rule[part]) - 100)
        for month in rule.get("closed_months", ()):
            query.appendlist(_key("closed", rule["gear"]), str(month))
        if "species" in rule:
            query[_key("size", rule["species"])] = f"{rule['minimum_length']:g}"
        shares |= {name: round(100 * rule[name]) for name in shares if name in rule}
    query.update({name: str(share) for name, share in shares.items()})
    return query.urlencode()
