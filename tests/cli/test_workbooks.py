import pytest

from tests.books.test_stored_values import MODEL, NA, STORED, edited, saved
from tests.making import built, cell, encrypted, pasted, small_book
from xl_costcap.books.book import Book

ERA_WINDOW = ["--from", "2010-10-22", "--to", "2015-10-30"]


def test_refresh_writes_where_it_is_told_and_reports_errors(run, tmp_path):
    good, bad = small_book({"A1": "=REAL_RATE(0.5,0)"}), small_book({"A1": "=REAL_RATE(5,0)"})
    (tmp_path / "good.xlsx").write_bytes(good)
    (tmp_path / "bad.xlsx").write_bytes(bad)
    assert "nothing was written" in run("refresh", "good.xlsx").stdout
    printed = run("refresh", "bad.xlsx", "good.xlsx", "--out", "out", status=1).stdout
    assert "bad.xlsx: Data!A1: #VALUE! REAL_RATE: nominal" in printed
    assert cell(Book((tmp_path / "out/good.xlsx").read_bytes()), "A1") == 0.5
    assert "must end in .xlsx" in run("refresh", "good.xlsx", "--out", "good.xlsm", status=1).stderr
    assert (tmp_path / "good.xlsx").read_bytes() == good
    run("refresh", "good.xlsx", "--in-place")
    assert cell(Book((tmp_path / "good.xlsx").read_bytes()), "A1") == 0.5


@pytest.mark.parametrize("command", [["refresh", "--in-place"], ["freeze", "--out", "copy.xlsx"], ["repair"]])
def test_a_corrupt_or_locked_workbook_is_refused_unharmed(run, tmp_path, command):
    for content, words in (
        (built("wacc")[:9000], "damaged"),
        (b"a,b\n1,2\n", "not an Excel workbook"),
        (encrypted(built("wacc")), "password"),
    ):
        (tmp_path / "book.xlsx").write_bytes(content)
        assert words in run(command[0], "book.xlsx", *command[1:], status=1).stderr
        assert [path.read_bytes() for path in tmp_path.iterdir()] == [content]


def test_freeze_and_repair_commands(run, tmp_path):
    (tmp_path / "book.xlsx").write_bytes(small_book({"A1": "=[1]!REAL_RATE(0.5,0)"}))
    assert "1 call(s)" in run("freeze", "book.xlsx", "--out", "copy.xlsx").stdout
    assert "one of the inputs" in run("freeze", "book.xlsx", "--out", "book.xlsx", status=1).stderr
    assert "link to the add-in is restored" in run("repair", "book.xlsx").stdout
    assert "nothing needed" in run("repair", "book.xlsx").stdout


def test_refresh_counts_and_lists_its_changes_and_keeps_a_backup(run, tmp_path):
    data = edited(saved({"A1": 2, "B1": ["=A1*2", "=B1+1"]}, B1=4, B2=5), A1=3)
    for backup in ("model.backup.xlsx", "model.backup-2.xlsx"):
        (tmp_path / "model.xlsx").write_bytes(data)
        printed = run("refresh", "model.xlsx", "--in-place", "--changes").stdout
        assert all(words in printed for words in ("2 values changed", "begin at Data!B1\n", "B2: 5 -> 7", backup))
        assert (tmp_path / backup).read_bytes() == data
    assert "no values changed" in run("refresh", "model.xlsx", "--in-place").stdout
    assert len(list(tmp_path.iterdir())) == 3


def test_a_result_that_may_be_out_of_date_fails_refresh_and_freeze(run, tmp_path):
    (tmp_path / "model.xlsx").write_bytes(edited(saved(MODEL, **STORED), A1=3))
    result = run("refresh", "model.xlsx", status=1)
    assert "Data!B2, Data!B4: It calls THEIRS" in result.stderr
    assert "3 cells may be out of date" in result.stdout
    assert "out of date" in run("freeze", "model.xlsx", "--out", "copy.xlsx", status=1).stderr
    assert not (tmp_path / "copy.xlsx").exists()


def test_an_error_that_the_model_already_had_is_no_failure(run, tmp_path):
    (tmp_path / "model.xlsx").write_bytes(saved({"A1": "=NA()"}, A1=NA))
    result = run("refresh", "model.xlsx")
    assert ("already had 1 error cell" in result.stderr, "no new error cells" in result.stdout) == (True, True)


def test_freeze_warns_of_a_hidden_failure_and_refresh_fails_an_edited_copy(run, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(
        small_book({"A1": 10, "B1": "=IFERROR(REAL_RATE(A1,0),0)"}, {"rate": "=Data!$A$1"})
    )
    assert "Data!B1: REAL_RATE fails, and the formula hides it" in run("freeze", "a.xlsx", "--out", "b.xlsx").stderr
    run("refresh", "b.xlsx")
    (tmp_path / "b.xlsx").write_bytes(pasted((tmp_path / "b.xlsx").read_bytes(), rate=0.1))
    assert "freeze it again" in run("refresh", "b.xlsx", status=1).stderr
