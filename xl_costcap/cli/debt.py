"""The commands of the annual update: drp and roll."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from xl_costcap.books.garbage import uncollected
from xl_costcap.cli import options
from xl_costcap.cli.drp_request import Request, request_options
from xl_costcap.cli.options import FILE
from xl_costcap.cli.output import say, say_json, warn


@click.command()
@request_options
@click.option("--ratings", help='Allowed ratings, such as "BBB+,BBB,BBB-" (the default), or "any".')
@click.option("--currencies", help='Allowed currencies. The default is "AUD,USD,EUR,GBP".')
@click.option("--countries", help='Allowed countries of risk. The default is "AU".')
@click.option("--min-term", type=float, help="The fewest years to maturity. The default is 2.")
@click.option("--coupon-types", help="Allowed coupon types.")
@click.option("--maturity-types", help="Allowed maturity types.")
@click.option("--excluded-industries", help='Industries to leave out, or "none".')
@click.option("--excluded-kinds", help='Any of "inflation-linked,called,duplicate", or "none".')
@options.as_json
@click.option("--out", type=FILE, callback=options.workbook_name, help="Also write the workbook: .xlsx or .xlsm.")
@uncollected()
def drp(request: Request, as_json: bool, out: Path | None, **criteria: Any) -> None:
    """The debt risk premium from your files.

    Give --bonds, --yields, --swap and --date, or --collection. For contingency C, give --rba in place of the bonds
    and their yields.
    """
    from xl_costcap.cli.drp_report import as_dict, describe
    from xl_costcap.cli.drp_run import run
    from xl_costcap.cli.saving import check_output
    from xl_costcap.debt.sample import Criteria
    from xl_costcap.debt.update import Settings
    from xl_costcap.templates.drp.inputs import DrpInputs, published_history

    if not out and request.fills_the_workbook:
        raise click.UsageError("Past years, the 5-year swap rate and the costs fill the workbook, so they need --out.")
    check_output(out, request.files)
    data, request = request.read()
    chosen = Criteria(**{name: value for name, value in criteria.items() if value is not None})
    settings = request.applied(Settings(request.day, criteria=chosen, year=request.year))
    outcome = run(request, DrpInputs(data, settings, {} if request.history else published_history(settings)), out)
    if as_json:
        say_json(as_dict(outcome))
    else:
        describe(outcome)
        if out:
            say(f"\nWrote {out}")


@click.command()
@click.argument("last_year", type=FILE)
@request_options
@click.option("--out", type=FILE, required=True, callback=options.workbook_name, help="This year's workbook.")
def roll(last_year: Path, request: Request, out: Path) -> None:
    """Make this year's DRP workbook from LAST_YEAR's.

    It keeps the settings that you do not give, moves last year's premium into the history, and shows what changed.
    """
    from xl_costcap.cli.drp_report import describe, describe_changes
    from xl_costcap.cli.drp_run import run
    from xl_costcap.cli.saving import check_output
    from xl_costcap.errors import FileError
    from xl_costcap.files.disk import about, read_bytes
    from xl_costcap.templates.drp.roll import LastYear

    check_output(out, [last_year, *request.files])
    data, request = request.read()
    with about(last_year):
        previous = LastYear(read_bytes(last_year))
        if request.day.year > previous.date.year + 1 and not (request.history or request.rba):
            raise FileError(
                f"It is the update of {previous.date}, so {request.day} skips a year. Roll one year at a time, "
                "or give the missing premiums with --history."
            )
        inputs = previous.next_inputs(request.applied(previous.settings(request.day, request.year)))
    warn(previous.notes)
    outcome = run(request, replace(inputs, data=data), out)
    assert outcome.book is not None
    warn(f"{out} does not have {what}. They are still in {last_year}." for what in previous.left_behind(outcome.book))
    describe(outcome)
    describe_changes(outcome.book)
    say(f"\nWrote {out}")
