"""The solver against closed forms, statics, a finer mesh and an independent frame program. Units are kN and m."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from Pynite import FEModel3D

from calcsheets.standards.as2870 import grillage_layout as layout
from calcsheets.standards.as2870 import grillage_solver
from calcsheets.standards.as2870.grillage_solver import Ground, NoEquilibriumError, solve

GROUNDS = {
    "plateau": lambda raft: layout.plateau(raft, 5000),
    "rim": lambda raft: layout.rim(raft, 1000, 0.3),
    "dome": lambda raft: layout.dome(raft, 5000, 0.026, 2),
    "dish": lambda raft: layout.dish(raft, 1000, 0.05, 2, (1.64, 1.4)),
}


def house(walls=False, longest=0.2):
    lines = layout.grid_lines(13, 7, 3, 5)
    rigidity = {line.name: (2.25e6 if walls else 22e3) if line.edge else 35e3 for line in lines}
    gaps = [layout.Gap("A", 4.4, 5.3, 4218), layout.Gap("5", 1.0, 2.2, 320e3)] if walls else []
    return layout.Raft(lines, rigidity, {line.name: 12.2 if line.edge else 8 for line in lines}, 4, gaps, 0.91, longest)


def strip(length, rigidity, end_load, slab_load, longest=0.1):
    """Two beams 1 m apart, which bend alike: one beam 1 m wide with `rigidity`, and a load at each end."""
    lines = layout.grid_lines(length, 1, 2, 2)
    stiffness = {"A": rigidity / 2, "B": rigidity / 2, "1": 1e7, "2": 1e7}
    return layout.Raft(lines, stiffness, {"A": 0, "B": 0, "1": end_load, "2": end_load}, slab_load, [], 0, longest)


def middles(stations):
    return (stations[1:] + stations[:-1]) / 2


def test_a_finite_beam_on_an_elastic_foundation_with_end_loads():
    """Hetényi's closed form. The uniform load only adds settlement, which keeps every spring in contact."""
    length, rigidity, k, load, uniform = 8, 20e3, 5000, 30, 40
    raft = strip(length, rigidity, load, uniform)
    beam = solve(raft.grillage, layout.plateau(raft, k)).beams[0]
    lam, x = (k / (4 * rigidity)) ** 0.25, raft.grillage.xs
    a, b, scale = lam * x, lam * (length - x), np.sinh(lam * length) + np.sin(lam * length)
    deflection = 2 * load * lam / k * (np.cosh(a) * np.cos(b) + np.cosh(b) * np.cos(a)) / scale
    moment = -load / lam * (np.sinh(a) * np.sin(b) + np.sinh(b) * np.sin(a)) / scale
    assert beam.deflection - uniform / k == pytest.approx(deflection, abs=0.002 * deflection.max())
    assert 2 * beam.moment == pytest.approx(moment, abs=0.002 * -moment.min())
    assert 2 * beam.shear.max() == pytest.approx(load, rel=1e-6)


def test_a_weightless_beam_lifts_off_beyond_the_closed_form_contact_length():
    """Under a point load on springs without tension, contact ends at λx = π/2 (Weitsman)."""
    rigidity, k, load = 20e3, 5000, 100
    lines = layout.grid_lines(12, 1, 2, 3)
    stiffness = {line.name: rigidity / 2 if line.along_x else 1e7 for line in lines}
    raft = layout.Raft(lines, stiffness, {line.name: load * (line.name == "2") for line in lines}, 0, [], 0, 0.05)
    solution = solve(raft.grillage, layout.plateau(raft, k))
    lam = (k / (4 * rigidity)) ** 0.25
    assert 0.05 * (solution.pressure[:, 0] > 0).sum() == pytest.approx(np.pi / lam, abs=0.1)
    assert solution.beams[0].deflection.max() == pytest.approx(load * lam / (2 * k) / np.tanh(np.pi / 2), rel=0.002)
    assert 2 * solution.beams[0].sagging.max() == pytest.approx(load / (4 * lam) / np.tanh(np.pi / 2), rel=0.002)


def test_a_simple_span_has_its_exact_moment_and_shear_on_the_coarsest_mesh():
    raft = strip(6, 20e3, 0, 10, longest=2)
    ground = replace(layout.rim(raft, 0, 0), beam_modulus=[0, 0, 1e5, 1e5])
    beam = solve(raft.grillage, ground).beams[0]
    assert (2 * beam.sagging.max(), 2 * beam.shear.max()) == pytest.approx((10 * 6**2 / 8, 10 * 6 / 2))


@pytest.mark.parametrize("walls", [False, True])
@pytest.mark.parametrize("ground", ["plateau", "dome", "dish"])
def test_the_beams_carry_the_whole_load_and_the_whole_moment_of_every_section(ground, walls):
    raft = house(walls)
    grillage = raft.grillage
    solution = solve(grillage, GROUNDS[ground](raft))
    assert solution.pressure.min() >= 0
    assert solution.reaction == pytest.approx(4 * 91 + 12.2 * 40 + 8 * 34, rel=1e-8)
    net = (4 - solution.pressure) * np.outer(np.diff(grillage.xs), np.diff(grillage.ys))
    for along_x, stations, slab in ((True, grillage.xs, net.sum(axis=1)), (False, grillage.ys, net.sum(axis=0))):
        along = [line for line in raft.lines if line.along_x == along_x]
        forces = list(zip(middles(stations), slab + sum(raft.load[line.name] for line in along) * np.diff(stations)))  # noqa: B905
        forces += [(line.offset, raft.load[line.name] * line.span) for line in raft.lines if line not in along]
        statics = [-sum(force * max(cut - at, 0) for at, force in forces) for cut in stations]
        assert sum(solution.beams[raft.index(line.name)].moment for line in along) == pytest.approx(statics, abs=1e-4)


def peaks(raft, ground):
    beams = solve(raft.grillage, GROUNDS[ground](raft)).beams
    return [
        np.ptp(np.concatenate([beam.deflection for beam in beams])),
        max(max(beam.hogging.max(), beam.sagging.max()) for beam in beams),
        max(beam.shear.max() for beam in beams),
    ]


@pytest.mark.parametrize("walls", [False, True])
@pytest.mark.parametrize("ground", GROUNDS)
def test_halving_the_mesh_changes_no_peak_by_one_percent(ground, walls):
    assert peaks(house(walls), ground) == pytest.approx(peaks(house(walls, 0.1), ground), rel=0.01)


class Frame:
    """The same beams in PyNite, whose Y is up and whose Z is our y."""

    def __init__(self, raft):
        self.raft, self.model = raft, FEModel3D()
        self.model.add_material("unit", 1e6, 1e6, 0.2, 0)
        for line, beam in zip(raft.lines, raft.grillage.beams, strict=True):
            for at, ends in enumerate(pairwise(raft.stations(line.name))):
                name = f"{line.name}.{at}"
                self.model.add_section(name, 1, 1, beam.rigidity[at] / 1e6, 1e-10)
                self.model.add_member(name, *(self.node(*line.point(end)) for end in ends), "unit", name)
                self.spread(line, at, beam.load[at])

    def node(self, x, y):
        name = f"{x:.4f},{y:.4f}"
        if name not in self.model.nodes:
            self.model.add_node(name, x, 0, y)
            self.model.def_support(name, support_DX=True, support_DZ=True, support_RY=True)
        return name

    def spread(self, line, element, load):
        self.model.add_member_dist_load(f"{line.name}.{element}", "FY", -load, -load)

    def press(self, pressure):
        """Each cell's force spans both ways by the lever rule, and the four corners take one of them back."""
        xs, ys = self.raft.grillage.xs, self.raft.grillage.ys
        spread, corners = {}, {}
        for (i, j), value in np.ndenumerate(pressure):
            force = value * (xs[i + 1] - xs[i]) * (ys[j + 1] - ys[j])
            sides = self.neighbours(True, middles(ys)[j]), self.neighbours(False, middles(xs)[i])
            for lines, at, stations in zip(sides, (i, j), (xs, ys), strict=True):
                for line, share in lines:
                    spread[line, at] = spread.get((line, at), 0) + force * share / (stations[at + 1] - stations[at])
            for along, first in sides[0]:
                for across, second in sides[1]:
                    name = self.node(across.offset, along.offset)
                    corners[name] = corners.get(name, 0) + force * first * second
        for (line, at), load in spread.items():
            self.spread(line, at, load)
        for name, force in corners.items():
            self.model.add_node_load(name, "FY", force)

    def neighbours(self, along_x, place):
        lines = [line for line in self.raft.lines if line.along_x == along_x]
        near, far = next(pair for pair in pairwise(lines) if pair[1].offset > place)
        share = (place - near.offset) / (far.offset - near.offset)
        return (near, 1 - share), (far, share)

    def springs(self, moduli):
        """Compression only, lumped at the nodes."""
        stiffness = {}
        for line, modulus in zip(self.raft.lines, moduli, strict=True):
            for ends in pairwise(self.raft.stations(line.name)):
                for name in (self.node(*line.point(end)) for end in ends):
                    stiffness[name] = stiffness.get(name, 0) + modulus * (ends[1] - ends[0]) / 2
        for name, k in stiffness.items():
            if k:
                self.model.def_support_spring(name, "DY", k, "-")

    def assert_agrees(self, solution):
        self.model.analyze(check_stability=False)
        spread = np.ptp(np.concatenate([beam.deflection for beam in solution.beams]))
        greatest = max(abs(beam.moment).max() for beam in solution.beams)
        for line, beam in zip(self.raft.lines, solution.beams, strict=True):
            nodes = [self.model.nodes[self.node(*line.point(at))] for at in self.raft.stations(line.name)]
            members = [self.model.members[f"{line.name}.{at}"] for at in range(len(nodes) - 1)]
            assert beam.deflection == pytest.approx([-node.DY["Combo 1"] for node in nodes], abs=0.01 * spread)
            moments = [-member.moment("Mz", 0) for member in members]
            assert beam.moment[:-1] == pytest.approx(moments, abs=0.01 * greatest)


@pytest.mark.parametrize("walls", [False, True])
def test_pynite_agrees_on_the_house_in_edge_heave(walls):
    raft = house(walls, 0.35)
    ground = GROUNDS["rim"](raft)
    frame = Frame(raft)
    frame.press(np.full_like(ground.modulus, 4))
    frame.springs(ground.beam_modulus)
    frame.assert_agrees(solve(raft.grillage, ground))


def test_pynite_agrees_on_where_beams_lift_off():
    raft = house(longest=0.35)
    raft = replace(raft, slab_load=0, load={name: 40 if name in "A3" else 0.5 for name in raft.load})
    ground = replace(GROUNDS["rim"](raft), beam_modulus=[1500] * len(raft.lines))
    solution = solve(raft.grillage, ground)
    assert np.mean(np.concatenate([beam.deflection for beam in solution.beams]) < 0) > 0.15
    frame = Frame(raft)
    frame.springs(ground.beam_modulus)
    frame.assert_agrees(solution)


@pytest.mark.parametrize("ground", ["plateau", "dome"])
def test_pynite_agrees_in_centre_heave_under_the_same_soil_pressure(ground):
    """PyNite has no spring that acts between beams. So it takes our pressures, and only its corners are held."""
    raft = house(True, 0.35)
    solution = solve(raft.grillage, GROUNDS[ground](raft))
    frame = Frame(raft)
    frame.press(4 - solution.pressure)
    corners = []
    for name, y in (("A", 0), ("C", 7)):
        for end, x in ((0, 0), (-1, 13)):
            corners.append(frame.node(x, y))
            frame.model.def_node_disp(corners[-1], "DY", -solution.beams[raft.index(name)].deflection[end])
    frame.assert_agrees(solution)
    assert [frame.model.nodes[name].RxnFY["Combo 1"] for name in corners] == pytest.approx([0] * 4, abs=0.01)


def test_the_mounds_move_by_the_whole_movement_at_the_edge_and_not_beyond_the_edge_distance():
    raft = house(longest=0.05)
    x, middle = middles(raft.grillage.xs), len(raft.grillage.ys) // 2
    dome, dish = (GROUNDS[name](raft).level[:, middle] for name in ("dome", "dish"))
    assert np.interp([0.091, 0.455, 1, 12.545], x, dome) == pytest.approx([0.02106, 0.0065, 0, 0.0065], abs=5e-5)
    assert np.interp([0.164, 0.82, 1.7, 12.18], x, dish) == pytest.approx([0.0005, 0.0125, 0.05, 0.0125], abs=5e-5)


def test_a_raft_that_overturns_has_no_result():
    raft = house()
    ground = GROUNDS["plateau"](raft)
    ground.modulus[middles(raft.grillage.xs) > 5] = 0
    with pytest.raises(NoEquilibriumError):
        solve(raft.grillage, ground)


def test_a_raft_that_is_free_to_rock_has_no_result():
    raft = house()
    nothing = GROUNDS["rim"](raft).modulus
    with pytest.raises(NoEquilibriumError, match="too little support"):
        solve(raft.grillage, Ground(nothing, nothing, [1500 * (line.name == "B") for line in raft.lines]))


def test_an_unfinished_solution_is_never_returned(monkeypatch):
    monkeypatch.setattr(grillage_solver, "MAX_ITERATIONS", 2)
    raft = house()
    with pytest.raises(NoEquilibriumError, match="did not converge"):
        solve(raft.grillage, GROUNDS["dome"](raft))
