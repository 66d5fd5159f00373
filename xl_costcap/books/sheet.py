"""The cells of one worksheet: reading their values and formulas, and storing new ones."""

import bisect
import datetime as dt
import re
from typing import NamedTuple

from xl_costcap.books.address import MAX_ROW, Area, Position, cell_name, cell_position, column_number, parse_reference
from xl_costcap.books.package import MAIN, Element, append
from xl_costcap.books.pattern import Pattern
from xl_costcap.core.dates import to_serial
from xl_costcap.errors import FileError
from xl_costcap.excel.cells import Cell, CellError

MAX_ARRAY_CELLS = 2_000_000
_C, _F, _V, _IS, _T = (MAIN + tag for tag in ("c", "f", "v", "is", "t"))
_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
# What XML cannot hold, which Excel writes as _xHHHH_, and text that would be mistaken for that form.
_UNSAFE = re.compile(r"_(?=x[0-9A-Fa-f]{4})|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


class Formula(NamedTuple):
    """`kind` is "plain", "array" (fixed in size), "dynamic" (it spills) or "dataTable"; `area` is what it fills."""

    text: str
    kind: str
    area: Area


class Sheet:
    """`values` has every stored value. `patterns` has one for each formula that was saved as shared."""

    def __init__(self, name: str, part: str, root: Element, strings: list[str], date1904: bool) -> None:
        self.name, self.part, self.root = name, part, root
        self._strings, self._date1904 = strings, date1904
        self._data = root.find(MAIN + "sheetData")
        self._rows: dict[int, Element] = {}
        self.cells: dict[Position, Element] = {}
        self.values: dict[Position, Cell] = {}
        self.patterns: dict[Position, Pattern] = {}
        self.formulas = self._read_formulas(self._read_cells())

    def _read_cells(self) -> dict[Position, Element]:
        """Fill `cells` and `values`, and return the formulas' elements."""
        cells, values, formulas, number = self.cells, self.values, {}, 0
        for row in self._data.iterchildren(MAIN + "row"):
            number, column = int(row.get("r", number + 1)), 0
            row.set("r", str(number))
            self._rows[number] = row
            for cell in row.iterchildren(_C):
                if name := cell.get("r"):
                    column = column_number(name.rstrip("0123456789"))
                else:
                    cell.set("r", cell_name((number, column := column + 1)))
                cells[position := (number, column)] = cell
                for child in cell[:] if len(cell) else ():
                    if (tag := child.tag) == _F:
                        formulas[position] = child
                    elif tag == _IS:
                        values[position] = rich_text(child)
                    elif tag == _V and (value := self._decoded(cell.get("t"), child.text)) is not None:
                        values[position] = value
            if not 0 < number <= MAX_ROW:
                raise ValueError(f"There is no row {number}.")
        return formulas

    def _decoded(self, kind: str | None, text: str | None) -> Cell:
        if kind == "str":
            return unescape(text or "")
        if not text or kind == "inlineStr":
            return None
        if kind == "s":
            return self._strings[int(text)]
        if kind == "d":
            moment = dt.datetime.fromisoformat(text)
            return to_serial(moment, self._date1904) + (moment.hour * 3600 + moment.minute * 60 + moment.second) / 86400
        return CellError(text) if kind == "e" else text in ("1", "true") if kind == "b" else float(text)

    def _read_formulas(self, elements: dict[Position, Element]) -> dict[Position, Formula]:
        formulas = {}
        masters = {f.get("si"): Pattern(f.text, p) for p, f in elements.items() if f.get("t") == "shared" and f.text}
        for position, f in elements.items():
            kind, text, area = f.get("t"), f.text or "", Area._make(position * 2)
            if kind in ("array", "dataTable"):
                area = (parse_reference(f.get("ref", "")) or (None, area))[1]
                kind = "dynamic" if self.cells[position].get("cm") else kind
                if area.shape[0] * area.shape[1] > MAX_ARRAY_CELLS:
                    raise FileError(f"The array formula in {self.name}!{area} fills too many cells. Shorten it.")
            else:
                if kind == "shared" and not text:
                    self.patterns[position] = masters[f.get("si")]
                    text = self.patterns[position].at(position)
                kind = "plain"
            if text or kind == "dataTable":
                formulas[position] = Formula(text.removeprefix("="), kind, area)
        return formulas

    def value(self, position: Position) -> Cell:
        """The stored value; None for a blank, or for a formula that was saved without one."""
        return self.values.get(position)

    def calculated(self) -> set[Position]:
        """The cells that formulas fill."""
        arrays = (formula.area for formula in self.formulas.values() if formula.kind != "plain")
        return self.formulas.keys() | {position for area in arrays for position in area.positions()}

    def is_rich(self, position: Position) -> bool:
        """Whether the cell's stored #VALUE! stands for something newer, such as a Stocks record or #SPILL!."""
        return isinstance(self.values.get(position), CellError) and "vm" in self.cells[position].attrib

    def hidden_rows(self) -> set[int]:
        return {number for number, row in self._rows.items() if row.get("hidden") in ("1", "true")}

    def formula_attribute(self, position: Position, name: str) -> str | None:
        return self.cells[position].find(_F).get(name)

    def store(self, position: Position, value: Cell, *, computed: bool = True) -> None:
        """Set a cell's value, keeping its formula and format. Text that is not `computed` is a constant."""
        if value is None and position not in self.cells:
            return
        cell, holder, after = self._cell(position), None, 0
        is_simple = computed and (type(value) is float or value == "") and type(self.values.get(position)) is float
        if is_simple and (last := cell[-1]).tag == _V and cell.get("t") is None:  # the usual case, done quickly
            if value == "":
                cell.set("t", "str")
            last.text, self.values[position] = "" if value == "" else digits(value), value
            return
        tag = None if value is None else _IS if isinstance(value, str) and not computed else _V
        for child in cell[:]:
            if (found := child.tag) == _F:
                after = 1
            elif found == tag == _V:
                holder = child
            elif found in (_V, _IS):
                cell.remove(child)
        for attribute in cell.keys():  # noqa: SIM118
            if attribute in ("t", "vm"):
                del cell.attrib[attribute]
        if value is None:
            self.values.pop(position, None)
            return
        if holder is None:
            cell.insert(after, holder := cell.makeelement(tag))
        if isinstance(value, str):
            cell.set("t", "str" if computed else "inlineStr")
            holder = holder if computed else append(holder, "t")
            holder.text = safe_text(value)
            if value != value.strip():
                holder.set(_XML_SPACE, "preserve")
        elif isinstance(value, (CellError, bool)):
            cell.set("t", "b" if isinstance(value, bool) else "e")
            holder.text = str(int(value)) if isinstance(value, bool) else value.code
        else:
            value = float(to_serial(value, self._date1904) if isinstance(value, dt.date) else value) + 0.0
            holder.text = digits(value)
        self.values[position] = value

    def set_formula(self, position: Position, text: str | None) -> None:
        """Replace or remove one cell's formula. A shared one becomes the cell's own, so call `unshare` first."""
        cell = self._cell(position)
        f = cell.find(_F)
        if text is None:
            if f is not None:
                cell.remove(f)
            cell.attrib.pop("cm", None)
            return
        if f is None:
            cell.insert(0, f := cell.makeelement(_F))
        f.text = text

    def unshare(self, positions: set[Position]) -> None:
        """Write out in full every shared formula whose group includes one of `positions`."""
        if all(self.formula_attribute(position, "t") != "shared" for position in positions):
            return
        shared = {p: f for p in self.formulas if (f := self.cells[p].find(_F)).get("t") == "shared"}
        groups = {f.get("si") for position, f in shared.items() if position in positions}
        for position, f in shared.items():
            if f.get("si") in groups:
                f.attrib.clear()
                f.text = self.formulas[position].text

    def set_spill(self, position: Position, area: Area) -> None:
        self.cells[position].find(_F).set("ref", str(area))

    def _cell(self, position: Position) -> Element:
        """The cell's element, made in its right place if it is missing."""
        if position in self.cells:
            return self.cells[position]
        number = position[0]
        if number not in self._rows:
            row = self._data.makeelement(MAIN + "row", r=str(number))
            if number - 1 in self._rows:
                self._rows[number - 1].addnext(row)
            else:
                self._data.insert(sum(other < number for other in self._rows), row)
            self._rows[number] = row
        row = self._rows[number]
        row.attrib.pop("spans", None)
        cell = self.cells[position] = row.makeelement(MAIN + "c", r=cell_name(position))
        if (neighbour := self.cells.get((number, position[1] - 1))) is not None:
            neighbour.addnext(cell)
        else:
            before = [cell_position(other.get("r")) for other in row.iterchildren(_C)]
            row.insert(bisect.bisect(before, position), cell)
        dimension = self.root.find(MAIN + "dimension")
        if dimension is not None and (used := parse_reference(dimension.get("ref", ""))):
            corners = *map(min, used[1][:2], position), *map(max, used[1][2:], position)
            dimension.set("ref", str(Area(*corners)))
        return cell


def rich_text(element: Element) -> str:
    """The text of a shared or inline string, without its phonetic guide."""
    return unescape("".join(t.text or "" for t in element.iter(_T) if t.getparent().tag != MAIN + "rPh"))


def digits(number: Cell) -> str:
    return repr(number or 0.0).removesuffix(".0")


def safe_text(text: str) -> str:
    return _UNSAFE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def unescape(text: str) -> str:
    return re.sub(r"_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text) if "_x" in text else text
