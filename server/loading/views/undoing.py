"""The list of uploads, and undoing one."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from server.access.roles import Ability
from server.common.errors import Unconfirmed
from server.loading import uploads
from server.loading.undo_rows import TABLES
from server.site.forms import ReasonOnlyForm, posted
from server.site.views import page, show, user_of

_OF_DAYS = "The centre-days that it added are excluded, and those that it changed are put back."
_OF_ROWS = "What it added is removed, or retired if in use. What it changed is put back."


@page(Ability.ORGANISE)
def earlier(request: HttpRequest) -> HttpResponse:
    rows = uploads.uploads_for(request.user).select_related("made_by", "undone_by").defer("rows")
    context = {"page": Paginator(rows, 50).get_page(request.GET.get("page"))}
    return show(request, "loading/earlier.html", "Earlier uploads", context)


@page(Ability.ORGANISE)
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(uploads.uploads_for(request.user), pk=pk)
    form = ReasonOnlyForm(posted(request))
    question = None
    if form.is_valid():
        try:
            notes = uploads.undo(
                upload, user_of(request), form.cleaned_data["reason"], request.POST.get("seen", "")
            )
        except Unconfirmed as unconfirmed:
            question = unconfirmed
        else:
            done = f"{upload} is undone. The estimates will follow in a moment."
            messages.success(request, " ".join([done, *notes]))
            return redirect("loading:earlier")
    effect = _OF_ROWS if upload.kind in TABLES else _OF_DAYS
    intro = f"{upload.summary} {effect} Released figures stay as they are."
    context = {
        "form": form,
        "intro": intro,
        "question": question,
        "seen": question and question.token,
    }
    return show(request, "loading/undo.html", f"Undo {upload}", context)
