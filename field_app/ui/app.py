"""The application: its window, the way from a tap to the disk to the screen, and auto-sync."""

import gc
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any

from kivy.app import App
from kivy.clock import Clock
from kivy.core.window import Window
from kivy.factory import Factory
from kivy.lang import Builder
from kivy.utils import platform

from field_app import clock
from field_app.errors import FieldError
from field_app.language import LANGUAGES, _
from field_app.session import Session
from field_app.sync import Client, Report
from field_app.ui import theme
from field_app.ui.background import Background
from field_app.ui.double_taps import DoubleTaps
from field_app.ui.navigator import Action
from field_app.ui.screens import SCREENS
from field_app.ui.screens.base import Page
from field_app.ui.text import shortened
from field_app.ui.widgets import Panel
from field_app.ui.words import day_name

SYNC_EVERY_S = 120
_BACK_KEY = 27

for _layout in ("widgets.kv", "screens.kv", "entry.kv"):
    Builder.load_file(str(Path(__file__).with_name(_layout)))


class FieldApp(App):
    title = "Catchbook"
    name = "catchbook-field"
    use_kivy_settings = False

    def __init__(self, home: Path | None = None, *, practice: bool = False) -> None:
        super().__init__()
        self._home = home
        self._start_in_practice = practice
        self._screens: dict[str, Page] = {}
        self._timers: list[Any] = []
        self._after_saving: list[Action] = []
        self.double_taps = DoubleTaps()
        self.is_open = False
        self.report = Report()

    def build(self) -> Any:
        Window.softinput_mode = "below_target"
        try:
            self.session = Session(self._home or self._default_home())
            if self._start_in_practice and not self.session.is_practising:
                self.session.practise(True)
        except FieldError as error:
            return Panel(text=str(error), tone="bad", align="center", radius=0)
        self.is_open = True
        self.background = Background(self.session.real.path, self.refresh)
        self.shell = Factory.Shell()
        self.dialog = Factory.Dialog()
        try:
            self.refresh()
        except Exception:
            # An older release's screen may be gone. That must never lock the records away.
            logging.getLogger(__name__).exception("The last screen can't be reopened")
            self.session.go_home()
            self.refresh()
        Window.bind(**self._listeners)
        self._timers = [
            Clock.schedule_once(self.sync),
            Clock.schedule_interval(self.sync, SYNC_EVERY_S),
            Clock.schedule_interval(self._build_a_screen, 0.1),
        ]
        return self.shell

    @property
    def _listeners(self) -> dict[str, Any]:
        return {
            "on_key_down": self._on_key,
            "on_textinput": self._on_text,
            "on_touch_down": self.double_taps.swallow,
        }

    def _default_home(self) -> Path:
        """The user's data folder. The app's own folder is erased by an Android update."""
        try:
            return Path(self.user_data_dir)
        except FileNotFoundError as error:
            return Path(error.filename)  # Kivy makes no parent folders. The store does.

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
            self.session.close()

    def open_settings(self, *args: Any) -> None:
        """Kivy's own settings page is not for enumerators."""

    # From a tap to the screen

    def tap(self, action: Action) -> None:
        before, had_dialog = self.screen, bool(self.dialog.parent)
        self.shell.remove_widget(self.dialog)
        self._after_saving = []
        try:
            self.session.perform(action)
            for step in self._after_saving:
                step()
        except FieldError as error:
            self.ask(str(error), tone="bad")
        self.refresh()
        if had_dialog or self.dialog.parent or self.screen is not before:
            self.double_taps.note_change_of_screen()

    def after_saving(self, step: Action) -> None:
        """Put off what can't be part of the tap's transaction."""
        self._after_saving.append(step)

    def ask(self, text: str, *choices: tuple[str, Action], tone: str = "card") -> None:
        """Cover the screen with a message, and the choices if there are any."""
        self.dialog.ids.message.text, self.dialog.ids.message.tone = shortened(text, 450), tone
        leave = {"text": _("Cancel") if choices else _("OK"), "action": lambda: None}
        offers = [{"text": name, "action": action, "tone": "main"} for name, action in choices]
        self.dialog.ids.choices.show([leave, *offers])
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
            gc.freeze()  # Else the collector walks every widget now and then, and a tap waits.
        return bool(unbuilt)

    def refresh(self) -> None:
        if not self.is_open:
            return
        session, ids, screen = self.session, self.shell.ids, self.screen
        self.clock = clock.read(session.real.database)
        if not screen.parent:
            Window.release_all_keyboards()
            ids.body.clear_widgets()
            ids.body.add_widget(screen)
            screen.size = ids.body.size
            screen.enter()
        screen.refresh()
        ids.title.text, ids.title.detail = screen.title, screen.subtitle
        ids.back.show(
            [{"icon": "left", "tone": "on header", "action": screen.leave}]
            * (len(session.trail) > 1)
        )
        ids.actions.show(
            [{"tone": "on header", "font_dp": 16} | a for a in screen.header_actions()]
        )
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
            return not self.dialog.parent and self.screen.on_key(key)
        if not self.dialog.parent and len(self.session.trail) == 1:
            return False
        self.tap((lambda: None) if self.dialog.parent else self.screen.leave)
        return True

    def _on_text(self, _window: Any, text: str) -> None:
        if not self.dialog.parent:
            self.screen.on_typed(text)

    # What several screens offer

    def language_tile(self) -> dict[str, Any]:
        codes = list(LANGUAGES)
        code = codes[(codes.index(self.session.language) + 1) % len(codes)]

        def switch() -> None:
            self.session.set_language(code)
            self._screens.clear()
            self._timers.append(Clock.schedule_interval(self._build_a_screen, 0.1))

        return {"text": LANGUAGES[code], "action": lambda: self.after_saving(switch)}

    def practise(self, practising: bool) -> None:
        self.after_saving(lambda: self.session.practise(practising))

    def sync(self, *args: Any) -> None:
        if self.session.is_enrolled and not self.session.is_practising:
            self.background.start(Client.sync, self._remember)

    def _remember(self, report: Report) -> None:
        self.report = report

    def in_background(self, job: Callable[[Client], Any], then: Action) -> None:
        self.after_saving(lambda: self.background.start(job, lambda _result: self.tap(then)))

    def export_folder(self) -> Path:
        if platform == "android":
            from android import mActivity

            # The private folder can't be reached over USB. This one can, with no permission.
            return Path(mActivity.getExternalFilesDir(None).getAbsolutePath())
        return self.session.home / "exports"
