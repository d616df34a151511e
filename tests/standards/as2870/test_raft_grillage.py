import random

import numpy as np
import pytest
from pydantic import ValidationError

from calcsheets.core.entries import Figure, Solved
from calcsheets.core.errors import CalcError
from calcsheets.standards.as2870 import grillage_solver
from calcsheets.standards.as2870.raft_grillage import raft_grillage
from calcsheets.standards.as2870.raft_grillage_inputs import RaftGrillageInputs
from calcsheets.standards.as2870.raft_grillage_results import rounded_up
from tests.support.calculator import assert_sound

WALLED = {key: field.examples[0] for key, field in RaftGrillageInputs.model_fields.items() if field.examples}
HOUSE = {
    "construction": "masonry veneer",
    "surface_movement": "37 mm",
    "suction_depth": "1.5 m",
    "length": "13 m",
    "width": "7 m",
    "longitudinal_beams": 3,
    "transverse_beams": 5,
    "slab_load": "4 kPa",
    "external_wall_load": "12.2 kN/m",
    "internal_wall_load": "8 kN/m",
    "beam_depth": "400 mm",
    "bottom_steel": "3-L11TM",
    "slab_mesh": "SL72",
}
BOX = HOUSE | {"construction": "reinforced masonry", "bond_beam_bars": "4-N12", "openings": []}


def run(inputs, **options):
    return raft_grillage.run(inputs, printed=False, **options)


def door(line, start, width="900 mm"):
    return {"line": line, "kind": "door", "start": start, "width": width}


def failures(inputs):
    return [check.description for check in run(inputs).checks if not check.passed]


@pytest.fixture(scope="module")
def example():
    return raft_grillage.run(WALLED)


def test_the_example_passes_and_is_sound(example):
    assert example.passed
    assert_sound(example)
    assert not [name for name in example.values if "(" in name]


def test_each_heave_balances_the_load_and_is_plotted(example):
    total = 4 * 91 + 12.2 * 40 + 8 * (2 * 13 + 3 * 7)
    assert [example.values[name].value for name in ("P", "R_ch", "R_eh")] == pytest.approx([total] * 3)
    assert example.results["residual_centre_heave"].value < 1e-5
    assert sum(isinstance(entry, Figure) and "Deflected" in entry.caption for entry in example.entries) == 2


def test_every_member_is_checked_in_both_senses_and_in_shear():
    checks = [check.description for check in run(BOX | {"internal_walls": ["3"]}).checks]
    for member in ("external walls", "internal walls", "internal beams"):
        for action in ("Hogging", "Sagging", "Shear"):
            assert sum(check.startswith(f"{action} of the {member}") for check in checks) == 1


def test_a_square_ring_in_edge_heave_follows_from_statics():
    """With no internal beams and stiff edges, each edge carries half of the slab less what its springs return."""
    ring = {key: value for key, value in BOX.items() if key != "internal_wall_load"}
    values = run(ring | {"length": "4 m", "width": "4 m", "longitudinal_beams": 2, "transverse_beams": 2}).values
    net = 4 * 4 / 2 - 4 * 4 * 4 / 16
    assert values["M*_s,A,eh"].value == pytest.approx(net * 4**2 / 8, rel=0.005)
    assert values["V*_A,eh"].value == pytest.approx(net * 4 / 2, rel=0.005)


def test_the_chapters_runs_rank_as_it_found():
    box = BOX | {"beam_depth": "300 mm", "internal_beam_depth": "400 mm"}
    runs = [run(inputs) for inputs in (HOUSE, box, box | {"internal_walls": "B, 2, 3, 4"})]
    for name in ("deflection_centre_heave", "deflection_edge_heave"):
        first, second, third = (each.results[name].value for each in runs)
        assert first > second > third


@pytest.mark.parametrize("mound", ["stepped", "parabolic"])
def test_more_movement_bends_the_raft_more(mound):
    runs = [run(HOUSE | {"mound": mound, "surface_movement": f"{y_s} mm"}) for y_s in (20, 40, 60)]
    deflections = [each.results["deflection_centre_heave"].value for each in runs]
    assert deflections == sorted(set(deflections))


def test_a_parabolic_mound_is_marked_unconfirmed():
    assert run(HOUSE | {"mound": "parabolic"}).values["m"].ref.standing == "unconfirmed"


def test_an_opening_sheds_no_load_from_the_checks():
    """The chapter's stiffness would let a door take almost no moment, although its capacity presumes a deep beam."""
    solid = run(WALLED | {"openings": []}).values["M*_s,B,eh"].value
    opened = run(WALLED | {"openings": [door("B", "6.1 m")]}).values["M*_s,o1,eh"].value
    assert opened == pytest.approx(solid, rel=0.01)


@pytest.mark.parametrize(
    ("inputs", "failure"),
    [
        (HOUSE, "Deflection of the whole raft"),
        (HOUSE, "Sagging of the internal beams"),
        (HOUSE, "Hogging of the edge beams"),
        (HOUSE, "Ductility of the internal beams, sagging"),
        (HOUSE | {"transverse_beams": 4}, "Beam spacing"),
        (WALLED | {"permissible_deflection": "2 mm"}, "Deflection of the whole raft"),
        (WALLED | {"bond_beam_bars": "2-N12"}, "Sagging of the internal walls"),
        (WALLED | {"openings": [door("B", "0.5 m")]}, "Shear (opening 1"),
        (WALLED | {"openings": [door("A", "0.5 m", "4.8 m")]}, "Bending of the chords (opening 1"),
        (BOX | {"openings": [door("A", "1 m", "4.8 m")]}, "Movement between the jambs (opening 1"),
    ],
)
def test_each_weakness_fails(inputs, failure):
    assert any(found.startswith(failure) for found in failures(inputs))


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        (HOUSE | {"width": "14 m"}, "longer side"),
        (HOUSE | {"longitudinal_beams": 8}, "less than 1.2 m apart"),
        (HOUSE | {"internal_wall_load": None}, "needs internal_wall_load"),
        (HOUSE | {"longitudinal_beams": 2, "transverse_beams": 2}, "internal_wall_load does not apply"),
        (HOUSE | {"wall_height": "2700 mm"}, "wall_height does not apply"),
        (HOUSE | {"openings": [door("A", "1 m")]}, "openings does not apply"),
        (HOUSE | {"slab_load": "2 kPa"}, "2.5 kPa that the concrete alone weighs"),
        (HOUSE | {"internal_wall_load": "2 kN/m"}, "2.25 kN/m that the concrete alone weighs"),
        (HOUSE | {"width": "4 m", "surface_movement": "70 mm"}, "could rock"),
        (HOUSE | {"element_length": "300 mm"}, "from 100 mm to 200 mm"),
        (BOX | {"openings": None}, "List every door"),
        (BOX | {"bond_beam_bars": None}, "needs bond_beam_bars"),
        (BOX | {"internal_walls": ["A"]}, "not an internal line"),
        (WALLED | {"construction": "reinforced masonry with articulated internal walls"}, "does not apply"),
        (BOX | {"openings": [door("B", "1 m")]}, "no reinforced wall"),
        (BOX | {"openings": [door(1, "6 m")]}, "opening 1 and the end of the wall"),
        (BOX | {"openings": [door("a", "0 m")]}, "start of the wall and opening 1"),
        (BOX | {"openings": [door("A", "2 m"), door("A", "1 m", "3 m")]}, "opening 2 and opening 1"),
        (BOX | {"openings": [door("A", "2 m") | {"kind": "window"}]}, "needs sill_height"),
        (BOX | {"openings": [door("A", "2 m") | {"kind": "window", "sill_height": "2.2 m"}]}, "no window"),
    ],
)
def test_refusals(inputs, message):
    with pytest.raises((CalcError, ValidationError), match=message):
        run(inputs)


def test_a_solve_that_does_not_converge_is_an_error(monkeypatch):
    monkeypatch.setattr(grillage_solver, "MAX_ITERATIONS", 1)
    with pytest.raises(CalcError, match="no result in centre heave: the solution did not converge"):
        run(HOUSE)


@pytest.mark.parametrize(
    ("value", "rounded"),
    [(0, 0), (1e-9, 0), (0.004, 0.01), (12.01, 12.1), (12 + 1e-8, 12), (10 - 1e-9, 10), (999.2, 1000), (1234, 1240)],
)
def test_results_round_up_to_three_figures(value, rounded):
    assert rounded_up(value) == rounded


@pytest.mark.parametrize("inputs", [WALLED, HOUSE, HOUSE | {"mound": "parabolic"}])
def test_the_record_does_not_depend_on_the_order_of_the_arithmetic(inputs, monkeypatch):
    """Another machine, or another number of threads, rounds differently. So does solving in a shuffled order."""
    first, exact, shuffle = run(inputs), np.linalg.solve, np.random.default_rng(1)

    def shuffled(matrix, vector):
        order = shuffle.permutation(len(vector))
        return exact(matrix[np.ix_(order, order)], vector[order])[np.argsort(order)]

    monkeypatch.setattr(np.linalg, "solve", shuffled)
    assert run(inputs) == first


@pytest.mark.parametrize("seed", range(8))
def test_any_raft_converges_and_is_sound(seed):
    pick = random.Random(seed)
    width = pick.randint(70, 120) / 10
    inputs = pick.choice([HOUSE, BOX | {"openings": [door("A", f"{pick.randint(400, 5000)} mm")]}]) | {
        "mound": pick.choice(["stepped", "parabolic"]),
        "surface_movement": f"{pick.randint(0, 90)} mm",
        "width": f"{width} m",
        "length": f"{width + pick.randint(0, 100) / 10} m",
        "longitudinal_beams": pick.randint(2, 4),
        "transverse_beams": pick.randint(3, 6),
        "beam_depth": f"{pick.randint(30, 110) * 10} mm",
    }
    calculation = raft_grillage.run(inputs)
    assert_sound(calculation)
    assert all(entry.value >= 0 for entry in calculation.entries if isinstance(entry, Solved))
