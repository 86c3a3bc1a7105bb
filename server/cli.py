"""The `catchbook` command: sends each subcommand to the library or to Django."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.metadata import version

USAGE = """\
usage: catchbook COMMAND [options]

  demo        Show every step on a simulated coast, from the survey to the advice
  serve       Start the web server and the worker
  load        Load centres, closed days, species, gears, landings, lengths or totals
  programme   Draw a month's sampling programme
  odk-form    Write the form for ODK Collect, for your own Kobo or Central server
  estimate    Print landings, value or effort with their sampling errors
  bulletin    Write a year's bulletin as HTML, PDF and Excel
  trend       Print yearly landings: published totals, then the survey's own
  assess      Write a stock status report from a file of lengths
  advise      Write advice for a whole fishery, across its stocks and gears
  method      Run one assessment method (--list shows them all)
  prepare     Create or upgrade the database, before a separate web server starts
  worker      Run background jobs, beside a separate web server
  backup      Copy the database into one file; the server may stay on
  restore     Restore the database from a backup

`catchbook COMMAND --help` explains each. `catchbook help` also lists Django's own commands.
"""

# These need no database, so they must not pay for Django's start-up.
LIBRARY_COMMANDS = ("assess", "advise", "method")
# These get the database created and brought up to date first.
DATABASE_COMMANDS = (
    *("serve", "load", "programme", "odk-form", "estimate", "bulletin", "trend", "worker"),
    *("changepassword", "createsuperuser", "shell"),
)


def main() -> None:
    # On the fit's small matrices threads only wait for each other. numpy reads this on import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Python's last collection would take a third of a second to free what the exit frees anyway.
    atexit.register(gc.freeze)
    command, *options = sys.argv[1:] or ["--help"]
    try:
        if command in ("-h", "--help"):
            print(USAGE, end="")
        elif command == "--version":
            print(version("catchbook"))
        elif command in LIBRARY_COMMANDS:
            import_module("assessment.home").keep_plot_cache()
            with _starting_up():
                program = import_module(f"assessment.commands.{command}")
            sys.exit(program.main(options))
        else:
            _run_with_django(command, options)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # The reader (`head`, say) has gone; keep Python's last flush from complaining too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)


@contextmanager
def _starting_up() -> Iterator[None]:
    """What is imported lives to the end, so the garbage collector need never visit it."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _run_with_django(command: str, options: list[str]) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "server.config.settings")
    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line
    from django.db import DatabaseError, OperationalError

    from assessment.errors import AssessmentError
    from server.common.errors import Refused
    from server.common.migrate import migrate_if_needed
    from server.config.home import require_installation

    try:
        if command == "demo":
            import_module("server.demo.command").main(options)
            return
        wants_help = {"-h", "--help"} & set(options)
        if command == "backup" and not wants_help:
            require_installation()
        if command in DATABASE_COMMANDS and not wants_help:
            with _starting_up():
                django.setup()
            migrate_if_needed()
        execute_from_command_line(["catchbook", command, *options])
    except BrokenPipeError:
        raise
    except (Refused, AssessmentError, ImproperlyConfigured, OSError) as error:
        sys.exit(f"catchbook {command}: {error}")
    except OperationalError as error:
        sys.exit(f"catchbook {command}: the database can't be used: {error}")
    except DatabaseError as error:
        # SQLite reports a damaged file as the base class. The subclasses are our own bugs.
        if type(error) is not DatabaseError:
            raise
        sys.exit(
            f"catchbook {command}: the database is damaged ({error}). "
            "Keep it, and restore a backup into an empty CATCHBOOK_HOME."
        )
