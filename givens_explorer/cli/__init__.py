"""The `givens-explorer` command."""

import sys
from typing import NoReturn

from ..core.errors import InputError
from .commands import app
from .output import say, tolerate_any_text


def main() -> NoReturn:
    """Run the command. Bad input ends in one line, never a traceback."""
    tolerate_any_text()
    try:
        sys.exit(app(sys.argv[1:] or ["--help"], "givens-explorer", standalone_mode=False))
    except InputError as error:
        _fail(error.message, 1)
    except OSError as error:
        _fail(": ".join(str(part) for part in (error.filename, error.strerror or error) if part), 1)
    except MemoryError:
        _fail("There is not enough memory for a problem of this size.", 1)
    except Exception as error:
        # A usage error. Its class is click's or typer's own copy of it, by typer's version.
        if not hasattr(error, "format_message"):
            raise
        _fail(f"{error.format_message()} See --help.", 2)


def _fail(message: str, status: int) -> NoReturn:
    say("Error", message)
    sys.exit(status)
