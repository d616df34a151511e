"""A calculation of your own: a simply supported timber joist, by elastic beam theory."""

from calcsheets import Inputs, Measure, Sheet, calculation, measured, number


class Joist(Inputs):
    """A rectangular timber joist under a uniform load, checked for bending stress and deflection."""

    span: Measure = measured("Span", "0.5 m", "8 m", example="3.6 m")
    width: Measure = measured("Width", "30 mm", "200 mm", example="45 mm")
    depth: Measure = measured("Depth", "70 mm", "600 mm", example="240 mm")
    load: Measure = measured("Service load. With self-weight", "0.01 kN/m", "50 kN/m", example="1.2 kN/m")
    allowable_stress: Measure = measured("Allowable bending stress", "1 MPa", "50 MPa", example="8 MPa")
    modulus: Measure = measured("Modulus of elasticity", "1000 MPa", "25 GPa", example="10 GPa")
    span_ratio: float = number("Least ratio of span to deflection", 100, 1000, default=300)


@calculation("timber-joist", "Timber joist", weight=lambda joist: [joist.width.si * joist.depth.si])
def timber_joist(sheet: Sheet, joist: Joist) -> None:
    sheet.note("Check a simply supported joist for bending stress and deflection.", role="brief")
    L, w = sheet.input(joist, "span", "L"), sheet.input(joist, "load", "w")
    b, d = sheet.input(joist, "width", "b"), sheet.input(joist, "depth", "d")
    sheet.require(L >= 8 * d, "beam theory needs a span of 8 depths or more. Use a shallower joist.", key="depth")

    sheet.section("Bending")
    M = sheet.step("M", w * L**2 / 8, "Moment at midspan", unit="kN·m", ref="Statics")
    sigma = sheet.step("sigma", 6 * M / (b * d**2), "Bending stress", unit="MPa", ref="Beam theory")
    sheet.check(sigma <= sheet.input(joist, "allowable_stress", "f_b"), "Bending", remedy="Use a deeper joist.")

    sheet.section("Deflection")
    E, n = sheet.input(joist, "modulus", "E"), sheet.input(joist, "span_ratio", "n")
    I = sheet.step("I", b * d**3 / 12, "Second moment of area", unit="mm⁴")
    delta = sheet.step("delta", 5 * w * L**4 / (384 * E * I), "Deflection at midspan", unit="mm", ref="Beam theory")
    sheet.check(delta <= sheet.step("delta_max", L / n, "Deflection limit", unit="mm"), "Deflection")

    sheet.not_checked("Shear, bearing, lateral stability, creep and vibration.")
    sheet.result("deflection", delta)
    sheet.result("depth", d)
