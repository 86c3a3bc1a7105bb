"""Writes a page for each method into docs/catalogue, from the registry and the docstrings.

Each example is run for its print-out and its plot. One that fails stops the build.
"""

import contextlib
import inspect
import io
import multiprocessing
import re
import shlex
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from sphinx.application import Sphinx

import assessment
from assessment.commands import _files, _flags
from assessment.commands._invoke import MethodCommand
from assessment.commands._registry import Family, Method, families, methods, resolve

FOLDER = Path(__file__).parents[1] / "catalogue"
_LIBRARY = Path(assessment.__file__).parent
_FIRST_LINES, _LAST_LINES = 10, 30


def write_pages(app: Sphinx) -> None:
    FOLDER.mkdir(exist_ok=True)
    changed = max(path.stat().st_mtime for path in [Path(__file__), *_LIBRARY.rglob("*.py")])
    pages = {FOLDER / f"{name}.md": name for name in methods()}
    stale = [x for path, x in pages.items() if not path.exists() or path.stat().st_mtime < changed]
    # JAX does not survive a fork.
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as workers:
        list(workers.map(_write_method, stale))
    lists = {FOLDER / f"{_slug(each)}.md": _family_page(each) for each in families()}
    lists[FOLDER / "index.md"] = _index_page()
    lists[FOLDER / "examples.md"] = iter([(_files.EXAMPLES / "README.md").read_text("utf-8")])
    for path, lines in lists.items():
        _write(path, lines)
    for removed in set(FOLDER.glob("*.md")) - pages.keys() - lists.keys():
        removed.unlink()


def _write(path: Path, paragraphs: Iterator[str]) -> None:
    path.write_text("\n\n".join(paragraphs) + "\n", encoding="utf-8")


def _write_method(name: str) -> None:
    _write(FOLDER / f"{name}.md", _method_page(methods()[name]))


def _method_page(method: Method) -> Iterator[str]:
    command = MethodCommand(method)
    yield f"# {method.name}"
    yield f"{method.summary}."
    yield f"- **Needs:** {method.needs}\n- **Gives:** {method.gives}"
    yield "## Equation"
    yield from (f"$$\n{line}\n$$" for line in method.equation)
    yield method.symbols
    yield "## What it assumes"
    # A command of several steps takes on the assumptions of each public one.
    for step in method.steps:
        if "._" not in step or step == method.steps[-1]:
            about = _flags.description(resolve(step))
            yield _as_text(re.sub(r"Reference:.*", "", about, flags=re.DOTALL))
    yield "## Example"
    if "example:" in method.example:
        yield "`--show-example` prints its table. [Where the tables come from](examples.md)."
    yield _fenced(f"catchbook method {method.name} {method.example}", "sh")
    printed = _run_example(command)
    warnings = [line for line in printed if line.startswith("Warning: ")]
    yield _fenced(_shortened([line for line in printed if line not in warnings]))
    yield from (f"> {_as_text(warning)}" for warning in warnings)
    yield f"![The plot of the example]({method.name}.png)"
    yield "## Checked against"
    matches = re.sub(r"\bTM (?=\d)", "the training manual, section ", _as_text(method.matches))
    yield re.sub("^the ", "The ", matches) + "."
    if method.file:
        yield "## Columns"
        yield _fenced(_files.describe_columns(method))
    options = [_option_line(each) for each in command.flags]
    if command.growth:
        options.insert(0, "- `--linf` and `--k`, or `--growth-from`: The growth curve.")
    if options:
        yield "## Options"
        yield "\n".join(options)
    yield "## Code"
    yield "\n".join(_code_line(step, method) for step in method.steps)
    yield "## Sources"
    yield "; ".join(map(_citation, method.cites)) + "."
    yield "```{footbibliography}\n```"


def _run_example(command: MethodCommand) -> list[str]:
    method, printed = command.method, io.StringIO()
    arguments = [*shlex.split(method.example), "--plot", str(FOLDER / f"{method.name}.png")]
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        failed = command.run(arguments)
    if failed:
        raise RuntimeError(f"The example of {method.name} failed. {printed.getvalue()}")
    return printed.getvalue().replace(f"{_files.EXAMPLES}/", "").splitlines()


def _shortened(lines: list[str]) -> str:
    if len(lines) > _FIRST_LINES + _LAST_LINES:
        lines[_FIRST_LINES:-_LAST_LINES] = ["…"]
    return "\n".join(lines)


def _option_line(flag: _flags.Flag) -> str:
    names = " or ".join(f"`{name}`" for name in flag.flags)
    choices = (flag.settings() or {}).get("choices", ())
    offered = f" One of {', '.join(f'`{each}`' for each in choices)}." if choices else ""
    return f"- {names}: {_as_text(flag.full_help)}{offered}"


def _code_line(step: str, method: Method) -> str:
    function = inspect.unwrap(resolve(step))
    path = Path(inspect.getfile(function)).relative_to(_LIBRARY.parent)
    place = f"`{path.as_posix()}`, line {inspect.getsourcelines(function)[1]}"
    if "._" in step:
        return f"- The command's own step, in {place}, shows which public calls it makes."
    taken = inspect.signature(function).parameters
    fixed = [f"{name}={value!r}" for name, value in method.fixed.items() if name in taken]
    return f"- `{step.replace(':', '.')}({', '.join(['…', *fixed])})`, in {place}"


def _citation(cited: str) -> str:
    key, _, place = cited.partition(":")
    return f"{{footcite:t}}`{key}`" + (f", {place}" if place else "")


def _family_page(family: Family) -> Iterator[str]:
    rows = [f"| [{x.name}]({x.name}.md) | {x.needs} | {x.gives} |" for x in family.methods]
    yield f"# {family.title}"
    yield "\n".join(["| method | needs | gives |", "|---|---|---|", *rows])
    yield _contents([each.name for each in family.methods])


def _index_page() -> Iterator[str]:
    yield "# Every method"
    yield (
        f"Each of the {len(methods())} pages is made from the code, and a test runs its example. "
        "The training manual is {cite:t}`cmfri2016`, and FAO with a number is that lecture of "
        "{cite:t}`fao1978`."
    )
    for family in families():
        links = ", ".join(f"[{each.name}]({each.name}.md)" for each in family.methods)
        yield f"**[{family.title}]({_slug(family)}.md):** {links}"
    yield _contents([*map(_slug, families()), "examples"])


def _slug(family: Family) -> str:
    return "family-" + re.sub(r"\W+", "-", family.title.lower())


def _contents(pages: list[str]) -> str:
    return _fenced("\n".join([":hidden:", "", *pages]), "{toctree}")


def _fenced(text: str, kind: str = "text") -> str:
    return f"```{kind}\n{text}\n```"


def _as_text(prose: str) -> str:
    """One line a paragraph, so that a line that starts with a sign is not taken for a list."""
    return re.sub(r"(?<!\n)\n(?!\n)", " ", prose).replace("*", r"\*").replace("$", r"\$")


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", write_pages)
