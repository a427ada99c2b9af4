"""The baseline for an import: read a CSV file, and insert its rows as text into one new table."""

import csv
import sys
from pathlib import Path

from sqlalchemy import Column, MetaData, Table, Text, insert

from app.records.database import Database
from app.settings import Settings

if __name__ == "__main__":
    with Path(sys.argv[1]).open(newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    table = Table("unchecked", MetaData(), *(Column(name, Text) for name in rows[0]))
    with Database(Settings()).writing() as db:
        table.create(db.connection())
        db.execute(insert(table), rows)
