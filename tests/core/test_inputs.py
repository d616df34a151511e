from typing import Literal

import pytest
from pydantic import ValidationError

from calcsheets import CalcError, Inputs, Measure, Sheet, Source, calculation, measured, number, option
from calcsheets.render.text import to_text


class Post(Inputs):
    height: Measure = measured("Height. To the underside of the beam", "0.5 m", "6 m")
    cores: Measure = measured("Cores", "0 %", "70 %", default="25 %")
    count: int = number("Number of posts", 1, 9, default=1)
    end: Literal["fixed base", "pinned"] = option("End", default="pinned")


@calculation("post", "Post")
def post(sheet, inputs: Post):
    height = sheet.input(inputs, "height", "H")
    sheet.input(inputs, "cores", "c")
    limit = sheet.constant("H_max", "3 m", "Limit", ref=Source("A code").at().unconfirmed())
    sheet.check(height <= limit, "Height")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"height": 3}, "no unit"),
        ({"height": "3"}, "no unit"),
        ({"height": "3 kN"}, "a force, but a length is needed"),
        ({"height": "0 m"}, "outside the range"),
        ({"height": "3000 m"}, "outside the range"),
        ({"cores": 0.3}, "no unit"),
        ({"cores": "30°"}, "a percentage is needed"),
        ({"count": "2 m"}, "plain number"),
        ({"count": True}, "not a quantity"),
        ({"count": 1.5}, "integer"),
        ({"hieght": "3 m"}, "Extra inputs"),
    ],
)
def test_bad_inputs(change, message):
    with pytest.raises(ValidationError, match=message):
        post.run({"height": "3 m"} | change)


def test_the_sheet_shows_defaults_links_and_inputs_that_went_unused():
    text = to_text(post.run({"height": "2700mm", "end": " Fixed_Base"}, links={"height": "W1, height"}))
    for line in ("Height\n    H = 2.7 m (from W1, height)", "c = 25 % (default)", "End: fixed base"):
        assert line in text


def test_an_override_is_used_and_shown():
    record = post.run({"height": "3.5 m"}, overrides={"H_max": "4000 mm"})
    assert record.passed
    assert "H_max = 4 m\n    User's value, in place of 3 m" in to_text(record)
    assert record.values["H_max"].ref.standing == "user"


@pytest.mark.parametrize(
    ("overrides", "message"),
    [({"H_mx": "4 m"}, "those are: H_max"), ({"H_max": 4}, "a length is needed"), ({"H_max": "-4 m"}, "same sign")],
)
def test_a_bad_override_is_refused(overrides, message):
    with pytest.raises(CalcError, match=message):
        post.run({"height": "3 m"}, overrides=overrides)


@pytest.mark.parametrize(
    ("least", "most", "message"),
    [("0.5 mx", "8 m", "not a known unit"), ("0.5 m", "8 kN", "not a range"), ("8 m", "500 mm", "not a range")],
)
def test_a_bad_range_is_refused_where_it_is_defined(least, most, message):
    with pytest.raises(CalcError, match=message):
        measured("Span", least, most)


class Spanning(Inputs):
    span: Measure = measured("Span", "1 m", "9 m")


def test_a_misspelt_key_names_the_inputs():
    with pytest.raises(CalcError, match=r"no input 'spam'\. The inputs are: span"):
        Sheet("Test").input(Spanning(span="3 m"), "spam", "L")


def test_a_calculated_input_is_worded_to_four_figures():
    sheet = Sheet("Test")
    sheet.choice(Spanning(span=f"{10 / 3} m"), "span")
    assert sheet.record().entries[0].text == "3.333 m"


@pytest.mark.parametrize(("links", "printed"), [({}, "2.82995"), ({"height": "S1"}, "2.83")])
def test_a_typed_input_prints_in_full_and_a_linked_one_to_four_figures(links, printed):
    assert post.run({"height": "2.82995 m"}, links=links).values["H"].printed == printed


@pytest.mark.parametrize("slip", ["30 m", "0.3 m", "3 mm"])
def test_an_override_that_is_out_by_a_decimal_point_or_a_unit_is_refused(slip):
    with pytest.raises(CalcError, match="factor of more than 5"):
        post.run({"height": "3 m"}, overrides={"H_max": slip})


def test_a_bare_fraction_is_offered_the_percentage_that_it_stands_for():
    with pytest.raises(ValidationError, match='write "50 %"'):
        Post(height="3 m", cores=0.5)
