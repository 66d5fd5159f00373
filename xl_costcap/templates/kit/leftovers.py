"""The sheet that finds old rows among new data.

A paste starts at the top of a range, so one that is too short leaves new rows above and old rows below. Each row
scores +1 if it differs from the row that the workbook was built with, and -1 if it does not. The paste ends where the
running score peaks, and the old rows after that are left over. A corrected cell or two make no peak.
"""

from collections.abc import Sequence

from xl_costcap.books.address import Area, cell_name, quoted
from xl_costcap.templates.kit import marks, rules
from xl_costcap.templates.kit.cells import Formula
from xl_costcap.templates.kit.checks import Check
from xl_costcap.templates.kit.draft import Block
from xl_costcap.templates.kit.page import Page
from xl_costcap.templates.kit.table import Column, Table, table

SHEET = (
    "Old rows",
    "Old rows among new data",
    "The workbook knows the data that it was built with, and looks for any that a shorter paste left behind.",
    [34, 19, 9, 10, 9, 9, 9, 70, 2],
)
NO_LEFTOVERS = Check(
    "No old rows are left among new data",
    "OR(leftover_count=0,leftover_count=leftovers_meant)",
    Formula('"Clear "&leftover_places&"or say on Old rows that they are meant."'),
)


def write(page: Page, pages: Sequence[Page]) -> None:
    blocks, sources = page.template.blocks, {source.name: source for source in pages}
    page.span = len(page.widths) - 1
    page.heading("The ranges that are watched")
    page.unprinted = page.span + 1
    states = [
        _states(page, k, block, sources[page.template.places[block.name][0]]) for k, block in enumerate(blocks, 1)
    ]
    old = [f'COUNTIFS({s["state"]},-1,{s["n"]},">"&{{new}})' for s in states]
    span = [
        f"INDEX({s['place']},{{new}}+MATCH(-1,INDEX({s['state']},{{new}}+1):{s.cell('state', size)},0))"
        f'&IF({{old}}>1," to "&INDEX({s["place"]},SUMPRODUCT(MAX(({s["state"]}=-1)*{s["n"]}))),"")'
        for s in states
        for size in [s.areas["n"].shape[0]]
    ]
    peaks = [f"IF(MAX({s['score']})<{{least}},0,MATCH(MAX({s['score']}),{s['score']},0))" for s in states]
    applies = 'OR({new}>0,AND({simulated}="Yes",SUM({new.all})>0))'
    made = table(
        page,
        [
            Column("label", "Data", values=[block.label for block in blocks]),
            Column("name", "Range", values=[block.name for block in blocks]),
            Column("by", "By", values=["Columns" if block.across else "Rows" for block in blocks]),
            Column("simulated", "Simulated", values=["Yes" if block.simulated else "No" for block in blocks]),
            Column("least", "A paste is at least", "0", values=[1 if block.across else 2 for block in blocks]),
            Column("new", "New, from the start", "0", peaks),
            Column("old", "Left over", "0", [f"IF({applies},{count},0)" for count in old], style="key"),
            Column("where", "Where", "text", [f'IF({{old}}=0,"",{{label}}&" "&{text}&", ")' for text in span]),
        ],
        len(blocks),
    )
    made.define("watched_ranges", "label", "simulated")
    page.heading("In all")
    page.result("pasted_count", "Rows and columns that are new", f"SUM({made['new']})", "0")
    page.result("leftover_count", "Rows and columns left over", f"SUM({made['old']})", "0", key=True)
    places = "&".join(made.cell("where", k) for k in range(1, len(blocks) + 1))
    page.result("leftover_places", "Where", places, "text")
    note = "To keep them, enter the number above. It lapses when that number changes"
    page.input("leftovers_meant", "How many are meant to stay", None, "0", rules.between(0, 1e6, whole=True), note)
    page.constant("mark_tolerance", "Sums are equal to within", 1e-11, "0E+00", "As a share of the sum")


def _states(page: Page, number: int, block: Block, source: Page) -> Table:
    """One range's marks, with each line's state: 1 if it is new, -1 if it is old, and 0 if it is or was empty."""
    lines = marks.lines(page.template.places[block.name][1], block.across)
    stored = [marks.marks(line, list(map(source.written.get, line.positions())), block.across) for line in lines]
    keys = "place", "size", "part", "sum"
    headings = marks.ACROSS_HEADINGS if block.across else marks.HEADINGS
    if block.across:
        cells = f"INDEX({block.name},0,{{n}})"
        half = f"SUM(INDEX({block.name},1,{{n}}):INDEX({block.name},{{size}},{{n}}))"
        states = [_state(cells, _differs(half, "{part}"), _differs(f"SUM({cells})-{half}", "({sum}-{part})"))]
        states *= len(lines)
    else:
        sheet = quoted(source.name)
        states = [_row_state(sheet, line) for line in lines]
    made = table(
        page,
        [
            Column("n", block.label, "0", style="note", width=16),
            *(
                Column(key, heading, "General", values=values, style="note", width=14)
                for key, heading, values in zip(keys, headings, zip(*stored, strict=True), strict=True)
            ),
            Column("state", "New 1, old -1", "0", states, width=8),
            Column("score", "Running score", "0", "N({score.above})+{state}", width=8),
        ],
        len(lines),
        at=(3, page.unprinted + 1 + 8 * (number - 1)),
    )
    made.define(f"watched_marks_{number}", "place", "sum")
    return made


def _row_state(sheet: str, line: Area) -> str:
    cells, first = f"{sheet}!{line}", f"{sheet}!{cell_name(line[:2])}"
    return _state(cells, f"OR(COUNTA({cells})<>{{size}},{first}<>{{part}},{_differs(f'SUM({cells})', '{sum}')})")


def _state(cells: str, *signs_of_new: str) -> str:
    return f'IF({{size}}="",0,IF(COUNTA({cells})=0,0,IFERROR(IF(AND({",".join(signs_of_new)}),1,-1),1)))'


def _differs(now: str, stored: str) -> str:
    return f"ABS({now}-{stored})>mark_tolerance*ABS({{sum}})"
