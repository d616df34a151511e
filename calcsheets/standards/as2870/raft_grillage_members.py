"""The members of a grillage on the sheet: the stiffness and strength of each kind of beam, wall and opening."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...core.entries import Column
from ...core.functions import minimum
from ...core.sheet import Sheet
from ...core.values import Value, literal
from . import wall_beam_section as section
from .concrete import (
    Beam,
    Concrete,
    Mode,
    Position,
    beam_capacity,
    check_ductility,
    effective_width,
    gross_second_moment,
)
from .raft_grillage_inputs import Opening, RaftGrillageInputs
from .sketches import beam_sketch
from .sources import EXAMPLE
from .wall_beam_section import Bending, BondBeam, Footing, Wall

_MODES: tuple[Mode, Mode] = ("hogging", "sagging")


@dataclass(frozen=True)
class Member:
    """Lines that share one section, apart from their openings."""

    title: str
    lines: list[str]
    EI: Value
    M: Bending
    V: Value
    remedies: tuple[str, str, str]
    """For hogging, sagging and shear."""


@dataclass(frozen=True)
class Chords:
    """A wall at one of its openings."""

    number: int
    opening: Opening
    a: Value
    EI: Value
    M: Bending
    V: Value
    M_chords: Value


@dataclass(frozen=True)
class Members:
    whole: list[Member]
    openings: list[Chords]


def beams(sheet: Sheet, inputs: RaftGrillageInputs, S: Value) -> dict[Position, Beam]:
    """The edge beams and any internal ones, each with the flange that the closer spacing S gives."""
    b_w = sheet.input(inputs, "beam_width", "b_w", ref=EXAMPLE)
    sheet.choice(inputs, "slab_mesh")
    D = sheet.input(inputs, "beam_depth", "D_e")
    sheet.choice(inputs, "bottom_steel")
    if inputs.top_steel:
        sheet.choice(inputs, "top_steel")
    b_eff = effective_width(sheet.tagged("e"), "edge", S / 2)
    found: dict[Position, Beam] = {"edge": Beam(b_w, D, b_eff, inputs.bottom_steel, inputs.slab_mesh, inputs.top_steel)}
    if all(line.edge for line in inputs.lines):
        return found
    if inputs.internal_beam_depth:
        D = sheet.input(inputs, "internal_beam_depth", "D_i")
    else:
        sheet.fact("Depth of the internal beams", "as the edge beams")
    for key in ("internal_bottom_steel", "internal_top_steel"):
        if getattr(inputs, key):
            sheet.choice(inputs, key)
    bottom, top = inputs.internal_bottom_steel or inputs.bottom_steel, inputs.internal_top_steel or inputs.top_steel
    b_eff = effective_width(sheet.tagged("i"), "internal", S)
    return found | {"internal": Beam(b_w, D, b_eff, bottom, inputs.slab_mesh, top)}


def members(sheet: Sheet, inputs: RaftGrillageInputs, c: Concrete, sections: dict[Position, Beam]) -> Members:
    whole: list[Member] = []
    under_walls: dict[Position, tuple[Footing, list[str]]] = {}
    for position, beam in sections.items():
        names = [line.name for line in inputs.lines if line.edge == (position == "edge")]
        bare = [name for name in names if name not in inputs.walls]
        own = sheet.tagged(position[0])
        own.section(f"{position.capitalize()} beams")
        sizes = (beam.b_w.to("mm"), beam.D.to("mm"), c.t.to("mm"))
        drawing = beam_sketch(position, *sizes, beam.bottom, beam.mesh, beam.top, beam.b_eff.to("mm"))
        own.figure(f"{position.capitalize()} beam (subscript {position[0]})", drawing)
        if bare:
            footing, member = _bare_beam(own, c, beam, f"{position} beams", bare)
            whole.append(member)
        else:
            footing = section.footing_alone(own, c, beam)
        if walled := [name for name in names if name in inputs.walls]:
            under_walls[position] = footing, walled
    if inputs.bond_beam_bars is None:
        return Members(whole, [])

    sheet.section("Reinforced walls")
    wall = section.reinforced_wall(sheet, inputs, inputs.bond_beam_bars)
    bond = None
    if inputs.openings:
        sheet.note("The bond beam alone (subscript bb):")
        bond = section.bond_beam(sheet, wall)
    openings: list[Chords] = []
    for position, (footing, names) in under_walls.items():
        own, title = sheet.tagged(position[0]), "external walls" if position == "edge" else "internal walls"
        own.section(f"{title.capitalize()} with their beams")
        bending = section.composite_bending(own, c, wall, footing)
        _, EI, V = section.solid_section(own, c, wall, footing)
        remedies = (
            "Add bars to the bond beam.",
            "Add steel to the beams and the bond beam.",
            "Add walls, or grout every core and override b_v with the wall's thickness.",
        )
        whole.append(Member(title, names, EI, bending, V, remedies))
        here = [(number, each) for number, each in enumerate(inputs.openings or [], 1) if each.line in names]
        if bond and here:
            openings += _openings(sheet, own, c, wall, bond, footing, bending, here)
    return Members(whole, sorted(openings, key=lambda chords: chords.number))


def _bare_beam(sheet: Sheet, c: Concrete, beam: Beam, title: str, lines: list[str]) -> tuple[Footing, Member]:
    I_g = gross_second_moment(sheet, beam.b_w, beam.D, beam.b_eff, c.t)
    capped = Beam(beam.b_w, beam.D, beam.b_eff, beam.bottom, beam.mesh, beam.top, I_g)
    found = []
    for mode in _MODES:
        own = sheet.tagged(mode[0])
        own.note(f"In {mode} (subscript {mode[0]}):")
        found.append(beam_capacity(own, c, capped, mode))
        check_ductility(own, c, found[-1], mode, f"Ductility of the {title}, {mode}")
    hogging, sagging = found
    EI = sheet.step("EI", minimum(hogging.EI, sagging.EI), "Stiffness in the grillage, in either sense", unit="kN·m²")
    V = section.weaker_shear(sheet, hogging.V, sagging.V)
    remedies = (
        "Add top bars, or deepen the beams.",
        "Add bottom steel, or deepen the beams.",
        "Widen the beams, add steel, or add beams.",
    )
    member = Member(title, lines, EI, Bending(hogging.M, sagging.M), V, remedies)
    return Footing(beam, hogging.steel, sagging.steel, hogging.M, sagging.M, V), member


def _openings(
    sheet: Sheet,
    own: Sheet,
    c: Concrete,
    wall: Wall,
    bond: BondBeam,
    footing: Footing,
    bending: Bending,
    openings: list[tuple[int, Opening]],
) -> Iterator[Chords]:
    """`own` is the sheet tagged for these walls. Openings with the same sill share one stiffness."""
    V, M_chords = section.opening_shear(own, bond, footing), section.chord_strength(own, bond, footing)
    stiffness: dict[float | None, Value] = {}
    for number, opening in openings:
        height = opening.sill_height.si if opening.sill_height else None
        if height not in stiffness:
            first = sheet.tagged(str(number))
            first.note(f"At opening {number}, a {opening.kind}, and others like it in these walls:")
            sill = first.given("h_s", opening.sill_height, "Height of the sill") if opening.sill_height else None
            if sill is not None:
                section.require_sill(sheet, wall, sill, "openings")
            stiffness[height] = section.opening_stiffness(first, c, wall, bond, footing, sill)[1]
        yield Chords(number, opening, literal(opening.width), stiffness[height], bending, V, M_chords)


def summarise(sheet: Sheet, found: Members) -> None:
    """The sections as the solver takes them."""
    sheet.table(
        "Members",
        ["Member", "Lines", Column(symbol="EI", unit="kN·m²")],
        [[member.title.capitalize(), ", ".join(member.lines), member.EI] for member in found.whole],
    )
    if found.openings:
        columns: list[Column | str] = ["No.", "Line", "Kind", Column("Start", unit="m"), Column("Width", "a", "mm")]
        rows: list[list[Value | str]] = [
            [str(each.number), each.opening.line, each.opening.kind, literal(each.opening.start), each.a, each.EI]
            for each in found.openings
        ]
        sheet.table("Openings", [*columns, Column(symbol="EI", unit="kN·m²")], rows)
