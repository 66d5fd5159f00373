"""The wacc command. Recalculating a DRP or beta workbook is slow, so each is recalculated once."""

import datetime as dt
import hashlib
from functools import cache

import pytest

from tests.making import ROOT, built, column, pasted, value
from xl_costcap.books.book import Book
from xl_costcap.books.recalc import refresh
from xl_costcap.errors import FileError, InputError
from xl_costcap.templates.kit import Check, Template, checks, verdict_line
from xl_costcap.templates.wacc import sources
from xl_costcap.templates.wacc.assembly import Request, assemble
from xl_costcap.templates.wacc.typed import typed

FORMAT_1 = ROOT / "tests" / "released" / "format-1"
PARAMETERS = "--mrp", "6%", "--gamma", "0.5", "--inflation", "0.025", "--rules", "=Our instrument"
refresh_once = cache(refresh)
slow = pytest.mark.slow


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """Government yields of 2% throughout, in the layout of the RBA's table F2."""
    monkeypatch.setattr(sources, "refresh", refresh_once)
    days = (day for k in range(90) if (day := dt.date(2015, 2, 1) + dt.timedelta(k)).weekday() < 5)
    (tmp_path / "f2.csv").write_text("Series ID,FCMYGBAG5D\n" + "".join(f"{day:%d-%b-%Y},2.0\n" for day in days))


def written(path, data):
    path.write_bytes(data)
    return path


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("mrp", "6.1%", ("mrp", 0.061)),
        ("Inflation", "0.025", ("entered_inflation", 0.025)),
        ("source-of-inflation", "RBA", ("source_of_entered_inflation", "RBA")),
        ("later_years", "held", ("later_years", "Held")),
        ("beta_date", "2015-03-27", ("beta_date", dt.date(2015, 3, 27))),
    ],
)
def test_inputs_as_typed(name, text, expected):
    assert typed(name, text) == expected


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("mrp", "6.1", "such as 6.5%"),
        ("raising_costs", "0.125", "such as 0.125%"),
        ("gamma", "nan", "Gamma cannot be"),
        ("averaging_days", "20.5", "whole number"),
        ("assetbase", "1", "Did you mean asset_base"),
    ],
)
def test_a_slip_in_an_input_is_refused(name, text, said):
    with pytest.raises(InputError, match=said):
        typed(name, text)


def test_the_wrong_file_is_refused_and_no_input_is_overwritten(run, tmp_path):
    book = written(tmp_path / "last.xlsx", (FORMAT_1 / "wacc.xlsx").read_bytes())
    assert "It is our wacc workbook" in run("wacc", "--drp", book, "--out", "w.xlsx", status=1).output
    assert "one of the inputs" in run("wacc", "--against", book, "--out", book, status=1).output
    assert "needs --date" in run("wacc", "--risk-free", "f2.csv", "--out", "w.xlsx", status=2).output
    assert not (tmp_path / "w.xlsx").exists()


def test_a_sources_notes_are_repeated(tmp_path):
    template = Template("test", "Test")
    front = template.page("Summary", "Summary", "", [40, 12, 60])
    front.headline("answer", "Answer", "1", "0.0")
    verdict_line(front)
    checks(front, [Check("The fits agree", "1=2", "See Fits.", "NOTE"), Check("All is well", "1=1", "No.", "NOTE")])
    source, _ = sources.open_book(written(tmp_path / "a.xlsx", bytes(template.finish())), "test", "answer")
    assert source.remarks[-1:] == ['Note on the check "The fits agree": See Fits.']


def test_a_stored_pass_is_not_trusted(tmp_path):
    stale = written(tmp_path / "last.xlsx", pasted((FORMAT_1 / "wacc.xlsx").read_bytes(), mrp=None))
    with pytest.raises(FileError, match="Its checks fail"):
        assemble(Request(against=stale))


def test_a_format_1_workbook_is_recalculated_and_carried_without_the_examples_data(tmp_path):
    last = written(tmp_path / "last.xlsx", pasted((FORMAT_1 / "wacc.xlsx").read_bytes(), mrp=0.06))
    given = {"end_date": dt.date(2021, 9, 30), "period_first_year": 2022}
    entries, notes = assemble(Request(carry=last, against=last, given=given))
    assert entries["last_wacc"] == pytest.approx(0.4 * (0.0196 + 0.7 * 0.06) + 0.6 * 0.05172)
    assert (entries["mrp"], entries["source_of_mrp"]) == (0.06, None)
    assert not {"asset_base", "entered_inflation", "nominal_yields", "history_market", "rules_year"} & entries.keys()
    assert all(any(words in note for note in notes) for words in ("its inputs give", "give --rules", "Not carried"))


@slow
def test_format_1_sources_and_an_update_against_the_result(run, tmp_path):
    drp, beta = FORMAT_1 / "drp.xlsx", FORMAT_1 / "beta.xlsx"
    files = "--drp", drp, "--beta", beta, "--risk-free", "f2.csv", "--date", "2015-04-02"
    result = run("wacc", *files, "--gearing", "55%", *PARAMETERS, "--out", "w.xlsx")
    book, debt, equity = (Book(path.read_bytes()) for path in (tmp_path / "w.xlsx", drp, beta))
    assert value(book, "wacc_result") == pytest.approx(
        0.45 * (0.0201 + value(equity, "beta_result") * 0.06) + 0.55 * value(debt, "cost_of_debt_result") / 100
    )
    digests = [hashlib.sha256(path.read_bytes()).hexdigest() for path in (drp, beta, tmp_path / "f2.csv")]
    assert column(book, "source_digests") == digests
    assert value(book, "source_of_drp").startswith(f"drp.xlsx, 2 Apr 2015, SHA-256 {digests[0][:12]}")
    assert value(book, "source_of_mrp") == "=Our instrument"
    assert not any("externalLink" in part for part in book.package.parts)
    for flagged in ("No simulated data are left", "The beta holds at this gearing", "It ends on 30 Oct 2015"):
        assert flagged in result.stderr


@slow
def test_a_determination_then_a_variation_then_the_next_period(run, tmp_path):
    drp = written(tmp_path / "drp.xlsx", pasted(built("drp"), data_note="Bloomberg"))
    beta = "--set", "equity_beta=0.7", "--set", "beta_gearing=60%", "--gearing", "0.6"
    files = "--drp", drp, "--risk-free", "f2.csv", "--date", "2015-04-02"
    first = run("wacc", *files, *beta, "--gamma", "0.5", "--out", "blank.xlsx")
    assert "with --inflation, --mrp." in first.stderr
    blocks = "--set", "asset_base=1000", "--set", "depreciation=50", "--set", "opex=100"
    said = run("wacc", "--carry", "blank.xlsx", *PARAMETERS, *blocks, "--out", "first.xlsx").stdout
    debt = value(Book(built("drp")), "cost_of_debt_result") / 100
    pretax = 0.4 * (0.0201 + 0.7 * 0.06) / (1 - 0.3 * 0.5) + 0.6 * debt
    assert all(words in said for words in ("Checks: PASS", f"revenue is ${1000 * pretax + 150:.1f}m"))

    second = run("wacc", "--against", "first.xlsx", "--mrp", "6.5%", "--out", "second.xlsm")
    book = Book((tmp_path / "second.xlsm").read_bytes())
    assert column(book, "change_parts") == pytest.approx([0, 0, 0.4 * 0.7 * 50, 0, 0, 0, 0, 0])
    assert column(book, "source_files") == ["drp.xlsx", "f2.csv", "first.xlsx", "first.xlsx"]
    assert (value(book, "source_of_mrp"), "Checks: PASS" in second.stdout) == (None, True)

    third = run(
        "wacc", "--carry", "first.xlsx", "--drp", drp, "--period", "2021-2025", "--year", "2021", "--out", "x.xlsx"
    )
    for flagged in ("The parameters were set", "The swap rate and costs were set", "premium is this year's"):
        assert flagged in third.stderr


def test_a_format_1_update_in_september_has_the_wrong_years():
    with pytest.raises(FileError, match="is the premium of 2017"):
        sources._old_years(None, dt.date(2016, 9, 30), None)
