from xml.etree import ElementTree

from app.domain.maps.area_map import Shape
from app.domain.maps.layout import lay_out, path_data
from app.domain.maps.matching import match_areas
from app.domain.maps.outlines import Box
from app.domain.register import AreaRecord
from app.formats.figures.maps import Patch, draw_map
from app.formats.geojson import read_geojson
from app.language.wording import ENGLISH
from tests.support.maps import feature, geojson, square

MAINLAND = {"Ain": square(0, 0, 8), "Aube": square(8, 0, 8), "Cher": square(0, 8, 8)}


def drawn(outlines, **tonnes):
    features = [feature(ring, name=name) for name, ring in outlines.items()]
    areas = [AreaRecord(code=name, name=name) for name in outlines]
    area_map = lay_out(match_areas(read_geojson(geojson(*features)).features, areas, key=None))
    patches = {name: Patch(name, amount) for name, amount in tonnes.items()}
    svg = draw_map(area_map, patches, ENGLISH, title="Map", unit="t", no_amount="None")
    return {each.text: each for each in ElementTree.fromstring(svg).findall("{*}text")}


def test_the_three_highest_areas_are_named_and_no_other():
    outlines = MAINLAND | {"Gard": square(8, 8, 8)}
    assert drawn(outlines, Ain=5, Aube=9, Cher=7, Gard=8).keys() & outlines.keys() == {
        "Aube",
        "Cher",
        "Gard",
    }
    assert drawn(outlines, Ain=5, Aube=None).keys() & outlines.keys() == {"Ain"}


def test_the_names_of_small_neighbours_do_not_cover_each_other():
    towns = {name: square(9 + n / 5, 9, 0.2) for n, name in enumerate(("Lyon", "Metz", "Nice"))}
    texts = drawn(MAINLAND | towns, Lyon=3, Metz=2, Nice=1)
    first, second, third = sorted(float(texts[name].get("y")) for name in towns)
    assert min(second - first, third - second) >= 17


def test_an_inset_with_more_names_than_fit_under_it_lists_them_whole():
    names = ("Upper Windward", "Lower Windward", "Outer Windward")
    islands = {name: square(60 + n, 0) for n, name in enumerate(names)}
    said = " ".join(drawn(MAINLAND | islands))
    assert "Inset 1: " in said
    assert all(name in said for name in names)
    assert "Inset" not in " ".join(drawn(MAINLAND | {"Corse": square(60, 0)}))


def test_a_name_points_at_the_land_of_a_horseshoe_and_not_at_its_hollow():
    ring = [(0, 0), (30, 0), (30, 90), (80, 90), (80, 0), (100, 0), (100, 96), (0, 96)]
    assert Shape(area="U", path=path_data(ring), box=Box.around(ring)).inner_point() == (15, 48)
