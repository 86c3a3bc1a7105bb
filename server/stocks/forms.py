import re
from typing import Any

from django import forms

from server.common.months import this_month
from server.frame.lookup import present_names
from server.frame.models import Gear, Species
from server.site.forms import PlainForm, ReasonField, TicksField
from server.stocks.life_history import selection_changes
from server.stocks.models import Stock
from server.stocks.wording import changes_in_words

# A heading, a line of help, and the fields. A group that ends in a source needs it once filled in.
GROUPS = [
    ("The stock", "", ["name", "species", "measure", "months"]),
    ("", "", ["zones"]),
    ("Growth", "", ["growth", "linf", "k", "growth_source"]),
    (
        "Natural mortality",
        "Without M: Pauly's formula if there is a temperature, else the species list's M, else "
        "Then's formula. A known M narrows the answer more than anything else here.",
        ["natural_mortality", "temperature", "mortality_source"],
    ),
    (
        "Maturity",
        "If empty, it comes from the fish staged in the survey, else from the species list.",
        ["maturity_length", "maturity_source"],
    ),
    (
        "Weight in grams = a × (length in cm)^b",
        "If empty, they come from the fish weighed in the survey, else from the species list.",
        ["weight_a", "weight_b", "weight_source"],
    ),
    (
        "The integrated model",
        "Leave these empty unless they are known. Steepness is then taken as uncertain, and the "
        "stock's size at the start is judged from the early catches.",
        ["steepness", "start_depletion", "model_source"],
    ),
    ("", "", ["selection_change"]),
    ("", "", ["ignores_published"]),
    (
        "The two verdicts",
        "The stock is healthy if its depletion is at the upper limit or above, and overfished "
        "below the lower. The same limits on SPR part light fishing, full fishing and overfishing.",
        ["healthy_spr", "overfished_spr", "seed"],
    ),
    ("", "", ["active"]),
]


class SpeciesField(forms.CharField):
    """Typed, not picked: a national list has 13,000 species."""

    def clean(self, value: Any) -> Species:
        text = super().clean(value)
        present = present_names(Species)
        text = {old.casefold(): new for old, new in present.items()}.get(text.casefold(), text)
        listed = Species.objects.exclude(code__in=present)
        for name in ("code", "scientific_name", "name"):
            found = list(listed.filter(**{f"{name}__iexact": text})[:2])
            if len(found) == 1:
                return found[0]
        raise forms.ValidationError(
            "No single species has this code or name. Look it up in Species."
        )


class SelectionChangeField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return changes_in_words(value) if isinstance(value, dict) else value

    def clean(self, value: Any) -> dict[str, list[int]]:
        codes = {code.casefold(): code for code in Gear.objects.values_list("code", flat=True)}
        changes: dict[str, set[int]] = {}
        for part in filter(str.strip, re.split("[,;]", super().clean(value))):
            found = re.fullmatch(r"\s*(.+?)\s*=\s*([12]\d{3})\s*", part)
            if not found:
                raise forms.ValidationError("Write each change as a gear's code, = and a year.")
            gear, year = found[1], int(found[2])
            if gear.casefold() not in codes:
                raise forms.ValidationError(f"No gear has the code {gear}. Look it up in Gears.")
            if year > this_month().year:
                raise forms.ValidationError(f"The year {year} is in the future.")
            changes.setdefault(codes[gear.casefold()], set()).add(year)
        return {gear: sorted(years) for gear, years in changes.items()}


class StockForm(forms.ModelForm):
    species = SpeciesField(help_text="Its code, name or scientific name.")
    selection_change = SelectionChangeField(
        label="Changes of selectivity",
        required=False,
        help_text="Each gear's code and the first year of a new mesh, as in OTB=2015, GND=2020.",
    )
    reason = ReasonField("Reason for the change")

    class Meta:
        model = Stock
        fields = [name for _, _, names in GROUPS for name in names]
        field_classes = {"zones": TicksField}

    def __init__(self, data: Any, stock: Stock) -> None:
        super().__init__(data, instance=stock, label_suffix="")
        self.fields["weight_a"].label, self.fields["weight_b"].label = "a", "b"
        if stock.pk:
            self.initial["species"] = stock.species.code
            self.initial["selection_change"] = selection_changes(stock)
        else:
            del self.fields["reason"]

    def groups(self) -> list[tuple[str, str, list[forms.BoundField]]]:
        return [(title, help, [self[name] for name in names]) for title, help, names in GROUPS]

    def clean(self) -> dict[str, Any]:
        super().clean()
        given = self.cleaned_data
        for _, _, (*names, last) in GROUPS:
            has_value = any(isinstance(given.get(name), float) for name in names)
            if last.endswith("_source") and has_value and not given.get(last):
                self.add_error(last, "Say where these values come from.")
        for first, second in (("linf", "k"), ("weight_a", "weight_b")):
            if (given.get(first) is None) != (given.get(second) is None):
                self.add_error(second, "Give both values, or neither.")
        if given.get("linf") and given.get("growth") != Stock.Growth.KNOWN:
            self.add_error("growth", "To use your L∞ and K, choose to take them. Else clear them.")
        stock = self.instance
        has_tables = stock.catch_at_age or stock.catch_history
        if has_tables and given.get("species", stock.species) != stock.species:
            self.add_error("species", "Remove the attached tables first. They are of its species.")
        return given


class CatchAtAgeForm(PlainForm):
    intro = (
        "Numbers caught, with ages down the first column (7+ for a plus group) and years across."
    )
    file = forms.FileField()
    terminal_f = forms.FloatField(label="F in the last year", min_value=0.001, max_value=20)
    m = forms.FloatField(
        label="M (the assessment's, if left empty)", min_value=0.001, max_value=20, required=False
    )


class CatchHistoryForm(PlainForm):
    intro = "The columns year, catch (in tonnes) and effort, for the years before the survey."
    file = forms.FileField()
    effort_unit = forms.ChoiceField(
        label="The effort is in",
        choices=[
            ("other", "A unit of its own: use this table alone"),
            ("trips", "Trips: add the survey's whole years"),
            ("hours", "Hours fished: add the survey's whole years"),
        ],
    )


class SignOffForm(PlainForm):
    comment = ReasonField("Comment (optional)", required=False)
