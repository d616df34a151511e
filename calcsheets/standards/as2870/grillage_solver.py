"""A plan grillage on springs that take no tension. Plain numbers, in kN and m; down and sagging are positive.

Beams run the whole length or width of a rectangle and have no torsional stiffness, so the only unknowns are the
deflections of their nodes. The slab has no stiffness. Each point of a panel follows the four beams around it (a Coons
patch), and by virtual work the same weights hand its load and its soil pressure back to them. Those weights follow any
fold along a grid line exactly, so the beams that cross a section carry the whole of its moment and shear.

The potential energy is convex, so Newton's method with a line search finds the one equilibrium if there is any.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...core.errors import CalcError

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

TOLERANCE = 1e-7
"""The largest out-of-balance force at any node, as a share of the whole load."""
MAX_ITERATIONS = 60
_SLACK = 1e-7  # of a lifted spring's stiffness: it steers a step while too few springs bear, and carries no force


class NoEquilibriumError(CalcError):
    """The grillage found no stable position on its springs."""


@dataclass(frozen=True)
class Beam:
    """One line of the grillage. The arrays have a number for each element."""

    along_x: bool
    station: int
    """Its place among the stations of the other axis."""
    rigidity: Floats
    load: Floats
    """Per metre."""


@dataclass(frozen=True)
class Grillage:
    """Stations along each axis, and beams on some of them, including the first and the last."""

    xs: Floats
    ys: Floats
    beams: Sequence[Beam]
    slab_load: float

    def stations(self, beam: Beam) -> Floats:
        return self.xs if beam.along_x else self.ys


@dataclass(frozen=True)
class Ground:
    """Springs under each cell of the slab, indexed [x, y], and directly under each beam."""

    modulus: Floats
    """Pressure per metre of compression."""
    level: Floats
    """How far the unloaded surface has fallen."""
    beam_modulus: Sequence[float]
    """Force per metre of beam, per metre of compression. These springs stand at level zero."""


@dataclass(frozen=True)
class Response:
    """One beam's deflection and moment at each node, and its extreme actions within each element."""

    deflection: Floats
    moment: Floats
    sagging: Floats
    hogging: Floats
    shear: Floats


@dataclass(frozen=True)
class Solution:
    beams: list[Response]
    pressure: Floats
    """Under each cell of the slab."""
    reaction: float
    residual: float


@dataclass(frozen=True)
class _Patch:
    """Points that carry a load and a spring: the cells of one panel, or the elements of one beam."""

    nodes: Indices
    shape: Floats
    """Each point's deflection, from those of the nodes."""
    elements: Indices
    share: Floats
    """The part of each point's force that is spread along each element. The rest acts at the panel's corners."""
    load: Floats
    spring: Floats
    level: Floats
    cells: tuple[slice, slice] | None = None

    def compression(self, w: Floats) -> Floats:
        return self.shape @ w[self.nodes] - self.level

    def reaction(self, w: Floats) -> Floats:
        return self.spring * np.maximum(self.compression(w), 0)


class _Line:
    """A beam's bending, by the three-moment equation."""

    def __init__(self, beam: Beam, stations: Floats, nodes: Indices, first_element: int) -> None:
        self.beam, self.nodes = beam, nodes
        self.lengths = np.diff(stations)
        self.elements = first_element + np.arange(len(self.lengths))
        self.kinks = -np.diff(np.diff(np.eye(len(nodes)), axis=0) / self.lengths[:, None], axis=0)
        f = self.lengths / beam.rigidity
        self.rigidity = np.linalg.inv(
            np.diag((f[:-1] + f[1:]) / 3) + np.diag(f[1:-1] / 6, 1) + np.diag(f[1:-1] / 6, -1)
        )

    def moments(self, w: Floats) -> Floats:
        """At the inner nodes. Differences are taken first, so that a stiff wall's rigid movement adds no noise."""
        return self.rigidity @ -np.diff(np.diff(w[self.nodes]) / self.lengths)

    def response(self, w: Floats, spread: Floats) -> Response:
        """`spread` is the net force along each element of the grillage."""
        moment = np.pad(self.moments(w), 1)
        force = spread[self.elements]
        first = np.diff(moment) / self.lengths + force / 2
        last = first - force
        turning = np.divide(first, force, out=np.zeros_like(force), where=first * last < 0)
        extremes = np.array([moment[:-1], moment[1:], moment[:-1] + first * turning * self.lengths / 2])
        return Response(
            deflection=w[self.nodes],
            moment=moment,
            sagging=extremes.max(axis=0, initial=0),
            hogging=(-extremes).max(axis=0, initial=0),
            shear=np.maximum(abs(first), abs(last)),
        )


class _Model:
    def __init__(self, grillage: Grillage, ground: Ground) -> None:
        self.grillage, self.ground = grillage, ground
        numbers: dict[tuple[int, int], int] = {}
        self.lines: list[_Line] = []
        ends: list[tuple[int, int]] = []
        for beam in grillage.beams:
            stations = grillage.stations(beam)
            places = [(at, beam.station) if beam.along_x else (beam.station, at) for at in range(len(stations))]
            nodes = [numbers.setdefault(place, len(numbers)) for place in places]
            self.lines.append(_Line(beam, stations, np.array(nodes), len(ends)))
            ends += pairwise(nodes)
        self.numbers, self.ends = numbers, np.array(ends)
        self.patches = [*self._beam_patches(), *self._panels()]
        self.total_load = sum(float(patch.load.sum()) for patch in self.patches)
        self.bending = np.zeros((len(numbers), len(numbers)))
        for line in self.lines:
            self.bending[np.ix_(line.nodes, line.nodes)] += line.kinks.T @ line.rigidity @ line.kinks

    def _means(self, elements: Indices) -> tuple[Indices, Floats]:
        """The nodes of some elements, and each element's deflection as the mean of its two ends'."""
        nodes = np.unique(self.ends[elements])
        return nodes, np.asarray((self.ends[elements][:, :, None] == nodes).mean(axis=1))

    def _beam_patches(self) -> Iterator[_Patch]:
        for line, modulus in zip(self.lines, self.ground.beam_modulus, strict=True):
            nodes, means = self._means(line.elements)
            h = line.lengths
            yield _Patch(nodes, means, line.elements, np.eye(len(h)), line.beam.load * h, modulus * h, 0 * h)

    def _panels(self) -> Iterator[_Patch]:
        ordered = sorted(self.lines, key=lambda line: line.beam.station)
        for south, north in pairwise(line for line in ordered if line.beam.along_x):
            for west, east in pairwise(line for line in ordered if not line.beam.along_x):
                yield self._panel(south, north, west, east)

    def _panel(self, south: _Line, north: _Line, west: _Line, east: _Line) -> _Patch:
        i, j = slice(west.beam.station, east.beam.station), slice(south.beam.station, north.beam.station)
        dx, dy = south.lengths[i], west.lengths[j]
        levers = []
        for sizes in (dx, dy):
            far = (np.cumsum(sizes) - sizes / 2) / sizes.sum()
            levers.append(np.column_stack([1 - far, far]))
        to_x, to_y = levers
        share = np.hstack([np.kron(np.eye(len(dx)), to_y), np.kron(to_x, np.eye(len(dy)))])
        sides = np.column_stack([south.elements[i], north.elements[i]]).ravel()
        elements = np.concatenate([sides, west.elements[j], east.elements[j]])
        nodes, means = self._means(elements)
        shape = share @ means
        corners = [self.numbers[x, y] for x in (i.start, i.stop) for y in (j.start, j.stop)]
        shape[:, np.searchsorted(nodes, corners)] -= np.kron(to_x, to_y)
        area = np.outer(dx, dy).ravel()
        load, spring = self.grillage.slab_load * area, self.ground.modulus[i, j].ravel() * area
        return _Patch(nodes, shape, elements, share, load, spring, self.ground.level[i, j].ravel(), (i, j))

    def imbalance(self, w: Floats) -> Floats:
        """The net downward force on each node."""
        force = np.zeros_like(w)
        for patch in self.patches:
            force[patch.nodes] += (patch.load - patch.reaction(w)) @ patch.shape
        for line in self.lines:
            force[line.nodes] -= line.moments(w) @ line.kinks
        return force

    def springs(self, w: Floats, slack: float) -> Floats:
        """The stiffness of the springs that bear, with `slack` of that of the rest."""
        stiffness = np.zeros_like(self.bending)
        for patch in self.patches:
            bearing = patch.spring * np.where(patch.compression(w) > 0, 1.0, slack)
            stiffness[np.ix_(patch.nodes, patch.nodes)] += (patch.shape.T * bearing) @ patch.shape
        return stiffness

    def advance(self, w: Floats) -> Floats:
        """One step of Newton's method, halved until it stops short of the least energy in its direction."""
        force = self.imbalance(w)
        step = np.linalg.solve(self.bending + self.springs(w, _SLACK), force)
        for _ in range(40):
            if self.imbalance(w + step) @ step >= -1e-4 * abs(force @ step):
                break
            step /= 2
        return np.asarray(w + step)

    def is_held(self, w: Floats) -> bool:
        """Whether the springs that bear resist each movement that bends no beam: sinking, two tilts and a twist."""
        xs, ys = self.grillage.xs, self.grillage.ys
        places = np.array(list(self.numbers))
        x, y = xs[places[:, 0]] / xs[-1] - 0.5, ys[places[:, 1]] / ys[-1] - 0.5
        modes = np.array([np.ones_like(x), x, y, x * y])
        stiffness = np.linalg.eigvalsh(modes @ self.springs(w, 0) @ modes.T)
        return bool(stiffness[0] > 1e-9 * stiffness[-1])

    def solution(self, w: Floats, residual: float) -> Solution:
        spread = np.zeros(len(self.ends))
        pressure = np.zeros_like(self.ground.modulus)
        for patch in self.patches:
            spread[patch.elements] += (patch.load - patch.reaction(w)) @ patch.share
            if patch.cells:
                modulus = self.ground.modulus[patch.cells]
                pressure[patch.cells] = modulus * np.maximum(patch.compression(w), 0).reshape(modulus.shape)
        reaction = sum(float(patch.reaction(w).sum()) for patch in self.patches)
        return Solution([line.response(w, spread) for line in self.lines], pressure, reaction, residual)


def solve(grillage: Grillage, ground: Ground) -> Solution:
    """The equilibrium of a grillage. It raises NoEquilibriumError rather than return anything else."""
    model = _Model(grillage, ground)
    w = np.full(len(model.numbers), ground.level.max(initial=0) + 1e-3)
    if not model.is_held(w):
        raise NoEquilibriumError("the ground gives too little support to hold the raft")
    residual = np.inf
    for _ in range(MAX_ITERATIONS):
        w = model.advance(w)
        previous, residual = residual, float(abs(model.imbalance(w)).max()) / model.total_load
        # A further step after the first within tolerance leaves only rounding error.
        if max(previous, residual) <= TOLERANCE:
            if not model.is_held(w):
                raise NoEquilibriumError("the raft balances on too little ground, and is free to rock")
            return model.solution(w, residual)
    raise NoEquilibriumError(f"the solution did not converge in {MAX_ITERATIONS} iterations")
