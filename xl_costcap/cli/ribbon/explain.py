"""The one operation that is the ribbon's alone: what `refresh` finds, for a single cell."""

from pathlib import Path

import click

from xl_costcap.cli.options import FILE
from xl_costcap.cli.output import say
from xl_costcap.files.disk import about, read_bytes

_CAUSES_SHOWN = 5
_ONLY_IN_EXCEL = (
    "Recalculated outside Excel, this cell has no error. Press Ctrl+Alt+F9. If the error stays, enable the "
    "workbook's macros, and choose Check set-up."
)


@click.command()
@click.argument("book", type=FILE)
@click.argument("sheet")
@click.argument("position", type=int, nargs=2)
def explain(book: Path, sheet: str, position: tuple[int, int]) -> None:
    from xl_costcap.books.recalc import refresh
    from xl_costcap.books.recalc.findings import PASSED_ON

    with about(book):
        report = refresh(read_bytes(book))
    errors = [*report.errors, *report.old_errors]
    found = next((f for f in (*errors, *report.kept) if f.sheet == sheet and f.area.holds(position)), None)
    say(found or _ONLY_IN_EXCEL)
    if found and not found.code:
        say("So xl-costcap cannot say why. Try Evaluate Formula, on the Formulas tab.")
    elif found and found.reason == PASSED_ON:
        say("\nThe workbook's errors begin here:")
        for cause in [error for error in errors if error.reason != PASSED_ON][:_CAUSES_SHOWN]:
            say(f"\n{cause}")
