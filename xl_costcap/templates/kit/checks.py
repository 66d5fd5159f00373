"""The pass/fail list on a workbook's first sheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from xl_costcap.books.address import Area, absolute, cell_name
from xl_costcap.books.formula import text_literal
from xl_costcap.templates.kit import look
from xl_costcap.templates.kit.cells import Formula
from xl_costcap.templates.kit.page import Page


@dataclass(frozen=True)
class Check:
    """`holds` is a formula. If it is false or an error, the check shows `otherwise` and its `remedy`.

    The remedy is text, or a `Formula` that names what is wrong.
    """

    claim: str
    holds: str
    remedy: str
    otherwise: str = "FAIL"


INPUTS_FILLED = Check("No input that is needed is blank", "blank_inputs=0", "About lists those that are blank.")
_NO_ERRORS = Check("No figure on this sheet is an error", "summary_errors=0", "About says how to find its reason.")


def checks(page: Page, items: Sequence[Check]) -> None:
    """Write the checks, and name their results `check_results`."""
    page.heading("Checks")
    items = [*items, _NO_ERRORS]
    area = Area(page.row, page.value_column, page.row + len(items) - 1, page.value_column)
    for item in items:
        status = cell_name((page.row, page.value_column))
        remedy = f'IFERROR({item.remedy},"")' if isinstance(item.remedy, Formula) else text_literal(item.remedy)
        page.put(page.row, 1, item.claim)
        verdict = f'IFERROR(IF({item.holds},"PASS","{item.otherwise}"),"{item.otherwise}")'
        page.put(page.row, page.value_column, Formula(verdict), align="center")
        page.put(
            page.row,
            page.value_column + 1,
            Formula(f'IF({status}="PASS","",{remedy})'),
            "note",
            align="indent",
        )
        page.row += 1
    page.template.define("check_results", page, area)
    colour_verdicts(page, area)


def verdict_line(page: Page) -> None:
    """One line that sums up the checks, for under the headline."""
    area = Area(page.row, page.value_column, page.row, page.value_column)
    notes = 'COUNTIF(check_results,"NOTE")'
    page.put(page.row, 1, Formula(f'"All checks"&IF({notes}=0,""," (notes below: "&{notes}&")")'))
    page.put(*area[:2], Formula('IF(COUNTIF(check_results,"FAIL")=0,"PASS","FAIL")'), align="center")
    page.template.define("checks_verdict", page, area)
    colour_verdicts(page, area)
    page.row += 1


def error_count(page: Page) -> str:
    """A formula for the number of errors among a page's figures. The checks, which rest on it, are left out."""
    checks = page.template.places.get("check_results", ("", Area(0, 0, 0, 0)))[1]
    figures = sorted(
        (column, row)
        for (row, column), content in page.written.items()
        if isinstance(content, Formula)
        and not checks.top <= row <= checks.bottom
        and not any(name in content for name in ("check_results", "checks_verdict"))
    )
    counts = []
    for (column, _), run in groupby(enumerate(figures), lambda item: (item[1][0], item[1][1] - item[0])):
        rows = [row for _, (_, row) in run]
        counts.append(f"SUMPRODUCT(--ISERROR({absolute(page.name, Area(rows[0], column, rows[-1], column))}))")
    return "+".join(counts) or "0"


def colour_verdicts(page: Page, area: Area) -> None:
    for word, colours in look.STATUS.items():
        rule = {"type": "cell", "criteria": "==", "value": f'"{word}"'}
        rule["format"] = page.template.workbook.add_format(colours | {"bold": True})
        page.sheet.conditional_format(*(index - 1 for index in area), rule)
