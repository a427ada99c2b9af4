"""On PostgreSQL, index each site's searched text by its runs of three letters."""

import sqlalchemy as sa
from alembic import op

revision = "0018"
down_revision = "0017"

_TRIPLES = r"string_to_array(regexp_replace(search_text, '...', '\&|', 'g'), '|')"


def upgrade() -> None:
    if op.get_bind().dialect.name == "postgresql":
        op.create_index(
            "ix_facilities_triples", "facilities", [sa.text(_TRIPLES)], postgresql_using="gin"
        )
