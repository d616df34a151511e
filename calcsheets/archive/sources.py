"""Reading the files that the checker's commands are given."""

from pathlib import Path

from ..core.errors import CalcError
from ..core.record import Record


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise CalcError(f"{path}: it is not a file. Give the name of one.")
        if path.stat().st_size > limit:
            raise CalcError(f"{path}: it is larger than the limit of {limit / 1e6:g} MB. Check the name.")
        return path.read_bytes()
    except OSError as error:
        raise CalcError(f"{path}: {(error.strerror or 'it cannot be read').lower()}. Check the name.") from None


def load_record(path: Path) -> Record:
    """A PDF's record is read as it stands. A project file is calculated."""
    if path.suffix.lower() == ".pdf":
        from .reader import open_issued

        return open_issued(path).record
    from ..project.run import run_project

    return run_project(path).record
