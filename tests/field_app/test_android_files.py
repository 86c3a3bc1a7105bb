"""The save and open dialogs against a stand-in for Android. It shows our side, not Android's."""

import os
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

from field_app.storage.device import bind_to_device
from tests.field_app.steps import taps

from field_app.ui.android_files import AndroidFiles  # isort: skip


@pytest.fixture
def answer(open_app, monkeypatch):
    """The app, and a function that answers its dialog with a file, or with None to cancel."""
    android = MagicMock()

    def open_descriptor(path, mode):
        """As from Android 10: only "t" truncates. A name says which modes its drive refuses."""
        if mode in path.name.split():
            raise KeyError(mode)
        flags = os.O_WRONLY | os.O_CREAT if "w" in mode else os.O_RDONLY
        return SimpleNamespace(detachFd=lambda: os.open(path, flags | os.O_TRUNC * ("t" in mode)))

    android.mActivity.getContentResolver().openFileDescriptor = open_descriptor
    monkeypatch.setitem(sys.modules, "android", android)
    monkeypatch.setitem(sys.modules, "jnius", MagicMock(JavaException=KeyError))
    driver = open_app()
    app = driver.app
    app.system_files = AndroidFiles(app.session.home, app.tap)

    def give(path):
        request = android.mActivity.startActivityForResult.call_args.args[1]
        listener = android.activity.bind.call_args.kwargs["on_activity_result"]
        listener(request, -1 if path else 0, path and SimpleNamespace(getData=lambda: path))
        driver.settle()

    return driver, give


def test_a_backup_goes_where_the_user_chose_and_comes_back_from_there(
    store, uuid, answer, tmp_path, open_app
):
    (driver, give), chosen = answer, tmp_path / "on a card"
    taps(driver, "Sync", "Back up everything")
    give(None)
    assert "No file was saved." in driver.words()
    taps(driver, "OK", "Back up everything")
    give(chosen)
    assert "Days in the backup: 1. The file is saved." in driver.words()
    store.discard(uuid)
    taps(driver, "OK", "Restore a backup")
    give(chosen)
    assert "Days restored: 1." in driver.words()
    assert list((tmp_path / "exports").iterdir()) == []
    assert "was closed" not in open_app().words()


@pytest.mark.parametrize("name", ["any drive", "refuses wt", "refuses wt rwt"])
def test_a_backup_over_a_longer_file_leaves_nothing_of_it(store, uuid, answer, tmp_path, name):
    (driver, give), chosen = answer, tmp_path / name
    chosen.write_bytes(b"old end " * 200_000)
    taps(driver, "Sync", "Back up everything")
    give(chosen)
    assert chosen.read_bytes().startswith(b"SQLite") and b"old end" not in chosen.read_bytes()


def test_a_kill_behind_the_save_dialog_is_told_at_the_next_start(store, uuid, answer, open_app):
    taps(answer[0], "Sync", "Back up everything")
    driver = open_app()
    assert "The app was closed before catchbook-" in driver.words()
    driver.tap("OK")
    assert "was closed" not in open_app().words()


def test_files_copied_to_another_device_keep_the_days_and_lose_the_token(store, uuid, open_app):
    store.database.save_settings(token="key", tablet="one")
    for _start in range(2):
        bind_to_device(store.database, "first device")
    assert store.database.setting("token") == "key"
    bind_to_device(store.database, "second device")
    driver = open_app()
    assert "copied from another device" in driver.words()
    driver.tap("OK")
    assert (driver.app.session.is_enrolled, "In progress" in driver.words()) == (False, True)
