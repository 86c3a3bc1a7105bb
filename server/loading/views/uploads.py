"""Loading a file from the browser: first a preview that changes nothing, then the load."""

from dataclasses import replace
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from assessment.errors import InputError
from assessment.readers import FileError, Problem
from field_app.rules.protocol import content_hash
from server.access.roles import Ability, can
from server.common.errors import Refused
from server.loading.kinds import KINDS, Kind
from server.loading.request import Outcome, Request
from server.loading.services import FLAG_NEEDS, load
from server.loading.views import held_files
from server.loading.views.column_picker import ColumnPicker, pointing_to_the_picker
from server.loading.views.recalled_units import with_recalled, without_recalled
from server.site.controls import LABELS, in_page_words
from server.site.forms import MonthField, PlainForm, posted
from server.site.read_options import ReadOptionsForm
from server.site.views import page, show, user_of

_NOT_AS_PREVIEWED = (
    "Nothing is loaded yet. Your choices, or the stored records, have changed since the preview. "
    "Check this new preview, then load the file."
)


class FlagsForm(PlainForm):
    approve = forms.BooleanField(required=False, label=LABELS["approve"])
    add_missing = forms.BooleanField(required=False, label=LABELS["add-missing"])
    replace = forms.BooleanField(required=False, label=LABELS["replace"])
    replace_corrections = forms.BooleanField(required=False, label=LABELS["replace-corrections"])
    from_month = MonthField(
        required=False, label=LABELS["from-month"], help_text="This month, if left empty."
    )
    species = forms.CharField(required=False, max_length=60, label=LABELS["species"])
    area = forms.CharField(required=False, max_length=200, label=LABELS["area"])
    year = forms.IntegerField(required=False, label=LABELS["year"])
    dash_is_nil = forms.BooleanField(required=False, label=LABELS["dash-is-nil"])
    absent_is_nil = forms.BooleanField(required=False, label=LABELS["absent-is-nil"])

    def __init__(self, request: HttpRequest, kind: Kind) -> None:
        super().__init__(posted(request))
        self.fields = {
            name: field
            for name, field in self.fields.items()
            if name in kind.flags
            and (name not in FLAG_NEEDS or can(request.user, FLAG_NEEDS[name][0]))
        }


@page(Ability.ORGANISE)
def upload(request: HttpRequest, kind: str | None = None) -> HttpResponse:
    allowed = [name for name, each in KINDS.items() if can(request.user, each.ability)]
    if kind is None:
        return redirect("loading:upload", allowed[0])
    flags = FlagsForm(request, _kind(kind))
    if kind not in allowed:
        raise PermissionDenied
    typed = without_recalled(request.POST) if "file" in request.FILES else posted(request)
    reading = ReadOptionsForm(typed)
    context: dict[str, Any] = {"kinds": allowed, "kind": kind, "about": KINDS[kind]}
    context |= {"flags": flags, "reading": reading, "ticket": request.POST.get("ticket", "")}
    if flags.is_valid() and reading.is_valid():
        try:
            outcome = _preview_or_load(request, kind, context)
        except FileError as error:
            context["faults"] = _pointing_to_the_picker(error)
        except (Refused, InputError) as error:
            messages.error(request, in_page_words(str(error)))
        else:
            if outcome.is_saved:
                done = outcome.done or "nothing new"
                messages.success(request, f"Loaded {context['file'].name}: {done}.")
                return redirect("loading:upload", kind)
            context |= {"outcome": outcome, "notes": map(pointing_to_the_picker, outcome.notes)}
    context["recalled"] = context["reading"].data.getlist("recalled") if typed else []
    return show(request, "loading/upload.html", f"Upload {kind}", context)


def _preview_or_load(request: HttpRequest, kind: str, context: dict[str, Any]) -> Outcome:
    """What the page is to show goes into `context`, even if the file turns out to have faults."""
    # A newly chosen file always gets its preview first.
    is_new = "file" in request.FILES
    is_preview = is_new or "load" not in request.POST
    if is_new:
        context["ticket"] = held_files.hold(request, request.FILES["file"])
    ticket, flags, reading = context["ticket"], context["flags"], context["reading"]
    context["file"] = source = held_files.fetch(request, ticket)
    # The picks on the page are of the file that it showed, not of a new one.
    picker = ColumnPicker(kind, source, reading.options(), None if is_new else request.POST)
    context["picker"] = picker
    if is_new:
        reading = context["reading"] = ReadOptionsForm(
            with_recalled(reading.data, picker.remembered)
        )
        reading.full_clean()
    options = replace(
        reading.options(), columns=picker.chosen, on_account=partial(context.__setitem__, "account")
    )
    choices = content_hash([kind, repr(reading.cleaned_data | flags.cleaned_data), picker.chosen])
    outcome = load(
        Request(
            kind=kind,
            source=source,
            options=options,
            user=user_of(request),
            dry_run=is_preview,
            previewed=held_files.previewed(request, ticket, choices),
            **flags.cleaned_data,
        )
    )
    if not outcome.is_saved:
        held_files.note_preview(request, ticket, choices, outcome.digest)
        if not is_preview:
            messages.warning(request, _NOT_AS_PREVIEWED)
    return outcome


def _pointing_to_the_picker(error: FileError) -> FileError:
    problems = [
        Problem(each.row, each.column, pointing_to_the_picker(each.message))
        for each in error.problems
    ]
    return FileError(error.file, problems, error.total)


@page(Ability.ORGANISE)
def template(request: HttpRequest, kind: str) -> HttpResponse:
    content = _kind(kind).template
    headers = {"Content-Disposition": f'attachment; filename="{kind}.csv"'}
    return HttpResponse(content, content_type="text/csv; charset=utf-8", headers=headers)


def _kind(name: str) -> Kind:
    if name not in KINDS:
        raise Http404
    return KINDS[name]
