"""From a template as written to a file as handed over."""

from dataclasses import dataclass

from xl_costcap.books.book import Book
from xl_costcap.books.charts import store_chart_values
from xl_costcap.books.opening import mark_calculated
from xl_costcap.books.package import MAIN
from xl_costcap.books.recalc import Report, refresh
from xl_costcap.books.recalc.findings import Finding
from xl_costcap.books.written import Written
from xl_costcap.errors import FileError
from xl_costcap.excel.cells import Cell


@dataclass(frozen=True)
class Finished:
    xlsx: bytes
    report: Report

    @property
    def faults(self) -> list[Finding]:
        """Error cells, and formulas that could not be calculated."""
        return self.report.errors + self.report.kept

    def content(self, suffix: str) -> bytes:
        """The file for a name that ends in .xlsx or .xlsm."""
        if suffix.lower() != ".xlsm":
            return self.xlsx
        from xl_costcap.desktop.vba.project import with_macros  # slow to import

        return with_macros(self.xlsx)


def finished(written: Written) -> Finished:
    """Store every value, so that a preview, or an Excel without our functions, shows the results."""
    report = refresh(written.frame, opened=lambda _: written.opened())
    book = report.book
    store_chart_values(book)
    if not report.kept:
        mark_calculated(book)
    if book.read("costcap_template") == [["selfcheck"]]:  # its stored PASS says nothing about this PC
        book.root.find(MAIN + "calcPr").set("fullCalcOnLoad", "1")
    return Finished(book.to_bytes(), report)


def failed_checks(book: Book) -> list[str]:
    """The claims that fail in one of our templates, with their remedies; none for any other workbook."""
    return [f"{claim}. {remedy}".rstrip(". ") for claim, remedy in _checks(book, "FAIL")]


def noted_checks(book: Book) -> list[str]:
    return [f'Note on the check "{claim}": {remedy}' for claim, remedy in _checks(book, "NOTE")]


def _checks(book: Book, status: str) -> list[tuple[Cell, Cell]]:
    """The claim and remedy of each check that shows `status`."""
    try:
        sheet, area = book.locate("check_results")
    except FileError:
        return []
    rows = [row for row, column in area.positions() if sheet.value((row, column)) == status]
    return [(sheet.value((row, 1)), sheet.value((row, area.left + 1)) or "") for row in rows]
