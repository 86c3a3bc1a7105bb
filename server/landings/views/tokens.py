"""Issuing and revoking the read API's tokens."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from server.access.roles import Ability
from server.frame.models import Zone
from server.landings.models import ApiToken
from server.landings.tokens import issue_token, revoke_token
from server.site.forms import TicksField, posted
from server.site.saving import shows_secret
from server.site.views import page, show, user_of


class TokenForm(forms.Form):
    name = forms.CharField(label="Who or what it is for", max_length=200)
    sees_provisional = forms.BooleanField(label="May also read provisional figures", required=False)
    sees_records = forms.BooleanField(label="May also read the field records", required=False)
    zones = TicksField(Zone.objects.all(), required=False)


@page(Ability.RELEASE)
def tokens(request: HttpRequest) -> HttpResponse:
    form = TokenForm(posted(request), label_suffix="")
    issued = None
    if form.is_valid():
        # Shown in this answer, and not through a message, which would be kept in a cookie.
        issued = issue_token(user=user_of(request), **form.cleaned_data)
        form = TokenForm(label_suffix="")
    rows = ApiToken.objects.select_related("issued_by").prefetch_related("zones")
    revokers = ApiToken.history.filter(revoked_at__isnull=False)
    revoked_by = dict(revokers.values_list("id", "history_user__username"))
    context = {
        "form": form,
        "issued": issued,
        "tokens": [(token, revoked_by.get(token.pk)) for token in rows],
    }
    shown = show(request, "landings/tokens.html", "API tokens", context)
    return shows_secret(shown, "landings:tokens") if issued else shown


@page(Ability.RELEASE)
@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(ApiToken, pk=pk)
    revoke_token(token, user_of(request))
    messages.success(request, f"The token for {token} no longer works.")
    return redirect("landings:tokens")
