"""A workbook that we have just written. Its many cells become XML once, after they are calculated."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from xl_costcap.books.address import Area, Position, column_letters
from xl_costcap.books.book import Book
from xl_costcap.books.cell_xml import cell_end, text_result
from xl_costcap.books.package import MAIN, serialise
from xl_costcap.books.sheet import Formula, Sheet
from xl_costcap.excel.cells import Cell


class Run(NamedTuple):
    """Cells down a column that have one style, which is the number of their format."""

    top: int
    column: int
    size: int
    style: int


@dataclass(frozen=True)
class NewCells:
    """The `runs` cover them all, and later ones prevail. Text is in the frame, and a cell with nothing is blank."""

    runs: list[Run]
    numbers: dict[Position, float]
    formulas: dict[Position, Formula]


@dataclass(frozen=True)
class Written:
    """`frame` is an .xlsx with all but the `cells`, which are by sheet. `bytes` of it is the file, without values."""

    frame: bytes
    cells: Mapping[str, NewCells] = field(default_factory=dict)

    def opened(self) -> Book:
        """For calculating, reading values and saving. To edit it, open its bytes."""
        return _NewBook(self)

    def __bytes__(self) -> bytes:
        return self.opened().to_bytes() if self.cells else self.frame


class _NewBook(Book):
    def __init__(self, written: Written) -> None:
        self._cells = written.cells
        super().__init__(written.frame)

    def _sheet(self, name: str, part: str) -> Sheet:
        sheet = super()._sheet(name, part)
        return _NewSheet(sheet, self._cells[name]) if name in self._cells else sheet

    def to_bytes(self) -> bytes:
        new = (sheet for sheet in self.sheets.values() if isinstance(sheet, _NewSheet))
        return self.package.to_bytes({sheet.part: sheet.xml() for sheet in new})


class _NewSheet(Sheet):
    """It has no `cells`, since most of them are not yet elements."""

    def __init__(self, frame: Sheet, new: NewCells) -> None:
        self.name, self.part, self.root, self._rows = frame.name, frame.part, frame.root, frame._rows
        self.values, self.formulas, self.patterns = frame.values | new.numbers, new.formulas, {}
        self._runs = [Run(*position, 1, int(cell.get("s", 0))) for position, cell in frame.cells.items()] + new.runs
        self._shared = {position: cell[0].text for position, cell in frame.cells.items() if cell.get("t") == "s"}

    def is_rich(self, position: Position) -> bool:
        return False

    def store(self, position: Position, value: Cell, *, computed: bool = True) -> None:
        if not computed:
            raise TypeError("Open the bytes of a written workbook to edit it.")
        self.values[position] = value + 0.0 if type(value) is float else value  # Excel has no -0

    def xml(self) -> bytes:
        height = max(*self._rows, *(run.top + run.size - 1 for run in self._runs))
        self.root.find(MAIN + "dimension").set("ref", str(Area(1, 1, height, max(run.column for run in self._runs))))
        before, _, after = re.split(rb"<sheetData(/>|>.*</sheetData>)", serialise(self.root))
        return b"".join([before, b"<sheetData>", *self._row_elements(height), b"</sheetData>", after])

    def _row_elements(self, height: int) -> Iterator[bytes]:
        """A column is four lists, of the four pieces of each cell's XML. So a blank cell costs no new object."""
        columns: defaultdict[int, list[list[str]]] = defaultdict(lambda: [[""] * (height + 1) for _ in range(4)])
        numbers = list(map(str, range(height + 1)))
        for top, column, size, style in self._runs:
            starts, rows, styles, ends = columns[column]
            run = slice(top, top + size)
            starts[run], rows[run] = [f'<c r="{column_letters(column)}'] * size, numbers[run]
            styles[run], ends[run] = [f'" s="{style}"'] * size, ["/>"] * size
        for (row, column), end in self._ends():
            columns[column][3][row] = end
        lists = [pieces for column in sorted(columns) for pieces in columns[column]]
        for row, pieces in enumerate(zip(*lists, strict=True)):
            if (cells := "".join(pieces)) or row in self._rows:
                given = self._rows[row].attrib if row in self._rows else {"r": row}
                attributes = " ".join(f'{key}="{value}"' for key, value in given.items() if key != "spans")
                yield f"<row {attributes}>{cells}</row>".encode()

    def _ends(self) -> Iterator[tuple[Position, str]]:
        """The XML of each cell that holds something, from after its style."""
        for position, formula in self.formulas.items():
            yield position, cell_end(self.values.get(position, 0.0), formula)
        for position in self.values.keys() - self.formulas.keys():
            value, index = self.values[position], self._shared.get(position)
            if isinstance(value, str):  # if it is not in the frame, it is in the area of an array formula
                yield position, f' t="s"><v>{index}</v></c>' if index else text_result(value)
            else:
                yield position, cell_end(value)
