"""The beam section and the slab plan. Lengths are in mm."""

from ...core.drawing import Circle, Dimension, Label, Line, Point, Shape, Sketch, rectangle
from .concrete import Position
from .reinforcement import BeamSteel


def length_text(millimetres: float) -> str:
    return f"{millimetres:.0f}"


def _steel(steel: BeamSteel, width: float, level: float, rise: float) -> list[Shape]:
    """The wires or bars across a web that starts at x = 0, each layer `rise` above the last."""
    edge = min(60.0, width / 4)
    across = [edge + (width - 2 * edge) * i / (steel.count - 1) for i in range(steel.count)] if steel.count > 1 else []
    return [Circle((x, level + layer * rise), 9) for layer in range(steel.layers) for x in across or [width / 2]]


def beam_sketch(
    position: Position,
    width: float,
    depth: float,
    slab: float,
    bottom: BeamSteel,
    mesh: str,
    top: BeamSteel | None = None,
    flange: float | None = None,
) -> Sketch:
    """A beam cast with its slab. `flange` is the effective width, if there is one to show."""
    shown = flange or width + (600 if position == "edge" else 900)
    left = 0.0 if position == "edge" else (width - shown) / 2
    right, soffit, level = left + shown, depth - slab, depth - 30
    outline: list[Point] = [(0, 0), (width, 0), (width, soffit), (right, soffit), (right, depth), (left, depth)]
    if position == "internal":
        outline += [(left, soffit), (0, soffit)]
    shapes: list[Shape] = [
        Line(outline, fill="light", closed=True),
        Line([(left + 30, level), (right - 30, level)], "dashed"),
        *_steel(bottom, width, 48, 30),
        Label((width + 110, 48), str(bottom), "right", leader=(width - min(60, width / 4), 48)),
        Label((right - 120, soffit - 70), mesh, "below", leader=(right - 160, level)),
        Dimension((0, 0), (width, 0), length_text(width), "below"),
        Dimension((left, 0), (left, depth), length_text(depth), "left"),
        Dimension((right, soffit), (right, depth), length_text(slab), "right"),
    ]
    if top:
        shapes += _steel(top, width, level - 28, -30)
        shapes.append(Label((width / 2, depth + 40), str(top), "above", leader=(width / 2, level - 28)))
    if flange:
        shapes.append(Dimension((left, depth), (right, depth), length_text(flange), "above", 22 if top else 10))
    return Sketch(shapes, height=110)


def plan_sketch(length: float, width: float, along: list[float], across: list[float]) -> Sketch:
    """A slab with beams `along` its length and `across` it, each placed from the lower left corner."""
    shapes: list[Shape] = [rectangle(0, 0, length, width, "light", "thick")]
    shapes += [Line([(0, y), (length, y)], "dashed") for y in along[1:-1]]
    shapes += [Line([(x, 0), (x, width)], "dashed") for x in across[1:-1]]
    shapes += [
        Dimension((0, 0), (length, 0), length_text(length), "below"),
        Dimension((0, 0), (0, width), length_text(width), "left"),
    ]
    # The first two bays tell the whole of a regular grid.
    for bay in range(min(2, len(across) - 1) if len(across) > 2 else 0):
        x0, x1 = across[bay : bay + 2]
        shapes.append(Dimension((x0, width), (x1, width), length_text(x1 - x0), "above"))
    for bay in range(min(2, len(along) - 1) if len(along) > 2 else 0):
        y0, y1 = along[bay : bay + 2]
        shapes.append(Dimension((length, y0), (length, y1), length_text(y1 - y0), "right"))
    return Sketch(shapes)
