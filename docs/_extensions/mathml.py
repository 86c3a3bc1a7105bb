"""Equations as MathML, which browsers draw with no script, so the manual works offline."""

import re
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging

_FUNCTION = re.compile(r"\\(ln|log|sin|cos|exp)\s+(?=[A-Za-z0-9]|\\(?!left))")


def _markup(node: nodes.Element, display: str) -> str:
    # The converter sets no space between a function and its argument.
    latex = _FUNCTION.sub(r"\\\1\\,", node.astext())
    # The font's prime is raised already. As a superscript it would be too small to see.
    markup = convert(latex.replace("'", r"\text{′}"), display=display)
    if "\\" in markup:
        logging.getLogger(__name__).warning("Unknown LaTeX: %s", node.astext(), location=node)
    return markup


def _inline(writer: Any, node: nodes.math) -> None:
    writer.body.append(_markup(node, "inline"))
    raise nodes.SkipNode


def _block(writer: Any, node: nodes.math_block) -> None:
    writer.body.append(f'<div class="equation">{_markup(node, "block")}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    renderers: Any = (_inline, None), (_block, None)
    app.add_html_math_renderer("mathml", *renderers)
