"""Carrying a format-1 workbook's inputs into today's template.

A template's package supplies `build_like`, which builds it with room for the old inputs, and `CHANGES`, the reason why
each figure may differ. It may also supply `migrate`, for inputs that need more than copying, and `explain`, for
reasons that depend on the workbook.
"""

from dataclasses import dataclass
from importlib import import_module

from xl_costcap.books.book import Book
from xl_costcap.books.written import Written
from xl_costcap.errors import FileError
from xl_costcap.templates import KINDS, example_workbook, saved
from xl_costcap.templates.entries import enter_in, recall_rows, remember_rows
from xl_costcap.templates.finish import Finished, finished
from xl_costcap.templates.kit.draft import FORMAT_VERSION
from xl_costcap.templates.upgrade.carry import carry
from xl_costcap.templates.upgrade.differences import Difference, differences
from xl_costcap.templates.upgrade.own_work import own_work


@dataclass(frozen=True)
class Upgraded:
    """`notes` say what was assumed, and `left` what the new workbook does not hold."""

    book: Finished
    differences: list[Difference]
    notes: list[str]
    left: list[str]


def upgrade(old: Book) -> Upgraded:
    kind, version = saved.stamp(old) or ("", 0)
    saved.check_format(version)
    if kind not in KINDS:
        raise FileError('It is not one of our templates. To recalculate a model of your own, use "xl-costcap refresh".')
    if version == FORMAT_VERSION:
        raise FileError(f"It is already in format {FORMAT_VERSION}, which is the latest.")
    if old.date1904:
        raise FileError("It uses the 1904 date system. Switch that off in Excel's options, and check its dates.")
    module = import_module(f"xl_costcap.templates.{kind}")
    new = Book(bytes(module.build_like(old) if hasattr(module, "build_like") else example_workbook(kind)))
    left = [*carry(old, new), *own_work(old, new)]
    entries, notes = module.migrate(old) if hasattr(module, "migrate") else ({}, [])
    enter_in(new, entries)
    book = _finished(new, kind)
    reasons = getattr(module, "CHANGES", {})
    reasons = reasons | module.explain(old, book.report.book) if hasattr(module, "explain") else reasons
    return Upgraded(book, differences(old, book.report.book, reasons), notes, left)


def _finished(new: Book, kind: str) -> Finished:
    """Format 1 did not know its rows, but most workbooks began as the example, whose rows may have survived a paste."""
    if new.definition("watched_ranges") is None:
        return finished(Written(new.to_bytes()))
    recall_rows(new, example_workbook(kind).opened())
    book = finished(Written(new.to_bytes()))
    if book.report.book.read("leftover_count") != [[0]] or book.report.book.read("pasted_count") == [[0]]:
        return book
    remember_rows(new)
    return finished(Written(new.to_bytes()))
