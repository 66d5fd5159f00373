"""A workbook under construction."""

from collections.abc import Sequence
from typing import Any

from xl_costcap import __version__
from xl_costcap.books.written import Written
from xl_costcap.templates.kit import leftovers
from xl_costcap.templates.kit.cells import Formula
from xl_costcap.templates.kit.checks import error_count
from xl_costcap.templates.kit.draft import FORMAT_VERSION, Draft
from xl_costcap.templates.kit.page import Page

_GUIDANCE = (
    "Type or paste values only in the blue-on-cream cells (Paste Special, Values). To remove old data, clear the "
    "cells: do not delete or insert rows or columns.",
    "Some cells call xl-costcap's functions. In Excel for Windows, install xl-costcap once and use the .xlsm. Without "
    'Excel, run "xl-costcap refresh". "xl-costcap freeze" makes a copy for plain Excel.',
    "For the reason behind an error cell, select it and click Explain error on the Cost of capital tab. Or enter "
    "=INDEX(COSTCAP_ERRORS(B5),2,3) in a spare cell, with that cell in place of B5.",
)


class Template(Draft):
    def __init__(self, kind: str, title: str) -> None:
        super().__init__(kind, title)
        self.pages: list[Page] = []

    def page(self, name: str, title: str, purpose: str, widths: Sequence[float], **layout: Any) -> Page:
        self.pages.append(Page(self, name, title, purpose, widths, **layout))
        return self.pages[-1]

    def finish(self, *guidance: str) -> Written:
        """Add the closing sheets. The formulas have no values yet."""
        if self.blocks:
            leftovers.write(self.page(*leftovers.SHEET), self.pages)
        self._about(guidance)
        cells = {page.name: page.close() for page in self.pages}
        self.workbook.close()
        return Written(self.buffer.getvalue(), cells)

    def _about(self, guidance: Sequence[str]) -> None:
        contents = [(page.name, page.purpose) for page in self.pages]
        page = self.page(
            "About", "About this workbook", "How to use it, and what each sheet holds.", [26, 14, 100], one_page=True
        )
        page.heading("How to use it")
        for paragraph in (*guidance, *_GUIDANCE[: 1 if self.kind == "collect" else None]):
            page.paragraph(paragraph, style="plain")
        page.heading("Sheets")
        for name, purpose in contents:
            page.sheet.write_url(page.row - 1, 0, f"internal:'{name}'!A1", self.format("link"), name)
            page.put(page.row, 2, purpose)
            page.row += 1
        if self.required or "check_results" in self.places:
            page.heading("Counts for the checks")
        if self.required:
            blanks = "&".join(f'IF({name}="","{label}. ","")' for name, label in self.required.items())
            page.result(
                "blank_inputs", "Needed inputs left blank", "+".join(map("COUNTBLANK({})".format, self.required)), "0"
            )
            page.put(page.row - 1, 3, Formula(blanks), "note", align="indent")
        if "check_results" in self.places:
            page.result("summary_errors", "Errors on the first sheet", error_count(self.pages[0]), "0")
        page.heading("Version")
        page.constant("costcap_template", "Template", self.kind, "General")
        page.constant("costcap_format", "Format version", FORMAT_VERSION, "0")
        page.constant("costcap_version", "Built by xl-costcap", __version__, "General")
