"""What screens have in common. A screen keeps no state: it shows its place and the store."""

from contextlib import AbstractContextManager
from functools import partial
from typing import Any

from kivy.properties import BooleanProperty
from kivy.uix.boxlayout import BoxLayout

from field_app.language import PERIOD_NAMES, _
from field_app.rules.day import BoatKey, Day
from field_app.storage.session import Place
from field_app.storage.store import Store
from field_app.ui.device import keep_awake
from field_app.ui.navigator import Action, Destructive, Navigator
from field_app.ui.widgets import Scroller
from field_app.ui.words import boat_label, joined

Entry = dict[str, Any]  # The properties of one tile.


class Page(BoxLayout):
    """One screen. Not called Screen, because Kivy's own style rules would apply to it."""

    # The window's shape. A phone is narrow when upright, and short on its side.
    wide = BooleanProperty(True)
    narrow = BooleanProperty(False)
    short = BooleanProperty(False)
    title = ""
    subtitle = ""
    keeps_awake = False

    def __init__(self, app: Navigator) -> None:
        self.app = app
        self.session = app.session
        super().__init__()

    @property
    def store(self) -> Store:
        return self.session.store

    @property
    def place(self) -> Place:
        return self.session.trail[-1]

    def enter(self) -> None:
        """Called as the screen comes into view, before `refresh`."""
        keep_awake(self.keeps_awake)
        for widget in self.walk(restrict=True):
            if isinstance(widget, Scroller):
                widget.scroll_y = 1

    def refresh(self) -> None:
        raise NotImplementedError

    def header_actions(self) -> list[Entry]:
        return []

    def removal(self, question: str, *ways: tuple[str, Action]) -> Entry:
        """The header's Remove, which asks first."""
        ask = partial(self.app.ask, question, *(Destructive(*way) for way in ways))
        return Destructive(_("Remove"), ask).tile()

    def leave(self) -> None:
        self.session.back()

    def on_key(self, key: int) -> bool:
        return False

    def on_typed(self, text: str) -> None:
        """Text from a hardware keyboard."""

    def go(self, screen: str, **state: Any) -> None:
        """Open a screen on the same day, boat and species as this one, unless `state` differs."""
        context = {
            name: self.place[name] for name in ("uuid", "key", "species") if name in self.place
        }
        self.session.go(screen, **context | state)

    def go_instead(self, screen: str, **state: Any) -> None:
        """As `go`, but Back will pass this screen by."""
        self.go(screen, **state)
        del self.session.trail[-2]

    def to(self, screen: str, **state: Any) -> Action:
        return partial(self.go, screen, **state)

    def setting(self, **state: Any) -> Action:
        return lambda: self.place.update(state)

    def keep_text(self, name: str, text: str) -> None:
        """Save what is typed in a text box, letter by letter."""
        if self.parent and self.place.get(name, "") != text:
            self.app.tap(self.setting(**{name: text}))

    # For the screens of one day

    def day(self) -> Day:
        return self.store.day(self.place["uuid"])

    def edit(self) -> AbstractContextManager[Day]:
        return self.store.edit(self.place["uuid"])

    @property
    def key(self) -> BoatKey:
        return tuple(self.place["key"])

    def name_of(self, kind: str, code: str) -> str:
        return self.store.lists.get(kind, code)["name"]

    def money(self, amount: str) -> str:
        """With the office's currency, if it has stated one."""
        return f"{amount} {self.session.real.database.setting('currency', '')}".strip()

    def boat_name(self) -> str:
        period, gear, boat = self.key
        return joined(boat_label(boat), self.name_of("gears", gear), _(PERIOD_NAMES[period]))


class Menu(Page):
    """A screen that is one list."""

    def rows(self) -> list[Entry]:
        """Set the title too."""
        raise NotImplementedError

    def refresh(self) -> None:
        self.ids.rows.show(self.rows())
