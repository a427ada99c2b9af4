"""A plant's file whose title gives it away as that of the year before."""

import re
from collections.abc import Iterator

from app.domain.messages import msg
from app.formats.numbers import excerpt
from app.formats.tables.columns import simplified
from app.formats.tables.layout import Layout
from app.formats.tables.left_aside import Aside, Doubt

_BARE_YEAR = re.compile(r"(?<![\w/.:-])20\d\d(?![\w/-])")
_OF_THE_FORM = re.compile(r"\b(?:rev|version|template|modele|form|sds|fds|since|depuis|seit|vs)")


def of_last_year(layout: Layout, year: int, amounts: tuple[str, ...]) -> Iterator[Doubt]:
    """Asks at the columns of `amounts`. A stack's report may rightly be older, and has none."""
    title = layout.title
    if str(year - 1) not in _BARE_YEAR.findall(title) or str(year) in title:
        return
    if _OF_THE_FORM.search(simplified(title)):
        return
    problem = msg(
        "The title says “{title}”, and figures are read as those of all {year}. Use that "
        "year's file. If the figures are right, correct the title or say what this column is.",
        title=excerpt(title),
        year=year,
    )
    for at, each in enumerate(layout.headings):
        is_amount = each.column and each.column.name in amounts
        if (
            is_amount
            and not each.is_chosen
            and str(year) not in layout.headers[at]
            and each.year != year
        ):
            yield Aside(at, layout.headers[at], {}), 0, problem
