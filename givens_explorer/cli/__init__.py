"""The `givens-explorer` command."""

import sys
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from ..core.errors import InputError
from .factorize import factorize
from .output import say
from .reproduce import reproduce

app = typer.Typer(
    help="See, teach and use Givens factorization.", add_completion=False, rich_markup_mode=None
)


@app.command()
def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on.")] = 5006,
    address: Annotated[
        str, typer.Option(help="The address to listen on; 0.0.0.0 lets other machines in.")
    ] = "127.0.0.1",
    allow_origin: Annotated[
        list[str] | None,
        typer.Option(metavar="HOST:PORT", help="A name by which visitors reach it. Repeatable."),
    ] = None,
    show: Annotated[bool, typer.Option(help="Open a browser tab.")] = True,
) -> None:
    """Open the dashboard."""
    from ..ui.shell import server

    server.serve(port=port, address=address, show=show, allow_origins=allow_origin or [])


app.command()(factorize)
app.command()(reproduce)


@app.command()
def lessons(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Copy the JupyterLab lessons into DIR. A file that is already there is kept."""
    from ..lessons import copy_lessons

    copied, kept = copy_lessons(folder)
    for verb, paths in ("Copied", copied), ("Kept your", kept):
        for path in paths:
            print(verb, path)
    print(f"Open them with: jupyter lab {folder}")


def main() -> NoReturn:
    """Run the command. Bad input ends in one line, never a traceback."""
    try:
        sys.exit(app(sys.argv[1:] or ["--help"], "givens-explorer", standalone_mode=False))
    except InputError as error:
        _fail(str(error), 1)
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
