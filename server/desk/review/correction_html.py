"""A draft's rows as HTML inputs. A harbour's day has thousands, too many for widget templates."""

from collections.abc import Sequence

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from field_app.rules.protocol import EVERY_PERIOD, MEASURES
from server.desk.review.correction_body import NUMBERS
from server.desk.review.correction_rows import INPUTS, Row
from server.fieldwork.bodies import PROCESSED_FIELDS
from server.fieldwork.models import CentreDay

CHOICES = {
    "kind": CentreDay.Kind.values,
    "outcome": CentreDay.Outcome.values,
    "period": ["", *EVERY_PERIOD],
    "as_total": ["", "yes"],
    "measure": list(MEASURES),
    "sex": ["", "female", "male", "unknown"],
}
SUGGESTED = ("centre", "gear", "species")


class Inputs:
    """What a template needs of one row."""

    def __init__(self, row: Row, beside: Sequence[Row] = ()) -> None:
        self.row = row
        self.lists = {
            name: [Inputs(each, rows) for each in rows] for name, rows in row.lists.items()
        }
        # Few boats land processed fish, and the others are spared these columns.
        is_needed = row.kind == "catches" and any(
            each.text[name] for each in beside for name in PROCESSED_FIELDS
        )
        self._hidden = () if is_needed else PROCESSED_FIELDS

    def fields(self) -> list[tuple[str, SafeString]]:
        labels = {
            name: text for name, text in INPUTS[self.row.kind].items() if name not in self._hidden
        }
        focus = next((name for name in labels if name in self.row.errors), next(iter(labels)))
        return [
            (label, self._input(name, label, self.row.has_focus and name == focus))
            for name, label in labels.items()
        ]

    def badges(self) -> SafeString:
        """What a part holds that needs a look, for when it is folded away."""
        rows = list(self.row.walk())
        found = [("cb-bad", "to mend")] * any(row.errors for row in rows)
        found += [("cb-warn", "flagged")] * any(row.flags for row in rows)
        return format_html_join(" ", '<span class="cb-badge {}">{}</span>', found)

    def errors(self) -> list[str]:
        labels = INPUTS[self.row.kind]
        return [
            f"{labels[name]}: {text}" if name else text for name, text in self.row.errors.items()
        ]

    def _input(self, name: str, label: str, has_focus: bool) -> SafeString:
        text = self.row.text[name]
        attributes = {"name": f"{self.row.path}.{name}", "aria-label": label}
        if name in self.row.errors:
            attributes["aria-invalid"] = "true"
        if has_focus:
            attributes["autofocus"] = ""
        if name in CHOICES:
            options = [("selected" if each == text else "", each) for each in CHOICES[name]]
            return format_html(
                "<select {}>{}</select>",
                _joined(attributes),
                format_html_join("", "<option {}>{}</option>", options),
            )
        if name == "reason":
            # It may run over several lines, which an input would join.
            return format_html("<textarea rows=1 {}>{}</textarea>", _joined(attributes), text)
        attributes["value"] = text
        if name == "counted_at":  # It is evidence of the visit.
            attributes |= {"readonly": "", "tabindex": "-1"}
        elif name in SUGGESTED:
            attributes["list"] = f"known-{name}"
        elif name in NUMBERS:
            attributes["inputmode"] = "decimal"
        elif name == "date":
            # A browser's date picker may put the month first.
            attributes["placeholder"] = "2024-01-15"
        return format_html("<input {}>", _joined(attributes))


def _joined(attributes: dict[str, str]) -> SafeString:
    return format_html_join(" ", '{}="{}"', attributes.items())
