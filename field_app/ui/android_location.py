"""Android's own location service. Not yet run on a device.

It is polled, so no Python code runs on Android's threads. Each request is for one fix, so the
receiver does not stay on if the app is killed.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from field_app.rules.positions import Fix

_PERMISSIONS = (
    "android.permission.ACCESS_FINE_LOCATION",
    "android.permission.ACCESS_COARSE_LOCATION",
)
_PROVIDERS = ("gps", "network")
_FLAG_MUTABLE = 0x02000000
# An older fix may be of the road to the beach.
_FRESH_S = 60


class AndroidLocation:
    def __init__(self) -> None:
        self._has_asked = False

    def fix(self) -> Fix | None:
        """The best fresh fix, or else None, and Android is asked for one."""
        from android.permissions import check_permission, request_permissions

        fixes = []
        with _faults_logged():
            if not any(map(check_permission, _PERMISSIONS)):
                if not self._has_asked:
                    self._has_asked = True
                    request_permissions(list(_PERMISSIONS))
                return None
            for provider in _PROVIDERS:
                with _faults_logged():  # One that is absent or not allowed leaves the other.
                    fixes.append(_fix_from(provider))
        return min(filter(None, fixes), key=Fix.error_m, default=None)

    def stop(self) -> None:
        with _faults_logged():
            _manager().removeUpdates(_receiver())


def _fix_from(provider: str) -> Fix | None:
    from jnius import autoclass

    manager = _manager()
    if not manager.isProviderEnabled(provider):
        return None
    place = manager.getLastKnownLocation(provider)
    if place is not None and not place.isFromMockProvider():
        now = autoclass("android.os.SystemClock").elapsedRealtimeNanos()
        if now - place.getElapsedRealtimeNanos() < _FRESH_S * 1e9:
            accuracy = place.getAccuracy() if place.hasAccuracy() else None
            return Fix(place.getLatitude(), place.getLongitude(), accuracy)
    manager.requestSingleUpdate(provider, _receiver())
    return None


def _manager() -> Any:
    from android import mActivity
    from jnius import cast

    return cast("android.location.LocationManager", mActivity.getSystemService("location"))


def _receiver() -> Any:
    """A broadcast that nobody hears. Android keeps the fix as its last known one all the same."""
    from android import mActivity
    from jnius import autoclass

    intent = autoclass("android.content.Intent")("org.catchbook.field.FIX")
    intent.setPackage(mActivity.getPackageName())
    return autoclass("android.app.PendingIntent").getBroadcast(mActivity, 0, intent, _FLAG_MUTABLE)


@contextmanager
def _faults_logged() -> Iterator[None]:
    """Whatever goes wrong in Android, the work goes on without a position."""
    try:
        yield
    except Exception:
        logging.getLogger(__name__).exception("Android gave no position")
