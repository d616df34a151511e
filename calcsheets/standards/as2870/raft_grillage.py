"""Designs 4 and 5 by computer: a raft as a plan grillage of beams and walls, in centre heave and in edge heave."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...core.errors import CalcError
from ...core.functions import maximum, minimum
from ...core.sheet import Sheet
from ...core.types import calculation
from ...core.values import Value, literal
from . import grillage_layout as layout
from . import raft_grillage_figures as figures
from . import raft_grillage_members as sections
from . import raft_grillage_results as results
from .concrete import Beam, Concrete, Position, concrete
from .construction import equivalent_construction, permissible_deflection
from .edge_distances import CHART, centre_heave_distance, edge_heave_distance, mound_movement, require_core
from .grillage_solver import Ground, NoEquilibriumError, solve
from .raft_grillage_inputs import RaftGrillageInputs
from .sources import AS2870, CHAPTER, EXAMPLE
from .wall_beam_section import wall_caveats


@dataclass(frozen=True)
class _Plan:
    L: Value
    W: Value
    n_along: Value
    n_across: Value
    S: Value
    """The closer of the two spacings."""


@dataclass(frozen=True)
class _Loads:
    slab: Value
    edge: Value
    internal: Value | None
    total: Value


def _weight(inputs: RaftGrillageInputs) -> list[float]:
    """Concrete in the beams, then steel in them, then the walls."""
    edge, depth = inputs.bottom_steel, inputs.beam_depth
    concrete_volume = steel = 0.0
    for line in inputs.lines:
        bars = edge if line.edge else inputs.internal_bottom_steel or edge
        top = inputs.top_steel if line.edge else inputs.internal_top_steel or inputs.top_steel
        concrete_volume += line.span * (depth if line.edge else inputs.internal_beam_depth or depth).si
        steel += line.span * sum(each.total * each.diameter**2 for each in (bars, top) if each)
    bond = inputs.bond_beam_bars.area if inputs.bond_beam_bars else 0
    return [concrete_volume * inputs.beam_width.si, steel, inputs.wall_thickness.si, bond]


@calculation("raft-grillage", "Raft by grillage analysis", weight=_weight)
def raft_grillage(sheet: Sheet, inputs: RaftGrillageInputs) -> None:
    parts = "beams and reinforced walls" if inputs.walls else "beams"
    sheet.note(
        f"Check a rectangular raft on reactive soil as a plan grillage of {parts}, on springs that take no tension, "
        "in centre heave and in edge heave.",
        role="brief",
        ref=AS2870.clause("4.7" if inputs.walls else "4.4"),
    )
    key = ". Heavy lines are reinforced walls" if inputs.walls else ""
    sheet.figure(f"Plan{key}{', D a door and W a window' if inputs.openings else ''}", figures.plan(inputs))
    sheet.section("Site and layout")
    sheet.choice(inputs, "construction")
    y_s = sheet.input(inputs, "surface_movement", "y_s")
    H_s = sheet.input(inputs, "suction_depth", "H_s")
    plan = _plan(sheet, inputs, y_s)
    y_m = mound_movement(sheet, y_s)
    e_c = centre_heave_distance(sheet, y_m, H_s)
    require_core(sheet, e_c, plan.W, "width")
    sheet.result("edge_distance_centre_heave", e_c)

    sheet.section("Materials and sizes")
    c = concrete(sheet, inputs)
    beams = sections.beams(sheet, inputs, plan.S)
    loads = _loads(sheet, inputs, plan, c, beams)
    members = sections.members(sheet, inputs, c, beams)

    sheet.section("Model")
    sections.summarise(sheet, members)
    raft, uses = _model(sheet, inputs, plan, loads, members, e_c)
    sheet.choice(inputs, "mound", ref=CHART)
    sheet.figure("The ground, not to scale", figures.ground(inputs.mound == "stepped"))
    k_c = sheet.constant("k_c", "5000 kPa/m", "Stiffness of the ground in centre heave", ref=CHART)
    k_e = sheet.constant("k_e", "1000 kPa/m", "Stiffness of the ground in edge heave", ref=CHART)
    if inputs.mound == "stepped":
        centre, edge = _stepped(sheet, raft, k_c, k_e, e_c, beams["edge"].b_w)
    else:
        centre, edge = _parabolic(sheet, raft, k_c, k_e, e_c, y_m, plan)
    heaves = [
        _heave(sheet, name, raft, ground, loads.total, [*uses, *soil])
        for name, (ground, soil) in (("centre heave", centre), ("edge heave", edge))
    ]

    results.check_strength(sheet, members, heaves)
    sheet.section("Deflection")
    results.check_deflection(sheet, raft, heaves, *_limits(sheet, inputs, plan))
    if members.openings:
        results.check_openings(sheet, members.openings, heaves)
    if inputs.walls:
        wall_caveats(sheet)
    sheet.not_checked("The slab spanning between its beams, and its mesh for shrinkage.")
    sheet.not_checked("Bearing pressure, point loads, re-entrant corners, and twisting of the edge beams.")
    sheet.not_checked("Ground that moves on one side only, as beside trees or a leak.")


def _plan(sheet: Sheet, inputs: RaftGrillageInputs, y_s: Value) -> _Plan:
    L, W = sheet.input(inputs, "length", "L"), sheet.input(inputs, "width", "W")
    n_along, n_across = sheet.input(inputs, "longitudinal_beams", "n_L"), sheet.input(inputs, "transverse_beams", "n_W")
    S_L = sheet.step("S_L", W / (n_along - 1), "Spacing of the beams along the length", unit="m")
    S_W = sheet.step("S_W", L / (n_across - 1), "Spacing of the beams across the width", unit="m")
    widest = sheet.step("S_max", maximum(S_L, S_W), "Wider spacing", unit="m")
    class_S = sheet.constant("y_S", "20 mm", "Greatest surface movement of Class S", ref=AS2870.table("2.3"))
    if sheet.decide(y_s > class_S, "Class M or worse", "Class S or better"):
        ref = AS2870.clause("5.3.9")
        most = sheet.constant("S_lim", "4 m", "Greatest distance from an edge to the first internal beam", ref=ref)
    else:
        ref = CHAPTER.table("10.1").derived()
        most = sheet.constant("S_lim", "6 m", "Widest tabled spacing, as the slab is not checked", ref=ref)
    sheet.check(widest <= most, "Beam spacing", ref=ref, remedy="Add beams.", utilisation=False)
    S = sheet.step("S", minimum(S_L, S_W), "Closer spacing, which sets every flange", unit="m")
    return _Plan(L, W, n_along, n_across, S)


def _loads(sheet: Sheet, inputs: RaftGrillageInputs, plan: _Plan, c: Concrete, beams: dict[Position, Beam]) -> _Loads:
    sheet.section("Loads")
    sheet.note("Loads are permanent plus half of imposed, and include all self-weight. Nothing is added.", ref=EXAMPLE)
    density = sheet.constant("γ_c", "25 kN/m³", "Unit weight of concrete, to test that they do", ref=EXAMPLE)

    def load(key: str, symbol: str, own_weight: Value) -> Value:
        value = sheet.input(inputs, key, symbol)
        least = f"{own_weight.to(value.measure.unit.text):.3g} {value.measure.unit.text}"
        message = f"{key} is less than the {least} that the concrete alone weighs. Include all self-weight in it."
        sheet.require(value >= own_weight, message, key=key)
        return value

    stems = {position: density * beam.b_w * (beam.D - c.t) for position, beam in beams.items()}
    q = load("slab_load", "q", density * c.t)
    w_e = load("external_wall_load", "w_e", stems["edge"])
    total, w_i = q * plan.L * plan.W + 2 * w_e * (plan.L + plan.W), None
    if "internal" in beams:
        w_i = load("internal_wall_load", "w_i", stems["internal"])
        total += w_i * ((plan.n_along - 2) * plan.L + (plan.n_across - 2) * plan.W)
    P = sheet.step("P", total, "Total load", unit="kN")
    sheet.result("total_load", P)
    return _Loads(q, w_e, w_i, P)


def _model(
    sheet: Sheet, inputs: RaftGrillageInputs, plan: _Plan, loads: _Loads, members: sections.Members, e_c: Value
) -> tuple[layout.Raft, list[Value]]:
    """The grillage, and the values on the sheet that made it."""
    sheet.assume(
        "Edge beams lie on the edge of the slab. Members bend, but neither resist twisting nor deform in shear. Each "
        "slab panel follows its four beams and adds no strength, so they carry its load and soil pressure in full in "
        "both directions. The chapter gives none of these details."
    )
    if members.openings:
        sheet.assume(
            "The chapter's stiffness at an opening makes it nearly a hinge, which sheds load. So each heave is solved "
            "again with the walls solid, and the greater of each result is kept."
        )
    longest = _element_length(sheet, inputs, plan.L)
    line_loads = {
        line.name: (loads.edge if line.edge or loads.internal is None else loads.internal).to("kN/m")
        for line in inputs.lines
    }
    raft = layout.Raft(
        lines=inputs.lines,
        rigidity={name: member.EI.to("kN·m²") for member in members.whole for name in member.lines},
        load=line_loads,
        slab_load=loads.slab.to("kPa"),
        gaps=[layout.Gap(each.opening.line, *each.opening.jambs, each.EI.to("kN·m²")) for each in members.openings],
        margin=e_c.to("m"),
        longest=longest.to("m"),
    )
    uses = [plan.L, plan.W, plan.n_along, plan.n_across, longest, loads.slab, loads.edge]
    uses += [] if loads.internal is None else [loads.internal]
    uses += [member.EI for member in members.whole]
    return raft, [*uses, *{id(each.EI): each.EI for each in members.openings}.values()]


def _element_length(sheet: Sheet, inputs: RaftGrillageInputs, L: Value) -> Value:
    usual = maximum(literal("200 mm"), L / 80)
    if inputs.element_length is None:
        return sheet.step("l_el", usual, "Longest element", unit="mm")
    longest, size = sheet.input(inputs, "element_length", "l_el"), usual.to("mm")
    message = f"For this raft, element_length must be from {size / 2:g} mm to {size:g} mm. Change it, or leave it out."
    for condition in (longest >= usual / 2, longest <= usual):
        sheet.require(condition, message, key="element_length")
    return longest


_Case = tuple[Ground, Sequence[Value]]


def _stepped(sheet: Sheet, raft: layout.Raft, k_c: Value, k_e: Value, e_c: Value, b_w: Value) -> tuple[_Case, _Case]:
    sheet.note(
        "In centre heave nothing bears within e_c of an edge; the chapter's very low stiffness there is taken as "
        "zero. In edge heave only the edge beams bear, however small the movement.",
        ref=CHART,
    )
    plateau, rim = layout.plateau(raft, k_c.to("kPa/m")), layout.rim(raft, k_e.to("kPa/m"), b_w.to("m"))
    return (plateau, [k_c, e_c]), (rim, [k_e, b_w])


def _parabolic(
    sheet: Sheet, raft: layout.Raft, k_c: Value, k_e: Value, e_c: Value, y_m: Value, plan: _Plan
) -> tuple[_Case, _Case]:
    sheet.note(
        "Springs act under the whole slab, on ground that falls by y_m over the edge distance, in a curve with its "
        "crest at the high ground. The chapter gives no such shape. Its own stepped ground is usually far more severe.",
        role="departure",
        ref=CHAPTER.at("§10.2.5"),
    )
    m = sheet.constant("m", 2, "Power of the curve", ref=CHAPTER.at("§10.2.5").unconfirmed())
    sheet.require(0.5 <= m.to("") <= 20, "The power of the curve must be from 0.5 to 20.", key="overrides")
    sheet.note("At the ends (subscript L) and at the sides (subscript W):")
    e_L, e_W = edge_heave_distance(sheet.tagged("L"), y_m, plan.L), edge_heave_distance(sheet.tagged("W"), y_m, plan.W)
    dome = layout.dome(raft, k_c.to("kPa/m"), y_m.to("m"), m.to(""))
    dish = layout.dish(raft, k_e.to("kPa/m"), y_m.to("m"), m.to(""), (e_L.to("m"), e_W.to("m")))
    return (dome, [k_c, y_m, m, e_c]), (dish, [k_e, y_m, m, e_L, e_W])


def _heave(
    sheet: Sheet, name: str, raft: layout.Raft, ground: Ground, total: Value, uses: Sequence[Value]
) -> results.Heave:
    sheet.section(name.capitalize())
    try:
        solutions = [
            solve(each.grillage, ground) for each in ([raft, raft.without_openings()] if raft.gaps else [raft])
        ]
    except NoEquilibriumError as error:
        raise CalcError(f"The grillage has no result in {name}: {error}. Check the loads, sizes and site.") from None
    return results.record(sheet, name, raft, solutions, total, uses)


def _limits(sheet: Sheet, inputs: RaftGrillageInputs, plan: _Plan) -> tuple[Value, Value]:
    """The permissible deflection along the length, and across the width."""
    equivalent = equivalent_construction(sheet, inputs.construction)
    sheet.assume("Differential deflection runs from the highest point to the lowest, so it includes any tilt.")
    if inputs.permissible_deflection:
        stated = permissible_deflection(sheet, equivalent, plan.W, sheet.input(inputs, "permissible_deflection", "Δ"))
        return stated, stated
    along = permissible_deflection(sheet.tagged("L"), equivalent, plan.L)
    return along, permissible_deflection(sheet.tagged("W"), equivalent, plan.W)
