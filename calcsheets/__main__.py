"""`python -m calcsheets`."""

import sys
from pathlib import Path

from .cli import main

if __name__ == "__main__":
    # Python puts the current folder on the import path, from which a user's file could run without being archived.
    if sys.path and Path(sys.path[0]) == Path.cwd():
        del sys.path[0]
    main()
