"""Native formulas by which a frozen copy knows that the arguments of a frozen call have been edited."""

from collections.abc import Iterable

from xl_costcap.books.address import Area, absolute
from xl_costcap.books.book import Book
from xl_costcap.books.calc.grid import Page, Ref, Span
from xl_costcap.books.package import MAIN, append
from xl_costcap.books.plain_sheet import PlainSheet

EDITED = "edited_since_frozen"  # the name of the count, in a template
_TOLERANCE = 1e-7  # live cells may differ by Excel's rounding, or by where it stops seeking a rate


def watch(spans: Iterable[Span], audit: PlainSheet, copies: PlainSheet) -> str:
    """Copy the ranges, list on `audit` how many cells of each now differ, and return a formula for the total."""
    audit.add("Cells that the calls read", "Edited since", "As they were", bold=True)
    first, refs = audit.row, _joined(spans)
    tolerance = f"$B${first + len(refs)}"
    for ref in refs:
        sheet, whole, used = ref.page.sheet, Area(*ref[1:]), Area(*ref.used()[1:])
        name = absolute(sheet.name, whole).replace("$", "")
        rows = [[None if value == "" else value for value in row] for row in Book.read_area(sheet, used)]
        now, then = absolute(sheet.name, used), copies.table(f"{name}, as it was", rows)
        by_number = f"--(ABS({now}-{then})>{tolerance}*(1+ABS({then})))"
        otherwise = f'IF(ISERROR({now})+ISERROR({then}),--(ISERROR({now})<>ISERROR({then})),--({now}&""<>{then}&""))'
        count = f"SUM(IF(ISNUMBER({now})*ISNUMBER({then}),{by_number},{otherwise}))"
        if used != whole:
            count += f"+COUNTA({absolute(sheet.name, whole)})-COUNTA({now})"
        audit.add(name, audit.formula(2, f"IFERROR({count},1)", 0.0), then.replace("$", ""))
    audit.add("Numbers are equal to within this share", _TOLERANCE)
    return f"SUM(B{first}:B{audit.row - 2})"


def fail_if_edited(book: Book, count: str) -> None:
    """Have a template's verdict follow the cell at `count`."""
    if book.template is None or book.definition("checks_verdict") is None:
        return
    if (name := book.names.get((None, EDITED.upper()))) is not None:  # it has been frozen before
        book.package.edit(book.part)
        count = f"{count}>0"
    else:
        name = append(book.package.edit(book.part).find(MAIN + "definedNames"), "definedName", name=EDITED)
        name.text, count = count, f"{EDITED}>0"
    sheet, area = book.locate("checks_verdict")
    for position, warning in ((area[:2], "FAIL"), ((area.top, 1), "Edited since it was frozen: see Audit")):
        formula, shown = sheet.formulas.get(position), sheet.value(position)
        if formula or isinstance(shown, str):
            book.edit(sheet.name).unshare({position} & sheet.formulas.keys())
            usual = formula.text if formula else '"' + str(shown).replace('"', '""') + '"'
            sheet.set_formula(position, f'IF({count},"{warning}",{usual})')
            sheet.store(position, shown)


def _joined(spans: Iterable[Span]) -> list[Ref]:
    """Ranges that touch and line up become one, down and then across. So a filled-down call needs few."""
    by_page: dict[Page, list[Area]] = {}
    for page, *corners in dict.fromkeys(spans):
        by_page.setdefault(page, []).append(Area(*corners))
    return [
        Ref(page, *area)
        for page, areas in sorted(by_page.items(), key=lambda item: item[0].name)
        for area in sorted(map(_turned, _stacked(map(_turned, _stacked(areas)))))
    ]


def _stacked(areas: Iterable[Area]) -> list[Area]:
    joined: list[Area] = []
    for area in sorted(areas, key=lambda area: (area.left, area.right, area.top)):
        if joined and (last := joined[-1])[1::2] == area[1::2] and area.top <= last.bottom + 1:
            joined[-1] = last._replace(bottom=max(last.bottom, area.bottom))
        else:
            joined.append(area)
    return joined


def _turned(area: Area) -> Area:
    return Area(area.left, area.top, area.right, area.bottom)
