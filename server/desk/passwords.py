"""A forgotten password: a link by e-mail, where the server can send it."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views
from django.contrib.auth.forms import PasswordResetForm, SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import redirect
from django.urls import reverse_lazy

from server.access.accounts import log_change
from server.access.rate_limit import TOO_MANY, Limit, client_address

_REQUESTS = 5


class Forgotten(views.PasswordResetView):
    template_name = "desk/forgotten.html"

    def get_context_data(self, **given: Any) -> dict[str, Any]:
        return super().get_context_data(**given) | {"can_send": settings.CAN_SEND_MAIL}

    def form_valid(self, form: PasswordResetForm) -> HttpResponse:
        limit = Limit(f"forgotten {client_address(self.request)}", _REQUESTS)
        if limit.is_reached() or not settings.CAN_SEND_MAIL:
            form.add_error(None, TOO_MANY)
            return self.form_invalid(form)
        limit.record_failure()
        form.save(
            domain_override=_public_address(self.request),
            use_https=settings.BEHIND_TLS_PROXY,
            email_template_name="desk/forgotten.txt",
            subject_template_name="desk/forgotten_subject.txt",
        )
        messages.info(self.request, "If an account has that address, a link is on its way to it.")
        return redirect("admin:login")


def _public_address(request: HttpRequest) -> str:
    """From the settings and the server's own socket. A stranger could set the request's `Host`."""
    address = settings.CATCHBOOK_HOSTS[0]
    port = request.get_port()
    if split_domain_port(address)[1] or settings.BEHIND_TLS_PROXY or port == "80":
        return address
    return f"{address}:{port}"


class Reset(views.PasswordResetConfirmView):
    template_name = "desk/reset.html"
    success_url = reverse_lazy("admin:login")

    def form_valid(self, form: SetPasswordForm) -> HttpResponse:
        answer = super().form_valid(form)
        log_change(form.user, form.user, "New password set by an e-mailed link")
        messages.success(self.request, "Sign in with your new password.")
        return answer
