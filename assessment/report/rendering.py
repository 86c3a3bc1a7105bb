"""Content made of `blocks`, as HTML and as PDF, by the templates of one name."""

from __future__ import annotations

import base64
import json
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from jinja2 import Environment

_TEMPLATES = Path(__file__).parent / "templates"
# The tablet app's, which are installed with this package.
_INDIC_FONTS = Path(__file__).parents[2] / "field_app" / "ui" / "fonts"


def as_html(template: str, content: Mapping[str, Any]) -> str:
    return _environment().get_template(f"{template}.html").render(content)


def as_pdf(template: str, content: Mapping[str, Any]) -> bytes:
    import typst

    text = json.dumps(content, ensure_ascii=False)
    needs_other_fonts = _needs_other_fonts(text)
    folders = [_bundled_fonts(), *[_INDIC_FONTS] * needs_other_fonts]
    # Text reaches the template as data, so none of it is ever read as markup.
    pdf = typst.compile(
        str(_TEMPLATES / f"{template}.typ"),
        sys_inputs={"content": text},
        font_paths=list(map(str, folders)),
        ignore_system_fonts=not needs_other_fonts,
    )
    assert isinstance(pdf, bytes)
    return pdf


@cache
def _environment() -> Environment:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["base64"] = lambda text: base64.b64encode(text.encode()).decode()
    return environment


def _bundled_fonts() -> Path:
    """matplotlib's fonts, with which the figures were laid out, found without importing it."""
    spec = find_spec("matplotlib")
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"


def _needs_other_fonts(text: str) -> bool:
    """Whether `text` goes beyond Latin, Greek, Cyrillic and symbols: scanning fonts is slow."""
    return any(letter > "\u052f" and not "\u2000" <= letter <= "\u22ff" for letter in set(text))
