"""Excel tables, and the cells that a structured reference such as Bonds[Yield] stands for."""

import re
from dataclasses import dataclass

from xl_costcap.books.address import MAX_ROW, Area, parse_reference
from xl_costcap.books.book import Book
from xl_costcap.books.formula import FormulaError
from xl_costcap.books.package import MAIN
from xl_costcap.books.sheet import unescape

_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]")


@dataclass(frozen=True)
class _Table:
    sheet: str
    area: Area
    columns: list[str]
    header_rows: int
    total_rows: int


class Tables:
    def __init__(self, book: Book) -> None:
        self._tables = {}
        for sheet in book.sheets.values():
            for link in book.package.links(sheet.part, "table"):
                root = book.package.xml(link.target)
                if found := parse_reference(root.get("ref", "")):
                    columns = [unescape(c.get("name", "")).strip().casefold() for c in root.iter(MAIN + "tableColumn")]
                    counts = int(root.get("headerRowCount", 1)), int(root.get("totalsRowCount", 0))
                    self._tables[root.get("displayName", "").casefold()] = _Table(
                        sheet.name, found[1], columns, *counts
                    )

    def growing(self, sheet: str, area: Area) -> Area:
        """An area, with the row below if it ends a table. Typing there would make the table longer."""
        for table in self._tables.values():
            if table.sheet == sheet and not table.total_rows and table.area.holds(area[:2]):
                return area._replace(bottom=area.bottom + (area.bottom == table.area.bottom < MAX_ROW))
        return area

    def resolve(self, text: str) -> tuple[str, Area, bool] | None:
        """A structured reference's sheet and cells, and whether it means only their row beside the formula."""
        table = self._tables.get(text.partition("[")[0].casefold())
        if table is None and "[" not in text:
            return None
        items = [item.strip().casefold() for item in _ITEM.findall(text) if item.strip()]
        names = [re.sub("'(.)", r"\1", item) for item in items if not item.startswith("#")]
        if table is None or not set(names) <= set(table.columns):
            raise FormulaError(f"refers to {text}, which is not a table's column")
        top, left, bottom, right = table.area
        first, last = top + table.header_rows, bottom - table.total_rows
        parts = {
            "#all": (top, bottom),
            "#headers": (top, first - 1),
            "#data": (first, last),
            "#totals": (last + 1, bottom),
            "#this row": (first, last),
        }
        spans = [parts.get(item, (1, 0)) for item in items if item.startswith("#")] or [parts["#data"]]
        if any(start > end for start, end in spans):
            raise FormulaError(f"refers to {text}, a row that the table lacks")
        columns = [left + table.columns.index(name) for name in names] or [left, right]
        return table.sheet, Area(min(spans)[0], min(columns), max(spans)[1], max(columns)), "#this row" in items
