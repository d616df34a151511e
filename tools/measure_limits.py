"""Measure the CPU time and peak memory of a whole process that refuses each oversized project.

Run `python -m tools.measure_limits [CASE ...]` from the checkout, on Linux or macOS.
It fails if any refusal is too costly.
"""

import contextlib
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor

from tests.support.oversized import CASES

MOST_SECONDS = 2
MOST_MEGABYTES = 300


def write(name: str, folder: str) -> None:
    with contextlib.chdir(folder):
        CASES[name].write()


def refusal(name: str, folder: str) -> tuple[float, float, bool]:
    """Seconds, megabytes, and whether it was refused for the right reason."""
    command = [sys.executable, "-m", "calcsheets", CASES[name].command, "job.toml"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        said = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    refused = os.waitstatus_to_exitcode(status) == 2 and CASES[name].message in said
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6, refused


def main(names: list[str]) -> int:
    status = 0
    # A child's peak memory starts from its parent's, so another process writes the large files.
    with ProcessPoolExecutor(1) as writer:
        for name in names or CASES:
            with tempfile.TemporaryDirectory() as folder:
                writer.submit(write, name, folder).result()
                seconds, megabytes, refused = refusal(name, folder)
            costly = seconds > MOST_SECONDS or megabytes > MOST_MEGABYTES
            fault = "NOT REFUSED AS EXPECTED" if not refused else "TOO COSTLY" if costly else ""
            print(f"{name:20}{seconds:6.2f} s{megabytes:6.0f} MB  {fault}".rstrip(), flush=True)
            status |= bool(fault)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
