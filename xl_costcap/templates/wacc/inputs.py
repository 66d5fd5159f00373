"""A WACC workbook's inputs by defined name: building with them, and reading them back."""

from collections.abc import Mapping
from typing import Any

from xl_costcap.books.book import Book
from xl_costcap.books.written import Written
from xl_costcap.core.dates import from_serial
from xl_costcap.excel.cells import CellError
from xl_costcap.templates.entries import enter
from xl_costcap.templates.kit import rules
from xl_costcap.templates.wacc import changes, history, period, ranges, register, trailing, yields
from xl_costcap.templates.wacc.debt_methods import SHEETS
from xl_costcap.templates.wacc.fields import FIELDS, LAW, SETTING, source_of
from xl_costcap.templates.wacc.layout import build
from xl_costcap.templates.wacc.parameters import FILE_RANGES

Entries = dict[str, Any]

SOURCES = {name: source_of(name) for name, field in FIELDS.items() if field.has_source}
METHOD_INPUTS = [name for sheet in SHEETS.values() for name in sheet.OPENING]
NAMES = (
    "data_note",
    *FIELDS,
    *SOURCES.values(),
    *FILE_RANGES,
    *METHOD_INPUTS,
    *(name for module in (changes, history, period, ranges, trailing, yields) for name in module.RANGES),
    "sensitivity_betas",
)
_DATES = {name for name, field in FIELDS.items() if field.rule is rules.DATE}
_DATES |= {"yield_dates", "nominal_maturities", "indexed_maturities", "source_dates"}
_DATES |= {"pair_date", "pair_short", "pair_long"}
# What a blank workbook keeps, since none of it is example data.
STANDING = {name for name, field in FIELDS.items() if field.kind in (SETTING, LAW)}
STANDING |= {source_of("tax_rate"), "sensitivity_betas", "default_method", "default_multiple", "band_notches"}


def build_with(entries: Mapping[str, Any]) -> Written:
    """A workbook with these inputs, and no others but the settings."""
    example = read_inputs(build().opened())
    whole = {name: example[name] if name in STANDING else None for name in NAMES} | dict(entries)
    return enter(build(), whole | register.as_built(whole))


def build_blank() -> Written:
    return build_with({})


def read_inputs(book: Book) -> Entries:
    """Those of today's inputs that a workbook of either format has: a value, or for a range its rows."""
    found: Entries = {}
    for name in NAMES:
        if book.definition(name) is not None:
            rows = [[_plain(value, name in _DATES, book) for value in row] for row in book.read(name)]
            found[name] = rows[0][0] if len(rows) == len(rows[0]) == 1 else rows
    return found


def _plain(value: Any, is_date: bool, book: Book) -> Any:
    if value == "" or isinstance(value, CellError):
        return None
    return from_serial(value, book.date1904) if is_date and type(value) is float and 0 < value < 1e6 else value
