import logging
from typing import Any

from django.core.exceptions import ValidationError
from unfold.forms import AuthenticationForm

from server.access.rate_limit import TOO_MANY, Limit, client_address

logger = logging.getLogger(__name__)


class SignInForm(AuthenticationForm):
    def clean(self) -> dict[str, Any]:
        address = client_address(self.request)
        name = self.cleaned_data.get("username", "")
        # Counted by address as well as by name, so that a stranger can't lock an account.
        limits = Limit(f"sign in {address} {name}", 5), Limit(f"sign in {address}", 30)
        if any(limit.is_reached() for limit in limits):
            raise ValidationError(TOO_MANY)
        try:
            return super().clean()
        except ValidationError:
            logger.warning("Failed sign-in as %r from %s", name, address)
            for limit in limits:
                limit.record_failure(name)
            raise
