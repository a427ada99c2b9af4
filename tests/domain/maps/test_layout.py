import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.domain.errors import InputError
from app.domain.maps.layout import lay_out, path_data, simplified
from app.domain.maps.matching import match_areas
from app.domain.register import AreaRecord
from app.formats.geojson import read_geojson
from tests.support.maps import feature, geojson, square

AREAS = [
    AreaRecord(code="R84", name="Auvergne"),
    AreaRecord(code="01", name="Ain", parent_code="R84"),
    AreaRecord(code="03", name="Allier", parent_code="R84"),
    AreaRecord(code="84", name="Vaucluse"),
    AreaRecord(code="971", name="Guadeloupe"),
]


def matched(*features, key=None):
    return match_areas(read_geojson(geojson(*features)).features, AREAS, key=key)


def laid_out(**outlines):
    named = (feature(*rings, name=name) for name, rings in outlines.items())
    return lay_out(matched(*named))


def codes(matching):
    return [each.area and each.area.code for each in matching.matches]


def test_the_property_that_tells_the_most_areas_apart_is_taken():
    matching = matched(
        feature(square(0, 0), region="Auvergne", number=1),
        feature(square(1, 0), region="Auvergne", number=3),
        feature(square(2, 0), region="Elsewhere", number=99),
    )
    assert (matching.key, codes(matching)) == ("number", ["01", "03", None])
    assert not any(each.other_area for each in matching.matches)


def test_a_code_that_fits_by_chance_loses_to_a_name_and_is_questioned_if_chosen():
    region = feature(square(0, 0), code="84", name="AUVERGNE")
    assert codes(matched(region)) == ["R84"]
    (chosen,) = matched(region, key="code").matches
    assert (chosen.area.name, chosen.other_area.name) == ("Vaucluse", "Auvergne")


@pytest.mark.parametrize(
    ("in_file", "in_register", "expected"),
    [
        ("Co. Cork,Co. Mayo,Co. Sligo", "Cork,Mayo,Sligo", "ABC"),
        ("CORK,MAYO,SLIGO", "County Cork,County Mayo,County Sligo", "ABC"),
        ("Co. Cork,Co. Mayo,Co. Sligo", "County Cork,County Mayo,County Sligo", "ABC"),
        (
            "Cork County Council,Mayo County Council,Sligo County Council,Cork City Council",
            "Cork,Mayo,Sligo",
            "ABC-",
        ),
        ("North Cork,Mayo,Sligo", "Cork,Mayo,Sligo", "-BC"),
        ("North Cork,North Mayo,South Cork", "Cork,Mayo,Sligo", "---"),
    ],
)
def test_a_word_that_most_names_share_does_not_stop_a_match(in_file, in_register, expected):
    areas = [AreaRecord(code="ABC"[n], name=x) for n, x in enumerate(in_register.split(","))]
    outlines = geojson(*(feature(square(0, 0), name=x) for x in in_file.split(",")))
    matching = match_areas(read_geojson(outlines).features, areas)
    assert "".join(code or "-" for code in codes(matching)) == expected


def test_a_far_territory_gets_an_inset_and_a_near_island_does_not():
    drawn = laid_out(
        Ain=[square(0, 0, 4)],
        Allier=[square(4, 0, 4), square(-100, 10, 0.01)],
        Vaucluse=[square(8.5, 0)],
        Guadeloupe=[square(-61, 16, 0.5), square(-60.3, 16, 0.1)],
    )
    mainland, inset = drawn.frames
    assert {shape.area for shape in mainland.shapes} == {"01", "03", "84"}
    assert (inset.names, inset.shapes[0].path.count("M")) == (("Guadeloupe",), 2)
    # Ain takes 4 of the mainland's 9.5 degrees, on a grid of 1,176 between its margins.
    ain = next(shape for shape in mainland.shapes if shape.area == "01")
    assert ain.box.width == pytest.approx(1176 * 4 / 9.5, abs=3)
    x, y = drawn.locator().place(-60.75, 16.25, area="971")
    assert inset.box.least_x < x < inset.box.most_x
    assert inset.box.least_y < y < inset.box.most_y


def test_far_areas_that_touch_share_an_inset():
    drawn = laid_out(
        Ain=[square(0, 0, 4)],
        Allier=[square(4, 0, 4)],
        Vaucluse=[square(60, 0)],
        Guadeloupe=[square(61, 0)],
    )
    assert [set(frame.names) for frame in drawn.frames] == [set(), {"Vaucluse", "Guadeloupe"}]


def test_the_date_line_does_not_cut_a_country_in_two():
    (frame,) = laid_out(Ain=[square(179, 0)], Allier=[square(-180, 0)]).frames
    west, east = sorted(frame.shapes, key=lambda shape: shape.box.least_x)
    assert (west.area, west.box.most_x) == ("01", east.box.least_x)


def test_a_site_whose_coordinates_are_far_from_its_area_is_not_marked():
    locator = laid_out(Ain=[square(0, 0)], Allier=[square(1, 0)]).locator()
    assert locator.place(0.5, 0.5, area="01") == pytest.approx((306, 306), abs=1)
    assert locator.place(1.5, 0.5, area="01") is None
    assert locator.place(1.5, 0.5, area=None) is not None
    assert locator.place(50, 0.5, area=None) is None


def test_a_region_does_not_cover_its_own_areas():
    drawn = laid_out(Auvergne=[square(0, 0, 2)], Ain=[square(0, 0)], Vaucluse=[square(1, 0)])
    assert drawn.areas == {"01", "84"}
    assert [area.name for area in drawn.lacking(AREAS)] == ["Allier", "Guadeloupe"]


def test_a_detailed_coast_is_made_light_and_a_tiny_area_stays_visible():
    turns = [step * math.tau / 20_000 for step in range(20_000)]
    circle = [[math.cos(turn), math.sin(turn)] for turn in turns]
    disc, speck = laid_out(Ain=[circle], Allier=[square(0, 0, 1e-5)]).shapes
    assert len(disc.path) < 2_000
    assert disc.box.width == pytest.approx(1176, abs=2)
    assert speck.box.width == 8


def test_a_scribble_is_refused():
    zigzag = [[step % 2, step / 2_000] for step in range(2_000)]
    with pytest.raises(InputError, match="too intricate"):
        laid_out(Ain=[zigzag])


def test_a_ring_keeps_its_corners_alone():
    ring = [(0, 0), (5, 0), (10, 1), (20, 0), (20, 20), (0, 20), (0, 0)]
    assert path_data(simplified(ring, 1)) == "M0 0l20 0 0 20-20 0z"


_POSITION = st.tuples(st.floats(-360, 360), st.floats(-90, 90))


@given(st.lists(st.lists(_POSITION, min_size=3, max_size=5), min_size=1, max_size=4))
def test_any_outlines_stay_within_the_map(rings):
    drawn = laid_out(Ain=rings[:1], Allier=rings[1:])
    for shape in drawn.shapes:
        assert 0 <= shape.box.least_x <= shape.box.most_x <= 1200
        assert 0 <= shape.box.least_y <= shape.box.most_y <= drawn.height
