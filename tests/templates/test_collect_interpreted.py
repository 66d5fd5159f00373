"""The macro's paths for Excel, which LibreOffice does not take, in pyOpenVBA's model of Excel.

That model has no timer and no add-ins, so the test makes each step, and plain formulas stand for Bloomberg's.
"""

import pytest
from pyopenvba.apps.excel import ExcelApplication

from tests.making import pasted
from tests.templates.collected import entered, market
from xl_costcap.books.book import Book
from xl_costcap.books.written import Written
from xl_costcap.desktop.vba.modules import collection_modules
from xl_costcap.templates.collect.calls import CALLS
from xl_costcap.templates.finish import finished

FORMULAS = {
    "issue_date": '"25/04/2012"',
    "maturity": "45000",
    "currency": '"USD"',
    "issuer": '"=1+1"',
    "called": None,
    "bid": "IF(AND(B5=42096,ROW()=5),NA(),B5-42000)",
    "hedged": "H5/20+ROW()/100",
}
TIMER = "Public Sub Booking(due, macro, Optional latest, Optional wanted)\nDebug.Print macro\nEnd Sub"


@pytest.mark.slow
def test_it_stores_dates_text_and_yields_and_waits_out_excels_own_error(tmp_path):
    book = entered(market(step=50, days=2), poll_seconds=1, patience_seconds=2, save_each_day="No")
    calls = [[*row[:-1], FORMULAS.get(c.key, "5")] for row, c in zip(Book(book).read("calls"), CALLS, strict=True)]
    (tmp_path / "Jo's.xlsx").write_bytes(finished(Written(pasted(book, calls=calls))).xlsx)
    excel = ExcelApplication.open(tmp_path / "Jo's.xlsx")
    excel.add_module(TIMER, name="Timing")
    for name, source in collection_modules().items():
        excel.add_module(source.replace("Application.OnTime", "Booking"), name=name)

    for macro in ["CollectOrStop", *["CollectStep"] * 8]:
        excel.run(macro)
    assert excel.run("Setting", "collect_status").startswith("Finished, but 1 answer(s) are lacking")
    assert set(excel.console) == {"'Jo''s.xlsx'!CostcapCollect.CollectStep"}
    details, yields = (excel.run("Setting", name) for name in ("bond_details", "stored_yields"))
    assert (details[1][:3], details[1][-3:]) == ([41024, 45000, "USD"], ["No data", "=1+1", 5])
    assert [*yields[0][:2], *yields[1][:2]] == pytest.approx([4.8, "Timed out", 4.81, 4.86])
