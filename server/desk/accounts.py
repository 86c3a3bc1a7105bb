"""Pages for accounts and their roles."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from server.access.accounts import reset_password, save_account
from server.access.roles import Ability, Role, roles_of
from server.frame.models import Zone
from server.site.forms import PlainForm, ReasonField, TicksField, posted
from server.site.saving import shows_secret
from server.site.views import page, show, user_of

ROLE_LABELS = {
    Role.SUPERVISOR: "Supervisor: runs and reviews the fieldwork of their own zones",
    Role.STATISTICIAN: "Statistician: keeps the frame and code lists, releases figures",
    Role.SCIENTIST: "Scientist: defines stocks, signs reports off",
    Role.VIEWER: "Viewer: reads estimates and reports",
    Role.ADMINISTRATOR: "Administrator: all of the above, and accounts",
}


class AccountForm(PlainForm):
    username = forms.CharField(max_length=150, validators=[UnicodeUsernameValidator()])
    email = forms.EmailField(
        label="E-mail address",
        max_length=254,
        required=False,
        help_text="For a forgotten password.",
    )
    roles = forms.TypedMultipleChoiceField(
        choices=list(ROLE_LABELS.items()), coerce=Role, widget=forms.CheckboxSelectMultiple
    )
    zones = TicksField(Zone.objects.all(), label="A supervisor's zones", required=False)
    is_active = forms.BooleanField(label="May sign in", required=False)
    reason = ReasonField("Reason for the change")

    def __init__(self, request: HttpRequest, account: User) -> None:
        super().__init__(posted(request))
        self.account = account
        if account.pk:
            roles = {*roles_of(account), *account.groups.values_list("name", flat=True)}
            zones = account.supervised_zones.all()
            self.initial = vars(account) | {"roles": list(roles), "zones": zones}
        else:
            del self.fields["is_active"], self.fields["reason"]

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        others = User.objects.exclude(pk=self.account.pk)
        if others.filter(username__iexact=given.get("username")).exists():
            self.add_error("username", "Another account has this name.")
        if Role.SUPERVISOR in given.get("roles", ()) and not given.get("zones"):
            self.add_error("zones", "A supervisor needs at least one zone.")
        return given


@page(Ability.ADMINISTER)
def accounts(request: HttpRequest) -> HttpResponse:
    everyone = User.objects.order_by("username").prefetch_related("groups", "supervised_zones")
    context = {"page": Paginator(everyone, 100).get_page(request.GET.get("page"))}
    return show(request, "desk/accounts.html", "Accounts", context)


@page(Ability.ADMINISTER)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    account = User() if pk is None else get_object_or_404(User, pk=pk)
    form = AccountForm(request, account)
    if not form.is_valid():
        title = "Add an account" if pk is None else f"Change {account}"
        return show(request, "site/form.html", title, {"form": form, "button": "Save"})
    given = form.cleaned_data
    account.username, account.is_active = given["username"], given.get("is_active", True)
    account.email = given["email"]
    with transaction.atomic():
        reason = given.get("reason", "Added")
        save_account(account, given["roles"], given["zones"], user_of(request), reason)
        if pk is None:
            return _show_new_password(request, account)
    messages.success(request, f"Saved {account}.")
    return redirect("desk:accounts")


@page(Ability.ADMINISTER)
@require_POST
def new_password(request: HttpRequest, pk: int) -> HttpResponse:
    return _show_new_password(request, get_object_or_404(User, pk=pk))


def _show_new_password(request: HttpRequest, account: User) -> HttpResponse:
    context = {"password": reset_password(account, user_of(request))}
    shown = show(request, "desk/password.html", f"Password for {account}", context)
    return shows_secret(shown, "desk:accounts")
