"""Every table, and the migrations that create them."""

from importlib import import_module
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData

from app.records.columns import Base
from app.records.database import Database, Lock
from app.resources import MIGRATIONS_DIR


def all_tables() -> MetaData:
    for module in sorted(Path(__file__).parent.glob("*/*tables.py")):
        import_module(f"app.records.{module.parent.name}.{module.stem}")
    return Base.metadata


def migrate(database: Database) -> None:
    """Bring the schema up to date, in one transaction. Workers that start together take turns."""
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS_DIR).replace("%", "%%"))
    with database.writing() as db:
        db.hold(Lock.MIGRATION)
        config.attributes["connection"] = db.connection()
        command.upgrade(config, "head")
