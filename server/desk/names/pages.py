"""The pages that add, rename and merge. Each shows its effects before it saves."""

from functools import partial

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from server.access.roles import Ability
from server.common.errors import Refused
from server.desk.names.former import Author
from server.desk.names.forms import FORMS
from server.frame.models import ALWAYS
from server.frame.views.confirming import made
from server.site.forms import posted
from server.site.views import page, show, user_of


@page(Ability.EDIT_FRAME)
def names(request: HttpRequest, task: str = "rename-centre") -> HttpResponse:
    if task not in FORMS:
        raise Http404
    form = FORMS[task](posted(request))
    if form.is_valid():
        given = dict(form.cleaned_data)
        change = partial(form.change, Author(user_of(request), given.pop("reason")), **given)
        try:
            if question := made(request, change, form.watched_zones(), ALWAYS):
                return question
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, "The change is made.")
            return redirect("desk:name", task)
    context = {"form": form, "task": task, "tasks": {name: f.title for name, f in FORMS.items()}}
    return show(request, "desk/names.html", form.title, context)
