"""What holds for every figure, in a browser and in a PDF."""

from xml.etree import ElementTree

import pytest
import typst

from app.formats.figures.figure import PHONE_WIDTH
from app.formats.figures.lettering import wrap
from app.language.catalogue import Language
from app.language.wording import ENGLISH, Wording
from tests.support.figures import charts, sankeys

MISPLACED_LABELS = """() => [...document.querySelectorAll("svg")].flatMap(svg => {
  const frame = svg.viewBox.baseVal;
  const labels = [...svg.querySelectorAll("text")].filter(text => text.textContent).map(text => {
    const box = text.getBBox();
    // The box takes in the space between lines, which holds no ink.
    return {text: text.textContent, left: box.x, right: box.x + box.width,
            top: box.y + 2, bottom: box.y + box.height - 2};
  });
  return labels.filter(a =>
    a.left < -0.5 || a.top < 0 || a.right > frame.width + 0.5 || a.bottom > frame.height ||
    labels.some(b => a !== b && a.left < b.right && b.left < a.right &&
                     a.top < b.bottom && b.top < a.bottom)
  ).map(label => label.text);
})"""


class Wordy(Wording):
    """French numbers, and every message a third longer."""

    def template(self, message):
        text = super().template(message)
        return text + " émis" * round(len(text) / 15)


def drawings(wording):
    figures = [*charts(wording), *sankeys(wording), *sankeys(wording, width=PHONE_WIDTH)]
    return [svg for figure in figures for svg in (figure.svg, figure.phone_svg) if svg]


def test_a_figure_is_a_named_image_with_no_style_script_id_or_fixed_size():
    for svg in drawings(ENGLISH):
        root = ElementTree.fromstring(svg)
        assert root.get("role") == "img"
        assert root.get("aria-label")
        assert not {"width", "height"} & root.attrib.keys()
        for element in root.iter():
            assert element.tag.split("}")[1] in {"svg", "text", "rect", "path", "circle"}
            assert not {"style", "id"} & element.attrib.keys()


def test_each_row_of_a_table_has_a_cell_for_each_header():
    for figure in [*charts(ENGLISH), *sankeys(ENGLISH)]:
        assert {len(row) for row in figure.rows} == {len(figure.headers)}


def test_typst_draws_every_figure():
    svgs = {str(index): svg for index, svg in enumerate(drawings(ENGLISH))}
    source = b"#for svg in sys.inputs.values() { page(image(bytes(svg), width: 5cm)) }"
    pages = typst.compile(source, sys_inputs=svgs, ignore_system_fonts=True, format="svg")
    assert len(pages) == len(svgs)


def test_no_label_is_clipped_or_overlaps_another(browser):
    page = browser.new_page()
    page.set_content("".join(drawings(ENGLISH) + drawings(Wordy(Language.FRENCH))))
    assert page.evaluate(MISPLACED_LABELS) == []
    # The widest font that is any system's default.
    page.add_style_tag(content="svg { font-family: 'DejaVu Sans', sans-serif }")
    assert page.evaluate(MISPLACED_LABELS) == []


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("Recovered and reused", ["Recovered and", "reused"]),
        ("Auvergne-Rhône-Alpes", ["Auvergne-", "Rhône-Alpes"]),
        ("about 1,000,000\xa0kg", ["about", "1,000,000\xa0kg"]),
    ],
)
def test_a_label_breaks_between_words_and_keeps_a_unit_with_its_number(text, lines):
    assert wrap(text, 110) == lines


def test_a_label_that_is_cut_short_says_so():
    assert wrap("word " * 50, 110, most_lines=2)[-1].endswith("…")
