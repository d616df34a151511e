import pytest

from calcsheets.core.entries import Table
from calcsheets.standards import design_tables
from tests.support.calculator import assert_sound


@pytest.fixture(scope="module")
def rows():
    header, *body = design_tables("footings").rows()
    return [dict(zip(header, row, strict=True)) for row in body]


def errors(rows, quantity):
    return [
        row["value"] - float(row["printed"]) for row in rows if row["quantity"] == quantity and row["printed"] != "*"
    ]


def test_all_40_edge_distances_match(rows):
    assert errors(rows, "e_m") == pytest.approx([0] * 40, abs=0.00501)


def test_109_of_mitchells_factors_match(rows):
    assert sum(abs(error) <= 0.01 for error in errors(rows, "alpha")) == 109


def test_areas_and_second_moments_match(rows):
    assert errors(rows, "A_m2") == pytest.approx([0] * 18, abs=0.0005)
    ratios = [row["value"] / float(row["printed"]) for row in rows if row["quantity"] == "I_m4"]
    assert ratios == pytest.approx([1] * 18, rel=0.016)


def test_the_sheets_mark_each_slip():
    sheets = design_tables("footings").sheets()
    cells = [
        cell.text for sheet in sheets for e in sheet.entries if isinstance(e, Table) for row in e.rows for cell in row
    ]
    assert sum("†" in text for text in cells) == 19
    assert sum(len(text) > 1 and text.endswith("*") for text in cells) == 12  # the chart's limited edge distances
    for sheet in sheets:
        assert_sound(sheet)
