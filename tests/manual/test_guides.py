"""The guides show and name what the portal has."""

import re
from pathlib import Path

import pytest
from babel.messages.pofile import read_po

from scripts.pictures.camera import CROPS

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
ROLES = ("operator", "inspector", "agency", "admin", "public")


def test_every_picture_shown_is_one_that_the_command_takes_and_has_a_description():
    shown = set()
    for page in [ROOT / "README.md", *DOCS.rglob("*.md")]:
        for description, path in re.findall(r"!\[(.*?)\]\((.*?)\)", page.read_text("utf-8"), re.S):
            assert len(description.split()) > 5, page
            shown.add((page.parent / path).resolve())
    taken = {(DOCS / "pictures" / f"{name}.png").resolve() for name in CROPS}
    assert shown == taken == {path.resolve() for path in (DOCS / "pictures").iterdir()}


@pytest.fixture(scope="module")
def texts_of_the_portal():
    with (ROOT / "app" / "language" / "fr.po").open("rb") as file:
        return {message.id for message in read_po(file)}


@pytest.mark.parametrize("role", ROLES)
def test_what_a_guide_has_in_bold_is_a_text_of_the_portal(role, texts_of_the_portal):
    pages = " ".join(page.read_text("utf-8") for page in (DOCS / "guides" / role).glob("*.md"))
    quoted = set(re.findall(r"\*\*(.+?)\*\*", " ".join(pages.split())))
    assert quoted
    with_blanks = {re.sub(r"\b[IO]\d\b", "{flow}", words) for words in quoted - texts_of_the_portal}
    assert with_blanks - texts_of_the_portal == set()
