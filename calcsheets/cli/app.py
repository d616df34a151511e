"""The list of commands, and the exit status of each kind of failure."""

import os
import sys
from typing import Annotated

import typer

from ..core.errors import CalcError
from . import archive, commands, console

UNUSABLE = 2

app = typer.Typer(
    help="Engineering calculations, issued as sheets that a checker can follow and verify.",
    epilog="Exit status: 0, all is well; 1, a check or a verification fails, or there are changes; 2, unusable input.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        console.out(f"calcsheets {version('calcsheets')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    pass


for _command in (commands.build, commands.check, commands.tables):
    app.command()(_command)
for _command in (archive.explain, archive.verify, archive.extract, archive.diff, archive.sign):
    app.command()(_command)


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and exit with its status."""
    console.prepare()
    try:
        app(arguments, prog_name="calcsheets")
    except Exception as error:
        if os.environ.get("CALCSHEETS_DEBUG") and not isinstance(error, CalcError):
            raise
        console.say(
            str(error)
            if isinstance(error, CalcError)
            else f"{type(error).__name__}: {error}. Set CALCSHEETS_DEBUG=1 to see where."
        )
        sys.exit(UNUSABLE)
