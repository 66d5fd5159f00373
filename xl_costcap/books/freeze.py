"""A copy to lodge: our calls become values, every native formula stays live, and the macros go."""

import datetime as dt
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from xl_costcap import __version__
from xl_costcap.books.address import Area, absolute, quoted
from xl_costcap.books.book import Book
from xl_costcap.books.calc.compiler import our_calls
from xl_costcap.books.calc.holder import Holder
from xl_costcap.books.calc.natives import NATIVES
from xl_costcap.books.charts import store_chart_values
from xl_costcap.books.fitness import our_call_names, refuse_unfit
from xl_costcap.books.formula import Atom, Call, Expression, parse, render, significant, text_literal, walk
from xl_costcap.books.garbage import uncollected
from xl_costcap.books.later_edits import EDITED, name_count, to_watch, watch
from xl_costcap.books.links import unlink_calls
from xl_costcap.books.opening import mark_calculated
from xl_costcap.books.package import CONTENT_TYPES, MAIN
from xl_costcap.books.plain_sheet import Calculated, PlainSheet, store_constant
from xl_costcap.books.printing import fit_for_print
from xl_costcap.books.recalc import Report, refresh
from xl_costcap.books.sheet import Formula
from xl_costcap.core.dates import to_serial
from xl_costcap.errors import FileError
from xl_costcap.excel.cells import Cell, CellError, Grid

_XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MAX_FORMULA = 8192
_IF_EDITED = "If this is not 0, the frozen values are out of date."


@dataclass(frozen=True)
class Frozen:
    data: bytes
    calls: int
    digest: str
    report: Report


def freeze(data: bytes) -> Frozen:
    with uncollected():
        report = refresh(data, opened=_unlinked)
        _release_table_columns(report)
        refuse_unfit(report)
        book, digest = report.book, inputs_digest(report.book)
        freezer = _Freezer(report, digest)
        _remove_add_ins(book)
        fit_for_print(book)
        store_chart_values(book)
        if not report.kept:
            mark_calculated(book)
        return Frozen(book.to_bytes(), freezer.calls, digest, report)


def _unlinked(file: bytes) -> Book:
    """The workbook with each of our calls as a plain name. Most have nothing else, which is quick to see."""
    book = Book(file)
    parts = [data.lower() for name, data in book.package.parts.items() if name.endswith(".xml")]
    linked = any(b"udf" in data or re.search(rb"!\w+\(", data) for data in parts)
    return Book(book.to_bytes()) if linked and unlink_calls(book) else book


def _release_table_columns(report: Report) -> None:
    """A table keeps a column's formula, to fill new rows with. Each cell also has it, and is frozen like any other."""
    book = report.book
    for sheet in book.sheets.values():
        for link in book.package.links(sheet.part, "table"):
            for formula in list(book.package.xml(link.target).iter(MAIN + "calculatedColumnFormula")):
                if our_call_names(report, formula.text or "", sheet.name):
                    book.package.edit(link.target)
                    formula.getparent().remove(formula)


def inputs_digest(book: Book) -> str:
    """SHA-256 over every cell that holds a value and no formula, with its sheet and position."""
    digest = hashlib.sha256()
    for name, sheet in book.sheets.items():
        for position in sorted(sheet.values.keys() - sheet.calculated()):
            digest.update(repr((name, position, sheet.values[position])).encode())
    return digest.hexdigest()


class _Freezer:
    """Replaces the calls, and lists each on the audit sheet."""

    def __init__(self, report: Report, digest: str) -> None:
        self.book, self._run, self.calls = report.book, report.calculation, 0
        self._spills_are_read = any(b"ANCHORARRAY" in part for part in self.book.package.parts.values())
        holders = [holder for holder in self._run.holders if holder.program.ours]
        self._audit = audit = PlainSheet(self.book, "Audit", [34, 36, 66, 120])
        self._added = [audit]
        audit.add("Audit of this frozen copy", bold=True)
        audit.add(
            "Each call listed below was replaced by its value, and no longer follows its inputs. All else is live."
        )
        audit.add("xl-costcap version", __version__)
        audit.add("SHA-256 of all input cells", digest)
        count = audit.row
        audit.row += 2
        audit.add("Cells", "Replaced by", "SHA-256 of the call's arguments", "Call", bold=True)
        for page in {holder.page for holder in holders}:
            self.book.edit(page.name).unshare({holder.place[1] for holder in holders if holder.page is page})
        for holder in holders:
            self._replace(holder)
        if spans := [span for holder in holders for span in to_watch(holder, self._run.compiler.tables)]:
            audit.row += 1
            cell, earlier = Area(count, 2, count, 2), self.book.definition(EDITED)
            formula = Formula("+".join(filter(None, [watch(spans, audit, self._values), earlier])), "plain", cell)
            audit.put(count, ["Their inputs edited since", Calculated(formula, 0.0), _IF_EDITED])
            name_count(self.book, absolute(audit.sheet.name, cell))
        for sheet in self._added:
            sheet.close()

    @cached_property
    def _values(self) -> PlainSheet:
        self._added.append(values := PlainSheet(self.book, "Frozen values", [24] * 12))
        values.add("Frozen values", bold=True)
        values.add("The tables that frozen calls gave, and then copies of the cells that they read. Audit lists both.")
        values.row += 1
        return values

    def _replace(self, holder: Holder) -> None:
        sheet, position, area, tree = holder.page.sheet, holder.place[1], holder.area, parse(holder.formula.text)
        numbered = enumerate(our_calls(tree))
        calls = {call: holder.calls.get(n) for n, call in numbered if self._run.compiler.is_ours(call, sheet.name)}
        where = f"{quoted(sheet.name)}!{area}"
        if "LAMBDA(" in sheet.formulas[position].text.upper():
            raise FileError(f"{where} calls our functions beside LAMBDA, so one call may have many values. Rewrite it.")
        kind, nodes = sheet.formulas[position].kind, significant(tree)
        # A spill that other formulas may refer to, as in C1#, has to stay a spill.
        is_whole = len(nodes) == 1 and nodes[0] in calls and not (kind == "dynamic" and self._spills_are_read)
        as_ranges = calls.keys() if kind != "plain" else set(_range_arguments(tree))

        def value_of(node: Atom | Call) -> str | None:
            if not isinstance(node, Call) or node not in calls:
                return None
            outcome, self.calls = calls[node], self.calls + 1
            if outcome is None:
                self._audit.add(where, "NA(), as its branch is not taken", "-", render([node]))
                return "NA()"
            rows: Grid = outcome.result if isinstance(outcome.result, list) else [[outcome.result]]
            if len(rows) == len(rows[0]) == 1:
                text = re.sub("^-.*", r"(\g<0>)", self._constant(rows[0][0]))
            elif is_whole:
                text = "the values in these cells"
            elif node in as_ranges:
                text = self._values.table(f"For {where}", rows)
            else:  # outside an array formula, a range here would stand for its cell in this row
                text = "{" + ";".join(",".join(map(self._constant, row)) for row in rows) + "}"
            self._audit.add(where, text, hashlib.sha256(repr(outcome.arguments).encode()).hexdigest(), render([node]))
            return text

        text = render(tree, value_of)
        if is_whole:
            for cell in area.positions():
                value = sheet.value(cell)
                sheet.set_formula(cell, None)
                store_constant(sheet, cell, value)
        elif len(text) > _MAX_FORMULA:
            raise FileError(f"{where} would be too long for Excel with its values in it. Enter it as an array formula.")
        else:
            sheet.set_formula(position, text)

    def _constant(self, value: Cell) -> str:
        if isinstance(value, CellError):
            return value.code
        if isinstance(value, str):
            return text_literal(value[:255])
        number = to_serial(value, self.book.date1904) if isinstance(value, dt.date) else value
        return repr(number).upper().removesuffix(".0")


def _range_arguments(tree: Expression) -> Iterator[Atom | Call]:
    """The nodes that are, by themselves, an argument that takes a range, as the first of INDEX is."""
    for call in walk(tree):
        if isinstance(call, Call) and call.name in NATIVES:
            parameters = NATIVES[call.name].parameters(len(call.arguments)) or []
            for (kind, _), argument in zip(parameters, call.arguments, strict=False):
                if len(nodes := significant(argument)) == 1 and not kind.single and call.name not in ("N", "T"):
                    yield nodes[0]


def _remove_add_ins(book: Book) -> None:
    """The macros and xlwings Lite's pane. So go the file's folder, and the list of formulas that Excel rebuilds."""
    package = book.package
    for link in package.links(book.part, "vbaProject") + package.links(book.part, "calcChain"):
        package.remove(book.part, link)
    for link in package.links("", "webextensiontaskpanes"):
        package.remove("", link)
    types = package.edit(CONTENT_TYPES)
    for entry in list(types):
        if "vbaProject" in entry.get("ContentType", ""):
            types.remove(entry)
    package.set_content_type(book.part, _XLSX_TYPE)
    root = package.edit(book.part)
    for child in list(root):
        if next(child.iter("{*}absPath"), None) is not None:
            root.remove(child)
