"""What the commands share: their exit codes, their progress and their output folder."""

from __future__ import annotations

import argparse
import contextlib
import gc
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from importlib import import_module
from pathlib import Path

from assessment.commands._console import tolerate_narrow_encodings
from assessment.errors import AssessmentError, InputError


def run_command(parser: Callable[[], argparse.ArgumentParser], argv: list[str], steps: str) -> int:
    """Call `run` of the module named `steps`, which is imported late so that --help is quick."""
    tolerate_narrow_encodings()
    with _rare_garbage_collection():
        try:
            arguments = parser().parse_args(argv)
        except SystemExit as stop:  # argparse has printed its help or its complaint.
            return int(stop.code or 0)

        return exit_code(lambda: import_module(steps).run(arguments), written=arguments.out)


def exit_code(
    work: Callable[[], object], *, written: object, worded: Callable[[str], str] = str
) -> int:
    """Do a command's work. What the user can mend is printed as one line, without a traceback.

    Args:
        written: The file or folder to name in a failure of the disk that names none.
        worded: Puts the library's message into the command's own terms.
    """
    try:
        work()
    except BrokenPipeError:
        raise
    except AssessmentError as error:
        message = worded(str(error))
    except OSError as error:
        message = f"{error.filename or written}: {error.strerror}."
    except ArithmeticError:
        message = "A number is far out of range. Check the units."
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return 130
    else:
        return 0
    print(f"Error: {message}", file=sys.stderr)
    return 1


@contextlib.contextmanager
def _rare_garbage_collection() -> Iterator[None]:
    """The libraries make millions of lasting objects; sweeping them costs a fifth of a run."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000, 50, 100)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def make_folder(out: Path) -> None:
    if out.is_file():
        raise InputError(f"--out names a folder, but {out} is a file.")
    out.mkdir(parents=True, exist_ok=True)


@contextlib.contextmanager
def progress_shown() -> Iterator[Callable[[str, float], None]]:
    """A bar on a terminal, and a line for each step in a log."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("Starting", total=1)
            yield lambda step, done: bar.update(task, description=step, completed=done)
        return

    shown: set[str] = set()

    def log(step: str, done: float) -> None:
        if step not in shown:
            shown.add(step)
            print(f"{100 * done:3.0f} % {step}", file=sys.stderr, flush=True)

    yield log


def write_whole(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replace no file until all are on the disk, so that a full disk leaves the old set."""
    with tempfile.TemporaryDirectory(dir=folder, prefix=".writing-") as staging:
        for name, content in files.items():
            if (folder / name).is_dir():
                raise InputError(f"{folder / name} is a folder. Move it, or give another --out.")
            Path(staging, name).write_bytes(content)
        for name in files:
            Path(staging, name).replace(folder / name)
