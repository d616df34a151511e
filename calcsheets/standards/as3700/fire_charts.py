"""Height against length, drawn from the slenderness formulas themselves."""

import math
from collections.abc import Mapping

from ...core.drawing import Axis, Chart, Point, Series
from ...core.numbers import number_text
from ...core.values import Value
from .fire_slenderness import Slenderness

EXTENT = 9.0
"""Of the chapter's axes, in metres."""


def greatest_height(ratio: Slenderness, limit: Value, length: float = math.inf) -> float:
    """In metres, for a wall of that length. S_1 grows with H and S_2 with √(H L), so one panel gives every other."""
    H, L = ratio.panel.H.to("m"), ratio.panel.L.to("m")
    vertical = H * limit.si / ratio.S_1.si
    if ratio.S_2 is None:
        return vertical
    return max(vertical, H * L / length * (limit.si / ratio.S_2.si) ** 2)


def _curve(ratio: Slenderness, limit: Value, extent: float) -> list[Point]:
    level = greatest_height(ratio, limit)
    if ratio.S_2 is None:
        return [(0, level), (extent, level)]
    short = extent / 1000
    area = short * greatest_height(ratio, limit, short)
    first, corner = area / extent, area / level
    lengths = [first * (corner / first) ** (step / 24) for step in range(25)] if first < corner else [short]
    points = [(length, greatest_height(ratio, limit, length)) for length in (*lengths, max(corner, extent))]
    return [(round(length, 4), round(height, 4)) for length, height in points]


def height_chart(ratio: Slenderness, limits: Mapping[int, Value], extent: float = EXTENT) -> Chart:
    """A curve for each period, labelled with the height that any length of wall may reach."""
    curves = [
        Series(
            f"{period} min: {number_text(greatest_height(ratio, limit), decimals=2)} m", _curve(ratio, limit, extent)
        )
        for period, limit in limits.items()
    ]
    return Chart(Axis("Length between supports (m)", 0, extent), Axis("Height (m)", 0, extent), curves, height=160)


def wall_chart(ratio: Slenderness, limits: Mapping[int, Value]) -> Chart:
    """The chart of the governing panel, with its design point."""
    point = ratio.panel.L.to("m"), ratio.panel.H.to("m")
    chart = height_chart(ratio, limits, math.ceil(max(1.5 * max(point), 4)))
    chart.series.append(Series("Design point", [point], marker=True))
    return chart
