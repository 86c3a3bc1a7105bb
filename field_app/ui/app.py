"""The application: its window, the way from a tap to the disk to the screen, and auto-sync."""

import gc
import logging
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from kivy.app import App
from kivy.clock import Clock
from kivy.core.window import Window
from kivy.factory import Factory
from kivy.lang import Builder
from kivy.metrics import Metrics, dp
from kivy.utils import platform

from field_app.errors import FieldError
from field_app.language import _
from field_app.rules import clock
from field_app.scripts import digits_of
from field_app.storage.device import bind_to_device
from field_app.storage.session import Place, Session
from field_app.ui import theme
from field_app.ui.android_files import AndroidFiles, android_id
from field_app.ui.android_location import AndroidLocation
from field_app.ui.background import Background, Failure, Job, Request
from field_app.ui.copying import COPY_EVERY_S, Copying
from field_app.ui.double_taps import DoubleTaps
from field_app.ui.locating import Locator
from field_app.ui.navigator import Action, choice_tile
from field_app.ui.notices import waiting_notices
from field_app.ui.screens import SCREENS
from field_app.ui.screens.base import Page
from field_app.ui.text import LETTERING, shortened
from field_app.ui.widgets import Panel
from field_app.ui.words import day_name

SYNC_EVERY_S = 120
NARROW_DP, SHORT_DP = 520, 480
LARGE_TEXT, LARGEST_TEXT = 1.3, 1.5
_BACK_KEY = 27

for _layout in ("widgets.kv", "screens.kv", "entry.kv"):
    Builder.load_file(str(Path(__file__).with_name(_layout)))


class FieldApp(App):
    title = "Catchbook"
    name = "catchbook-field"
    icon = str(Path(__file__).with_name("icon.png"))
    use_kivy_settings = False

    def __init__(self, home: Path | None = None, *, practice: bool = False) -> None:
        super().__init__()
        self._home = home
        self._start_in_practice = practice
        self._screens: dict[str, Page] = {}
        self._place_shown: Place | None = None
        self.system_files: AndroidFiles | None = None
        self._timers: list[Any] = []
        self._after_saving: list[Action] = []
        self.double_taps = DoubleTaps()
        self._is_key_taken = False
        self.is_open = False

    def build(self) -> Any:
        Window.softinput_mode = "below_target"
        try:
            self.session = Session(self._home or self._default_home())
            if platform == "android":
                bind_to_device(self.session.real.database, android_id())
            if self._start_in_practice and not self.session.is_practising:
                self.session.practise(True)
        except FieldError as error:
            return Panel(text=str(error), tone="bad", align="center", radius=0)
        self.is_open = True
        self.background = Background(self.session.real.path, self.refresh)
        self.copying = Copying(self.session.real)
        if platform == "android":
            self.system_files = AndroidFiles(self.session.home, self.tap)
        receiver = AndroidLocation() if platform == "android" else None
        self.locator = Locator(self.session, receiver, self.ask, self.refresh, self.sync)
        self._set_lettering()
        self.shell = Factory.Shell()
        self.dialog = Factory.Dialog()
        try:
            self.refresh()
        except Exception:
            # An older release's screen may be gone. That must never lock the records away.
            logging.getLogger(__name__).exception("The last screen can't be reopened")
            self.session.go_home()
            self.refresh()
        self._give_notices()
        self.copying.start()
        Window.bind(**self._listeners)
        self._timers = [
            Clock.schedule_once(self.sync),
            Clock.schedule_interval(self.sync, SYNC_EVERY_S),
            Clock.schedule_interval(self.copying.start, COPY_EVERY_S),
            Clock.schedule_interval(self._build_a_screen, 0.1),
        ]
        return self.shell

    def _give_notices(self) -> None:
        database = self.session.real.database
        if notices := waiting_notices(database):
            self.ask("\n\n".join(notices.values()), tone="alert")
            forget = partial(database.save_settings, **dict.fromkeys(notices))
            seen = partial(self.after_saving, forget)
            self.dialog.ids.choices.show([{"text": _("OK"), "action": seen}])

    @property
    def _listeners(self) -> dict[str, Any]:
        return {
            "on_key_down": self._on_key,
            "on_key_up": self._on_key_up,
            "on_textinput": self._on_text,
            "on_touch_down": self.double_taps.swallow,
            "size": self.refresh,
        }

    def _default_home(self) -> Path:
        """The user's data folder. The app's own folder is erased by an Android update."""
        try:
            return Path(self.user_data_dir)
        except FileNotFoundError as error:
            return Path(error.filename)  # Kivy makes no parent folders. The store does.

    def on_pause(self) -> bool:
        if self.is_open:
            self.copying.finish()
        return True

    def on_resume(self) -> None:
        if self.is_open:
            self.sync()
            self.refresh()

    def on_stop(self) -> None:
        if self.is_open:
            self.is_open = False
            Window.unbind(**self._listeners)
            for timer in self._timers:
                timer.cancel()
            self.locator.stop()
            self.copying.finish()
            self.session.close()

    def open_settings(self, *args: Any) -> None:
        """Kivy's own settings page is not for enumerators."""

    # From a tap to the screen

    def tap(self, action: Action) -> None:
        before = self._place_shown
        had_dialog = bool(self.dialog.parent)
        self.shell.remove_widget(self.dialog)
        self._after_saving = []
        day_before = None
        try:
            day_before = self.locator.day_in_hand()
            self.session.perform(action)
            for step in self._after_saving:
                step()
        except FieldError as error:
            self.ask(str(error), tone="bad")
        self.refresh()
        self.locator.follow(day_before)
        if had_dialog or self.dialog.parent or self._place_shown is not before:
            self.double_taps.note_change_of_screen()

    def after_saving(self, step: Action) -> None:
        """Put off what can't be part of the tap's transaction."""
        self._after_saving.append(step)

    def ask(self, text: str, *choices: tuple[str, Action], tone: str = "card") -> None:
        """Cover the screen with a message, and the choices if there are any."""
        self.dialog.ids.message.text = shortened(text, 900)
        self.dialog.ids.message.tone = tone
        leave = {"text": _("Cancel") if choices else _("OK"), "action": lambda: None}
        self.dialog.ids.choices.show([leave, *map(choice_tile, choices)])
        if not self.dialog.parent:
            self.shell.add_widget(self.dialog)

    @property
    def screen(self) -> Page:
        return self._screen(self.session.trail[-1]["screen"])

    def _screen(self, name: str) -> Page:
        if name not in self._screens:
            self._screens[name] = SCREENS[name](self)
        return self._screens[name]

    def _build_a_screen(self, _delay: float) -> bool:
        """Build screens ahead, one at a time, so that no tap waits for one."""
        unbuilt = [name for name in SCREENS if name not in self._screens]
        if unbuilt:
            self._screen(unbuilt[0])
        else:
            self.session.store.lists.vocabulary("species")
            gc.freeze()  # Else the collector walks every widget now and then, and a tap waits.
        return bool(unbuilt)

    def refresh(self, *args: Any) -> None:
        if not self.is_open:
            return
        session, shell, screen = self.session, self.shell, self.screen
        ids = shell.ids
        self.clock = clock.read(session.real.database)
        width, height = Window.size
        screen.wide = width > height
        screen.narrow = shell.narrow = width < dp(NARROW_DP)
        screen.short = shell.short = height < dp(SHORT_DP) and screen.wide
        if not screen.parent:
            ids.body.clear_widgets()
            ids.body.add_widget(screen)
            screen.size = ids.body.size
        if session.trail[-1] is not self._place_shown:
            self._place_shown = session.trail[-1]
            Window.release_all_keyboards()
            screen.enter()
        screen.refresh()
        ids.title.text, ids.title.detail = screen.title, screen.subtitle
        ids.back.show(
            [{"icon": "left", "tone": "on header", "action": screen.leave}]
            * (len(session.trail) > 1)
        )
        actions = [{"tone": "on header", "font_dp": 16} | a for a in screen.header_actions()]
        is_crowded = shell.narrow and len(actions) > 1
        ids.actions.show([] if is_crowded else actions)
        ids.actions_below.show(actions if is_crowded else [])
        Window.clearcolor = theme.PRACTICE_PAPER if session.is_practising else theme.PAPER
        ids.practice.text = (
            _("PRACTICE: nothing entered here is ever sent") if session.is_practising else ""
        )
        ids.clock.text = self._clock_warning() if self.clock.is_wrong else ""

    def _clock_warning(self) -> str:
        now = clock.now()
        return _("The tablet's clock seems wrong: it says {time}. Your records are safe.").format(
            time=f"{day_name(str(now.date()))} {now:%Y, %H:%M}"
        )

    def _on_key(self, _window: Any, key: int, *args: Any) -> bool:
        if key != _BACK_KEY:
            self._is_key_taken = not self.dialog.parent and self.screen.on_key(key)
            return self._is_key_taken
        if not self.dialog.parent and len(self.session.trail) == 1:
            return False
        self.tap((lambda: None) if self.dialog.parent else self.screen.leave)
        return True

    def _on_key_up(self, *args: Any) -> None:
        self._is_key_taken = False

    def _on_text(self, _window: Any, text: str) -> None:
        if not (self.dialog.parent or self._is_key_taken):  # A key may send its text as well.
            self.screen.on_typed(text)

    # What several screens offer

    def restyle(self, change: Action) -> None:
        """Change the language or the lettering, and make every screen anew."""

        def switch() -> None:
            change()
            self._set_lettering()
            self._screens.clear()
            self._timers.append(Clock.schedule_interval(self._build_a_screen, 0.1))
            for widget in (*self.shell.walk(), *self.dialog.walk()):
                if isinstance(widget, Panel):
                    widget.redraw()

        self.after_saving(switch)

    def _set_lettering(self) -> None:
        session = self.session
        setting = self.session.real.database.setting
        chosen = LARGE_TEXT if setting("large_text") else 1
        LETTERING.scale = min(max(chosen, Metrics.fontscale), LARGEST_TEXT)
        name = session.language_files.names[session.language]
        LETTERING.digits = digits_of(name) if setting("own_digits") else ""

    def practise(self, practising: bool) -> None:
        self.after_saving(lambda: self.session.practise(practising))

    def sync(self, *args: Any) -> None:
        if self.session.is_enrolled and not self.session.is_practising:
            self.background.sync()

    def in_background(
        self, job: Job, then: Callable[[Any], object], otherwise: Failure | None = None
    ) -> None:
        """Ask the server. `then` or `otherwise` follows as a tap; an error is else a message."""

        def as_tap(step: Callable[[Any], object], outcome: Any) -> None:
            if self.is_open:
                self.tap(partial(step, outcome))

        failure = otherwise or (lambda error: self.ask(str(error), tone="bad"))
        request = Request(job, partial(as_tap, then), partial(as_tap, failure))
        self.after_saving(partial(self.background.ask, request))

    def export_folder(self) -> Path:
        return self.session.home / "exports"

    def hand_over(self, path: Path, message: str) -> None:
        """Give the user a file of the export folder, and say `message` about it."""
        if not self.system_files:
            self.ask(f"{message} {_('The file is {path}').format(path=path)}".strip())
            return
        database = self.session.real.database

        def tell(is_saved: bool) -> None:
            database.save_settings(unsaved_file=None)
            if is_saved:
                self.ask(f"{message} {_('The file is saved.')}".strip())
            else:
                self.ask(_("No file was saved."), tone="alert")

        # The dialog makes an empty file at once, and Android may kill the app behind the dialog.
        database.save_settings(unsaved_file=path.name)
        self.after_saving(partial(self.system_files.save, path, tell))
