"""The most that a file may hold. docs/reference/reading-files.md states the same figures."""

from app.domain.errors import InputError
from app.domain.messages import Number, msg

MEGABYTE = 1_000_000
LARGEST_FILE_BYTES = 250 * MEGABYTE
LARGEST_UNPACKED_BYTES = 300 * MEGABYTE
LARGEST_STYLES_BYTES = 20 * MEGABYTE
LARGEST_XLS_BYTES = 30 * MEGABYTE
MOST_SIDE_ROWS = 50_000
MOST_MERGES = 200_000
MOST_ROWS = 2_000_000
MOST_COLUMNS = 16_384
MOST_CELLS = 60_000_000
MOST_WORKBOOK_CELLS = 8_000_000
MOST_ODS_CELLS = 1_000_000
LONGEST_TEXT = 2_000
MOST_FAULTS = 1_000
MOST_PARTS = 20_000
MOST_ZIPPED_TABLES = 200


def check_file_size(size_bytes: int) -> None:
    if size_bytes > LARGEST_FILE_BYTES:
        raise InputError(
            msg(
                "The file is larger than the limit of {limit} MB. Split it into smaller files.",
                limit=LARGEST_FILE_BYTES // MEGABYTE,
            )
        )


def check_unpacked_size(size_bytes: int, largest_bytes: int = LARGEST_UNPACKED_BYTES) -> None:
    if size_bytes > largest_bytes:
        raise InputError(
            msg(
                "Unpacked, the workbook or one of its parts is larger than the limit of "
                "{limit} MB. Save it as CSV.",
                limit=largest_bytes // MEGABYTE,
            )
        )


def check_side_extent(*, rows: int, cells: int) -> None:
    """Headers down the side are read with the whole sheet in memory."""
    if rows > MOST_SIDE_ROWS:
        raise InputError(
            msg(
                "With its headers down the side, a table has at most {limit} rows. "
                "Put them along the top.",
                limit=Number(MOST_SIDE_ROWS),
            )
        )
    check_extent(rows=rows, cells=cells, most_cells=MOST_WORKBOOK_CELLS)


def check_extent(*, rows: int, cells: int, most_cells: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            msg(
                "The file has more than the limit of {limit} rows. Split it into smaller files.",
                limit=Number(MOST_ROWS),
            )
        )
    if cells > most_cells:
        raise InputError(
            msg(
                "The file has more than the limit of {limit} cells. Split it into smaller files.",
                limit=Number(most_cells),
            )
        )
