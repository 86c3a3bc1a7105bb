"""Loading a file from the browser: first a preview that changes nothing, then the load."""

from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from assessment.errors import InputError
from assessment.readers import FileError
from field_app.rules.protocol import content_hash
from server.access.roles import Ability, can
from server.common.errors import Refused
from server.loading.kinds import KINDS, Kind
from server.loading.request import Request
from server.loading.services import FLAG_NEEDS, load
from server.loading.views import held_files
from server.loading.views.column_picker import ColumnPicker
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
    reading = ReadOptionsForm(posted(request))
    if kind not in allowed:
        raise PermissionDenied
    context: dict[str, Any] = {"kinds": allowed, "kind": kind, "about": KINDS[kind]}
    context |= {"flags": flags, "reading": reading, "ticket": request.POST.get("ticket", "")}
    if flags.is_valid() and reading.is_valid():
        # A newly chosen file always gets its preview first.
        is_preview = "load" not in request.POST or "file" in request.FILES
        try:
            if "file" in request.FILES:
                context["ticket"] = held_files.hold(request, request.FILES["file"])
            context["file"] = source = held_files.fetch(request, context["ticket"])
            # The picks on the page are of the file that it showed, not of a new one.
            picks = None if "file" in request.FILES else request.POST
            options = reading.options()
            picker = ColumnPicker(user_of(request), kind, source, options, picks)
            context["picker"] = picker
            typed = reading.cleaned_data | flags.cleaned_data
            choices = content_hash([kind, picker.chosen, repr(typed)])
            context["outcome"] = outcome = load(
                Request(
                    kind=kind,
                    source=source,
                    options=replace(options, columns={**picker.chosen, **options.columns}),
                    user=user_of(request),
                    dry_run=is_preview,
                    previewed=held_files.previewed(request, context["ticket"], choices),
                    **flags.cleaned_data,
                )
            )
        except FileError as error:
            context["faults"] = error
        except (Refused, InputError) as error:
            messages.error(request, in_page_words(str(error)))
        else:
            if outcome.is_saved:
                picker.remember()
                done = outcome.done
                messages.success(request, f"Loaded {source.name}: {done or 'nothing new'}.")
                return redirect("loading:upload", kind)
            held_files.note_preview(request, context["ticket"], choices, outcome.digest)
            if not is_preview:
                messages.warning(request, _NOT_AS_PREVIEWED)
    return show(request, "loading/upload.html", f"Upload {kind}", context)


@page(Ability.ORGANISE)
def template(request: HttpRequest, kind: str) -> HttpResponse:
    content = _kind(kind).template
    headers = {"Content-Disposition": f'attachment; filename="{kind}.csv"'}
    return HttpResponse(content, content_type="text/csv; charset=utf-8", headers=headers)


def _kind(name: str) -> Kind:
    if name not in KINDS:
        raise Http404
    return KINDS[name]
