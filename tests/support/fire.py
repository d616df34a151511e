"""Walls for the fire tests, and short ways to read their records."""

from calcsheets.core.entries import Note
from calcsheets.standards.as3700.fire_reinforced import fire_reinforced
from calcsheets.standards.as3700.fire_wall import fire_wall
from tests.support.calculator import assert_sound

WALL = {
    "frl": "60/60/60",
    "thickness": "140 mm",
    "height": "3 m",
    "length": "4 m",
    "top": "supported",
    "density": "2100 kg/m3",
    "cores": "20 %",
}
CORE = {
    "frl": "90/-/-",
    "member": "core",
    "thickness": "190 mm",
    "span": "6.4 m",
    "spacing": "2 m",
    "top": "supported",
    "cover": "50 mm",
    "shear_capacity": "10.6 kN",
    "moment_capacity": "13.2 kN.m",
}


def _run(kind, inputs, overrides):
    calculation = kind.run({key: value for key, value in inputs.items() if value is not None}, overrides=overrides)
    assert_sound(calculation)
    return calculation


def wall(overrides=None, **changes):
    """None leaves an input out."""
    return _run(fire_wall, WALL | changes, overrides)


def member(overrides=None, **changes):
    return _run(fire_reinforced, CORE | changes, overrides)


def chase(direction, length, position, depth=20, width=20, face="inside"):
    sizes = {"length": length, "position": position, "depth": depth, "width": width}
    return {"direction": direction, "face": face} | {key: f"{size} mm" for key, size in sizes.items()}


def result(calculation, name):
    return calculation.results[name].value


def achieved(calculation):
    return [0 if part == "-" else int(part) for part in result(calculation, "frl_achieved").split("/")]


def failures(calculation):
    return {check.description: check.remedy for check in calculation.checks if not check.passed}


def notes(calculation, role):
    return " ".join(entry.text for entry in calculation.entries if isinstance(entry, Note) and entry.role == role)
