"""Writing a template that has been filled with a user's data."""

from collections.abc import Iterable
from pathlib import Path

from xl_costcap.books.written import Written
from xl_costcap.cli.output import warn
from xl_costcap.errors import FileError
from xl_costcap.files.disk import check_target, write_bytes
from xl_costcap.files.sheets import split_sheet
from xl_costcap.templates.finish import Finished, failed_checks, finished


def check_output(out: Path | None, sources: Iterable[Path | None]) -> None:
    if out:
        check_target(out, inputs=[split_sheet(source)[0] for source in sources if source])


def save(written: Written, out: Path, agreed: dict[str, float] | None = None) -> Finished:
    """Calculate and write the workbook, unless it has an error cell or a named result is not as `agreed`.

    The checks that fail are printed.
    """
    book = finished(written)
    if book.faults:
        raise FileError(f"{out} was not written, because it would have error cells. {book.faults[0]}")
    for name, expected in (agreed or {}).items():
        found = book.report.book.read(name)[0][0]
        if not isinstance(found, float) or abs(found - expected) > 1e-6:
            raise FileError(f"{out} was not written: its {name} is {found}, not {expected}. Please report this.")
    write_bytes(out, book.content(out.suffix))
    warn(f"{out}: this check fails: {claim}." for claim in failed_checks(book.report.book))
    return book
