"""Android's own dialogs for saving and opening a file. They need no permission.

The app's folders are closed to other apps, and erased with it. Not yet run on a device.
"""

import os
import shutil
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from kivy.clock import Clock

from field_app.errors import FieldError
from field_app.language import _
from field_app.storage.database import storage_errors

_REQUEST = 0xCB
_RESULT_OK = -1
# From Android 10, "w" leaves the end of a longer file in place. Some drives refuse the other two.
_WRITE = ("wt", "rwt", "w")
Tap = Callable[[Callable[[], object]], None]


class AndroidFiles:
    def __init__(self, folder: Path, tap: Tap) -> None:
        from android import activity, mActivity
        from jnius import autoclass

        self._folder = folder
        self._tap = tap
        self._activity = mActivity
        self._intent = autoclass("android.content.Intent")
        self._then: Callable[[Any], object] | None = None
        activity.bind(on_activity_result=self._on_result)

    def save(self, path: Path, then: Callable[[bool], object]) -> None:
        """Let the user choose where `path` goes. `then` hears whether they did."""
        from jnius import autoclass, cast

        intent = self._intent(self._intent.ACTION_CREATE_DOCUMENT)
        intent.setType("application/octet-stream")  # With any other, Android may add a suffix.
        title = autoclass("java.lang.String")(path.name)
        intent.putExtra(self._intent.EXTRA_TITLE, cast("java.lang.CharSequence", title))
        self._ask(intent, partial(self._write, path, then))

    def pick(self, then: Callable[[Path], object]) -> None:
        intent = self._intent(self._intent.ACTION_OPEN_DOCUMENT)
        intent.setType("*/*")
        self._ask(intent, partial(self._read, then))

    def _ask(self, intent: Any, then: Callable[[Any], object]) -> None:
        self._then = then
        intent.addCategory(self._intent.CATEGORY_OPENABLE)
        self._activity.startActivityForResult(intent, _REQUEST)

    def _on_result(self, request: int, result: int, intent: Any) -> None:
        """Called on Android's thread, which must not touch the database or the screen."""
        if request != _REQUEST or self._then is None:
            return
        address = intent.getData() if result == _RESULT_OK and intent else None
        action = partial(self._then, address)
        self._then = None
        Clock.schedule_once(lambda _delay: self._tap(action))

    def _write(self, path: Path, then: Callable[[bool], object], address: Any) -> None:
        try:
            if address:
                with storage_errors(), os.fdopen(self._descriptor(address, _WRITE), "wb") as target:
                    target.write(path.read_bytes())
                    target.flush()
                    with suppress(OSError):  # A cloud drive may give a pipe.
                        target.truncate()
                    with suppress(OSError):
                        os.fsync(target.fileno())
        finally:
            path.unlink(missing_ok=True)
        then(bool(address))

    def _read(self, then: Callable[[Path], object], address: Any) -> None:
        if not address:
            return
        path = self._folder / "chosen file"  # It stays, since a question may come before its use.
        with storage_errors(), os.fdopen(self._descriptor(address, ("r",)), "rb") as source:
            self._folder.mkdir(parents=True, exist_ok=True)
            with path.open("wb") as copy:
                shutil.copyfileobj(source, copy)
        then(path)

    def _descriptor(self, address: Any, modes: tuple[str, ...]) -> int:
        from jnius import JavaException

        resolver = self._activity.getContentResolver()
        for mode in modes:
            with suppress(JavaException):
                if opened := resolver.openFileDescriptor(address, mode):
                    return opened.detachFd()
        raise FieldError(_("That place can't be used. Choose another."))


def android_id() -> str:
    """The same through updates of the app, and different on every device."""
    from android import mActivity
    from jnius import autoclass

    secure = autoclass("android.provider.Settings$Secure")
    return secure.getString(mActivity.getContentResolver(), secure.ANDROID_ID) or ""
