"""Form fields that several pages need."""

from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, QueryDict

from server.common.errors import Refused
from server.common.months import parse_month, show_month


def posted(request: HttpRequest) -> QueryDict | None:
    """What a form is bound to, even if every field was left empty."""
    return request.POST if request.method == "POST" else None


class MonthField(forms.CharField):
    widget = forms.TextInput(attrs={"type": "month", "placeholder": "2024-01"})

    def prepare_value(self, value: Any) -> Any:
        return show_month(value) if isinstance(value, date) else value

    def clean(self, value: Any) -> date | None:
        text = super().clean(value)
        try:
            return parse_month(text) if text else None
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from refusal


class DayField(forms.DateField):
    widget = forms.DateInput(attrs={"type": "date"})


class TicksField(forms.ModelMultipleChoiceField):
    """Rows to tick. An id too large for SQLite is a wrong choice like any other."""

    widget = forms.CheckboxSelectMultiple

    def clean(self, value: Any) -> Any:
        try:
            return super().clean(value)
        except OverflowError:
            raise forms.ValidationError("Choose from the list.") from None


class ReasonField(forms.CharField):
    def __init__(self, label: str = "Reason", **options: Any) -> None:
        super().__init__(label=label, max_length=200, **options)
        self.widget.attrs["size"] = 36


class PlainForm(forms.Form):
    """A form whose labels have no colon, as in the rest of the admin."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs["label_suffix"] = ""
        super().__init__(*args, **kwargs)

    def offer(self, name: str, choices: Any) -> None:
        """Set what a choice field offers: rows for a model's field, else (value, label) pairs."""
        field = self.fields[name]
        setattr(field, "queryset" if hasattr(field, "queryset") else "choices", choices)


class ReasonOnlyForm(PlainForm):
    reason = ReasonField()
