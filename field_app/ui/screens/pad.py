"""A screen of numbers typed on the app's own pad."""

from functools import partial

from kivy.clock import Clock

from field_app.language import _
from field_app.rules.quantities import show
from field_app.ui.hardware_keys import BACKSPACE, ENTER, TAB, pad_key, pad_keys
from field_app.ui.navigator import Destructive
from field_app.ui.screens.base import Entry, Page

MAX_DIGITS = 9


def as_text(value: float | str | None) -> str:
    return value if isinstance(value, str) else show(value)


class Form(Page):
    """The place holds what is typed so far, so a half-typed number outlives a kill."""

    labels: dict[str, str] = {}
    _last_at: tuple[object, ...] = ()

    def initial(self) -> dict[str, float | str | None]:
        """The values that the form opens with."""
        raise NotImplementedError

    def save(self, typed: dict[str, str]) -> None:
        raise NotImplementedError

    def describe(self, typed: dict[str, str]) -> str:
        """Set the title, and return a line of help or the running result."""
        raise NotImplementedError

    def choices(self, typed: dict[str, str]) -> list[Entry]:
        return []

    def stages(self, typed: dict[str, str]) -> list[Entry]:
        """A second row of choices, of small keys."""
        return []

    def choice(self, name: str, value: str, text: str) -> Entry:
        return {
            "text": text,
            "font_dp": 17,
            "tone": "focus" if self.typed.get(name) == value else "plain",
            "action": lambda: self.typed.update({name: value}),
        }

    def shown(self, name: str) -> str:
        return self.typed[name]

    def _initial_text(self) -> dict[str, str]:
        given = {name: as_text(value) for name, value in self.initial().items()}
        return dict.fromkeys(self.labels, "") | given

    @property
    def typed(self) -> dict[str, str]:
        if "typed" not in self.place:
            self.place["typed"] = self._initial_text() | self.place.pop("kept", {})
        if self.place.get("focus") not in self.labels:
            self.place["focus"] = next(iter(self.labels))
        return self.place["typed"]

    def on_kv_post(self, _widget: object) -> None:
        keys: list[Entry] = [
            {"text": key, "action": partial(self._type, key)} for key in "789456123.0"
        ]
        keys.append({"icon": "erase", "tone": "quiet", "action": self._erase})
        self.ids.pad.show([key | {"font_dp": 30, "instant": True} for key in keys])
        onward = {"text": _("Next"), "action": self.next_field}
        save = {"text": _("Save"), "tone": "main", "font_dp": 24, "action": self.submit}
        self.ids.onward.show([onward, save] if len(self.labels) > 1 else [save])

    def refresh(self) -> None:
        typed = self.typed
        self.ids.help.text = self.describe(typed)
        self.ids.fields.cols = min(len(self.labels), 3 if self.short else 2)
        is_roomy = not (self.short or self.narrow)
        self.ids.fields.show(
            [
                {
                    "caption": _(label),
                    "text": self.shown(name) or "–",
                    "font_dp": 28 if is_roomy else 22,
                    "small_dp": 16 if is_roomy else 14,
                    "tone": "focus" if name == self.place["focus"] else "plain",
                    "action": self.setting(focus=name, is_typing=False),
                }
                for name, label in self.labels.items()
            ]
        )
        self.ids.choices.show(self.choices(typed))
        self.ids.stages.show(self.stages(typed))
        at = (id(self.place), self.place["focus"], typed[self.place["focus"]])
        if at != self._last_at:
            self._last_at = at
            Clock.schedule_once(self._show_focus)

    def _show_focus(self, _delay: float) -> None:
        """On a small screen, the field being typed may have scrolled away."""
        scroller = self.ids.scroller
        if self.parent and scroller.children[0].height > scroller.height:
            focused = [field for field in self.ids.fields.children if field.tone == "focus"]
            scroller.scroll_to(focused[0], padding=0, animate=False)

    def _type(self, key: str) -> None:
        # The first key replaces a default, as on a calculator.
        text = self.typed[self.place["focus"]] if self.place.get("is_typing") else ""
        if len(text) < MAX_DIGITS and not (key == "." and "." in text):
            self._put(text + key)

    def _erase(self) -> None:
        self._put(self.typed[self.place["focus"]][:-1])

    def _put(self, text: str) -> None:
        self.typed[self.place["focus"]] = text
        self.place["is_typing"] = True

    def next_field(self) -> None:
        names = list(self.labels)
        following = names[(names.index(self.place["focus"]) + 1) % len(names)]
        self.place.update(focus=following, is_typing=False)

    def submit(self) -> None:
        self.save(self.typed)
        self.session.back()

    def has_changes(self) -> bool:
        return self.typed != self._initial_text()

    def leave(self) -> None:
        if not self.has_changes():
            self.session.back()
        else:
            ways = Destructive(_("Discard"), self.session.back), (_("Save"), self.submit)
            self.app.ask(_("Save what you typed?"), *ways)

    def on_typed(self, text: str) -> None:
        for key in pad_keys(text):
            self.app.tap(partial(self._type, key))

    def on_key(self, key: int) -> bool:
        actions = {BACKSPACE: self._erase, TAB: self.next_field} | dict.fromkeys(ENTER, self.submit)
        if typed := pad_key(key):
            actions[key] = partial(self._type, typed)
        if key in actions:
            self.app.tap(actions[key])
        return key in actions
