"""Writing a package to a file."""

from pathlib import Path

from ..atomic import write_atomically
from ..core.errors import CalcError
from ..core.record import Package


def write_package(package: Package, path: Path) -> None:
    """Write PDF or HTML, by the path's suffix. If that fails, any earlier file is left as it was."""
    suffix = path.suffix.lower()
    if suffix == ".pdf":
        from .pdf import to_pdf

        write_atomically(path, to_pdf(package))
    elif suffix == ".html":
        from .html import to_html

        write_atomically(path, to_html(package).encode())
    else:
        raise CalcError(f"{path} must end in .pdf or .html, which says what to write.")
