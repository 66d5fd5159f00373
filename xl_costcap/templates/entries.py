"""Putting a user's inputs into a template that is already written."""

from collections.abc import Mapping
from typing import Any

from xl_costcap.books.address import Position
from xl_costcap.books.book import Book
from xl_costcap.books.sheet import Sheet
from xl_costcap.books.written import Written
from xl_costcap.errors import InputError
from xl_costcap.templates.kit import marks


def enter(written: Written, entries: Mapping[str, Any]) -> Written:
    """Clear each named range, and fill it from its corner with a value, a list (a column) or a list of rows."""
    book = Book(bytes(written))
    enter_in(book, entries)
    remember_rows(book)
    return Written(book.to_bytes())


def enter_in(book: Book, entries: Mapping[str, Any]) -> None:
    for name, entry in entries.items():
        sheet, area = book.locate(name)
        rows = [row if isinstance(row, list) else [row] for row in (entry if isinstance(entry, list) else [entry])]
        height, width = area.shape
        if len(rows) > height or any(len(row) > width for row in rows):
            raise InputError(f"The workbook's {name} holds at most {height:,} row(s) and {width:,} column(s).")
        given = {(area.top + r, area.left + c): value for r, row in enumerate(rows) for c, value in enumerate(row)}
        book.edit(sheet.name)
        for position in area.positions():
            store_input(sheet, position, given.get(position))


def store_input(sheet: Sheet, position: Position, value: Any) -> None:
    """Leave a constant in a cell, as typing does. NaN and empty text clear it."""
    if position in sheet.formulas:
        sheet.set_formula(position, None)
    sheet.store(position, value if value == value and value != "" else None, computed=False)


def recall_rows(book: Book, example: Book) -> None:
    """Have a workbook know the rows of another of its kind, in place of those that it was built with."""
    watched = example.read("watched_ranges")
    entries = {"watched_ranges": watched}
    for number in range(1, len(watched) + 1):
        name = f"watched_marks_{number}"
        entries[name] = example.read(name)[: book.locate(name)[1].shape[0]]
    enter_in(book, entries)


def remember_rows(book: Book) -> None:
    """Take the data now in each watched range as those that the workbook was built with."""
    if book.definition("watched_ranges") is None:
        return
    page, listed = book.locate("watched_ranges")
    book.edit(page.name)
    for number, (_, name, by, _) in enumerate(book.read("watched_ranges"), 1):
        (sheet, area), across = book.locate(str(name)), by == "Columns"
        place = book.locate(f"watched_marks_{number}")[1]
        now = [
            mark
            for line in marks.lines(area, across)
            for mark in marks.marks(line, [sheet.value(position) for position in line.positions()], across)
        ]
        if not all(map(_same, now, map(page.value, place.positions()))):
            page.store((listed.top + number - 1, listed.right), "No", computed=False)
            for position, mark in zip(place.positions(), now, strict=True):
                page.store(position, mark, computed=False)


def _same(mark: Any, stored: Any) -> bool:
    """Other programs save fewer digits of a number."""
    if isinstance(mark, float) and isinstance(stored, float):
        return abs(mark - stored) <= 1e-14 * abs(stored)
    return bool(mark == stored)
