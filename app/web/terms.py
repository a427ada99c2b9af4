"""The terms of art, with their plain meanings. Each page explains those that it uses."""

import re
from functools import lru_cache
from typing import NamedTuple

from app.domain.balance.flows import Flow
from app.domain.messages import Message, msg
from app.language.wording import Wording


class Term(NamedTuple):
    name: Message | str
    """A code is the same in every language."""
    meaning: Message


TERMS = (
    Term(
        msg("NMVOC"),
        msg(
            "Non-methane volatile organic compounds: the vapours of solvents, which help to form "
            "smog."
        ),
    ),
    Term(
        msg("VOC"),
        msg(
            "Volatile organic compounds: what evaporates from a paint, ink or cleaner, apart from "
            "water."
        ),
    ),
    Term("kt", msg("A thousand tonnes.")),
    Term(
        msg("Consumption"),
        msg(
            "For a site, the solvent that it bought and used, less what it recovered and did not "
            "reuse: I1 − O8."
        ),
    ),
    Term(
        msg("Fugitive emissions"),
        msg(
            "Solvent that escapes other than through a stack: by doors and vents, in water, or in "
            "the product."
        ),
    ),
    Term(
        msg("Reduction scheme"),
        msg(
            "A way to meet the limits by using products with less solvent, instead of treating the "
            "air."
        ),
    ),
    Term(msg("Oxidiser"), msg("Equipment that burns the solvent in waste gases.")),
    Term(
        msg("Nil return"), msg("A declaration that says that the site used no solvent that year.")
    ),
    Term(msg("Waiver"), msg("An inspector's leave to file despite one error.")),
    Term("NACE", msg("The European code of a company's line of business.")),
    Term(
        "SNAP",
        msg("A six-digit code for a kind of solvent use, such as 060101 for painting new cars."),
    ),
    Term(
        "NFR",
        msg("The categories in which a country reports its emissions, such as 2D3d for coating."),
    ),
    Term(
        msg("Annex I"),
        msg(
            "The workbook in which a country sends its emissions to the UN's Air Convention and to "
            "the EU."
        ),
    ),
    Term(
        msg("Guidebook"),
        msg(
            "The European manual of methods and default factors for inventories, by EMEP and the "
            "EEA."
        ),
    ),
    Term(
        msg("Tier"),
        msg(
            "How detailed a method is: 1 is one default factor, 2 a factor for each technology, "
            "and 3 the sites' own figures."
        ),
    ),
    Term(
        msg("Emission factor"),
        msg(
            "What is emitted for each unit of activity, such as each tonne of paint or each "
            "inhabitant."
        ),
    ),
    Term(msg("Implied factor"), msg("A sector's emissions divided by its activity.")),
    Term(
        msg("Remaining share"),
        msg("The solvent that the country uses and no site reports. Its emissions are estimated."),
    ),
    Term(
        "Rf",
        msg(
            "The reduction factor: the share of their solvent that sites collect as waste or "
            "recover, (O6 + O8) / I1."
        ),
    ),
    Term(msg("Back-test"), msg("The method, tried on small sites whose emissions are known.")),
    Term(
        msg("95 % interval"), msg("The range that should hold the true figure 19 times out of 20.")
    ),
    Term(
        msg("Accepted gap"),
        msg(
            "A source that nobody estimates, and that the agency leaves out knowingly, with a "
            "reason."
        ),
    ),
    Term(msg("Carried forward"), msg("A missing site's last figures stand in for this year's.")),
    Term(msg("Frozen"), msg("Stored with all that it rests on, so that it can never change.")),
    Term(
        msg("Splice"),
        msg(
            "A way to join the years of one method to those of another, so that the change makes "
            "no false step."
        ),
    ),
    Term(msg("Speciation"), msg("Splitting NMVOC into the substances that make it up.")),
    Term(
        "ESIG",
        msg(
            "The European solvent makers' group, which estimates emissions from its members' sales."
        ),
    ),
    Term("NE", msg("Not estimated: there are emissions, but no figure.")),
    Term("NO", msg("Not occurring: the country has no such activity.")),
    Term("NA", msg("Not applicable: the activity does not emit this.")),
    Term("IE", msg("Included elsewhere: it is counted in another figure.")),
    *(Term(flow.value, flow.label) for flow in Flow),
)
_TAG = re.compile(r"<[^>]*>")
_WORD = re.compile(r"\w+")


def terms_in(wording: Wording, html: str) -> list[Term]:
    found = set().union(*map(_forms, set(_TAG.sub(" ", html).split())))
    return [term for term, own in _spellings(wording) if own <= found]


@lru_cache(20_000)
def _forms(spaceless: str) -> tuple[str, ...]:
    """Its words as they are written, and their stems."""
    words = _WORD.findall(spaceless)
    return (*words, *(_stem(word) for word in words if word.isalpha()))


@lru_cache(32)
def _spellings(wording: Wording) -> list[tuple[Term, frozenset[str]]]:
    """A code is found as it is written. A term is found where all its words are, in any form."""
    found = []
    for term in TERMS:
        name = wording.text(term.name)
        is_code, words = isinstance(term.name, str) or name.isupper(), _WORD.findall(name)
        own = words if is_code else [_stem(word) for word in words if word.isalpha()]
        found.append((term, frozenset(own)))
    return found


def _stem(word: str) -> str:
    return word.lower().rstrip("des")[:8] + "…"
