import datetime as dt
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from tests import office
from tests.beta.samples import asx_closes
from tests.making import ROOT, built, column, pasted, recalculated, value
from xl_costcap import beta
from xl_costcap.beta.prices import Dividends
from xl_costcap.beta.study import estimates, subjects
from xl_costcap.books.book import Book
from xl_costcap.books.recalc import refresh
from xl_costcap.core.dates import to_serial
from xl_costcap.desktop.vba.project import with_macros
from xl_costcap.templates.beta import example_inputs, written
from xl_costcap.templates.beta.contents import Contents, contents_like, contents_of
from xl_costcap.templates.finish import failed_checks

START, END = dt.date(2014, 5, 2), dt.date(2015, 10, 30)
DAYS = pd.bdate_range(START, END)
SERIALS = [to_serial(day) for day in DAYS.date]
ROOM = {"price_room": 420, "dividend_room": 20, "week_room": 85}


@cache
def small_example():
    """The example's last 18 months, in little room, which is quick to recalculate."""
    inputs = example_inputs()
    return bytes(written(replace(contents_of(replace(inputs, study=replace(inputs.study, start=START))), **ROOM)))


def new_prices(firms):
    """An index and some firms, with betas of 0.9, that are not the example's."""
    rng = np.random.RandomState(1)
    market = rng.normal(0, 0.008, len(DAYS))
    moves = [market, *(0.9 * market + rng.normal(0, 0.005, len(DAYS)) for _ in range(firms))]
    return {f"prices_{k}": (20 * np.exp(np.cumsum(series))).tolist() for k, series in enumerate(moves)}


def study_of(firms):
    return new_prices(firms) | {
        "price_dates": SERIALS,
        "firm_names": list("ABCDEFGHIJ"[:firms]),
        "firm_gearing": [0.5] * firms,
        "start_date": SERIALS[0],
        "end_date": SERIALS[-1],
        "gearing_date": SERIALS[-1],
        "run_time_series": "No",
    }


@cache
def small_blank():
    return bytes(written(Contents(**ROOM)))


def claims(book):
    return {failure.partition(". ")[0] for failure in failed_checks(book)}


@pytest.mark.slow
def test_the_beta_workbook_equals_the_study_and_finds_the_simulated_betas():
    book, study = Book(built("beta")), replace(example_inputs().study, replications=0)
    market, found = subjects(study)
    rows = [[estimate.relevered_beta for estimate in estimates(study, subject, market)] for subject in found]
    assert np.array(book.read("relevered_betas")[:6]) == pytest.approx(np.array(rows[4:] + rows[:4]), abs=1e-8)
    assert value(book, "beta_result") == pytest.approx(np.mean([row[:4] for row in rows[:4]]))
    assert column(book, "estimates_ols")[2:] == pytest.approx([0.55, 0.60, 0.35, 0.45], abs=0.15)
    rolling = beta.beta_rolling(found[4].returns, market, 104)
    assert column(book, "rolling_betas")[: len(rolling)] == pytest.approx(rolling)
    assert set(column(book, "check_results")) == {"PASS"}


def test_three_firms_over_four_name_all_that_is_left_of_the_example():
    prices = {name: [*series[:4], *series] for name, series in new_prices(3).items()}
    book = recalculated(small_example(), run_time_series="No", **prices)
    assert "No old rows are left among new data" in claims(book)
    places = value(book, "leftover_places")
    assert all(words in places for words in ("Prices column F", "Dividends row", "gearing", "market values", "source"))


@pytest.mark.slow
def test_fewer_dates_over_more():
    old = [row[:6] for row in Book(small_example()).read("price_rows")]
    new = [list(row) for row in zip([day - 728 for day in SERIALS], *new_prices(4).values(), strict=True)][:300]
    book = recalculated(small_example(), run_time_series="No", price_rows=new + old[300:])
    assert "Prices row 305 to row 399" in value(book, "leftover_places")
    assert value(book, "checks_verdict") == "FAIL"


@cache
def faulty():
    """Ten firms: the first is sound, and each of the others has a fault of its own."""
    study = study_of(10)
    padded, weekly, late, split = (study[f"prices_{k}"] for k in (2, 3, 4, 7))
    changes = {
        "prices_2": padded[:300] + padded[299:300] * (len(DAYS) - 300),
        "prices_3": [weekly[k + 4] if day.weekday() == 0 else None for k, day in enumerate(DAYS[:-4])],
        "prices_4": [None, *late[:-1]],
        "dividend_dates": SERIALS[50::100],
        "dividends_5": [0.6] * 4,
        "dividends_6": [0.01],
        "firm_adjusted": [None] * 5 + ["Yes"],
        "prices_7": split[:200] + [price / 2 for price in split[200:]],
        "prices_8": study["prices_8"][:50],
        "prices_9": study["prices_0"],
        "firm_gearing": [0.5] * 9 + [45],
        "gearing_date": SERIALS[0],
        "rules_until": SERIALS[-2],
        "start_date": SERIALS[0] - 28,
        "adopted_beta": 0.7,
    }
    return pasted(small_blank(), **study | changes)


def test_each_misleading_series_is_named():
    book = recalculated(faulty())
    expected = {
        "padded_series": "B from 26 Jun 2015 to 30 Oct 2015. ",
        "mistimed_series": "C is weekly, the index daily. ",
        "doubled_dividends": "E does not fall ex-date. F includes them. ",
        "split_series": "G in the week to 6 Feb 2015. ",
        "short_series": "H has 9. ",
        "misplaced_series": "I. ",
        "ungeared_series": "J. ",
    }
    assert {name: value(book, name) for name in expected} == expected
    assert "D fits best 1 row(s) higher. " in value(book, "shifted_series")
    assert claims(book) >= {
        "The index covers the period",
        "There is a re-levered beta",
        "The gearing is for this period",
        "The rules are in force",
        "An adopted beta has its reason",
    }


def test_one_sound_firm_passes_and_an_adopted_beta_is_the_answer():
    confirmed = {"dividend_dates": SERIALS[50::100], "dividends_1": [0.6] * 4, "firm_adjusted": ["No"]}
    book = recalculated(small_blank(), **study_of(1), **confirmed, adopted_beta=0.7, adopted_reason="As the ERA")
    assert (failed_checks(book), value(book, "beta_result"), value(book, "chosen_name")) == ([], 0.7, "A")
    assert value(book, "beta_estimate") == pytest.approx(0.9 * 0.5 / 0.4, abs=0.2)
    assert "As the ERA" in value(book, "beta_basis")


@pytest.mark.slow
def test_a_faulty_price_is_an_error_and_not_a_missing_week():
    report = refresh(pasted(small_blank(), **study_of(2) | {"prices_2": [5, 0, 5], "start_date": 36_000}))
    assert any("prices must be above zero" in error.reason for error in report.errors)
    assert isinstance(value(report.book, "beta_result"), Exception)
    assert value(report.book, "unreadable_series") == "B. "
    assert claims(report.book) >= {"The data fit their room", "No figure on this sheet is an error"}


@pytest.mark.slow
def test_headings_pasted_in_another_order_than_the_names():
    headings = {"price_dates": "Date", "prices_0": "Index", "prices_1": "B", "prices_2": "A"}
    study = study_of(2)
    book = recalculated(small_blank(), **study | {name: [text, *study[name]] for name, text in headings.items()})
    assert value(book, "misplaced_series") == "A. B. "


@pytest.mark.slow
def test_a_blank_workbook_says_what_to_enter():
    book = recalculated(small_blank())
    assert (value(book, "beta_result"), column(book, "price_dates"), value(book, "data_note")) == ("n/a", [], None)
    assert claims(book) >= {"No input that is needed is blank", "The index covers the period"}


@pytest.mark.slow
def test_a_format_1_book_keeps_its_names_and_its_room():
    old = Book((ROOT / "tests" / "released" / "format-1" / "beta.xlsx").read_bytes())
    for name in ("price_dates", "weeks"):  # as if "beta --out" had grown them
        old.names[None, name.upper()].text += "0"
    contents = contents_like(old)
    assert (contents.price_room, contents.week_room) == (27_036, 5_336)
    assert (contents["gearing_date"], contents["price_dates"]) == (END, None)
    assert {name for scope, name in old.names if scope is None} <= {name for _, name in Book(small_blank()).names}


def test_the_room_grows_and_two_payments_on_a_day_are_added():
    inputs = example_inputs()
    twice = Dividends(np.array(["2015-01-05"] * 2, "datetime64[D]"), np.array([0.1, 0.2]))
    firms = [replace(inputs.study.firms[0], dividends=twice)]
    study = replace(inputs.study, firms=firms, gearing={}, market_caps={}, start=dt.date(2000, 1, 7))
    contents = contents_of(replace(inputs, study=study))
    assert (contents["dividends_1"], contents.week_room) == (pytest.approx([0.3]), len(study.fridays))


@pytest.mark.slow
def test_real_asx_prices_pass_and_give_the_slopes_of_pandas(real_data):
    closes = pd.concat({t: asx_closes(real_data, t) for t in ("XAO", "APA", "DUE", "SKI", "ENV")}, axis=1, sort=True)
    closes = closes[str(dt.date(2010, 10, 29)) : str(END)]
    entries = study_of(4) | {f"prices_{k}": closes[ticker].tolist() for k, ticker in enumerate(closes)}
    entries |= {"price_dates": [to_serial(day) for day in closes.index.date]}
    book = recalculated(
        written(Contents(price_room=1300, dividend_room=5, week_room=262)),
        **entries | {"start_date": entries["price_dates"][0]},
    )
    weekly = np.log(closes.resample("W-FRI").last()).diff()
    slopes = [(pair := weekly[["XAO", t]].dropna()).cov().iloc[0, 1] / pair["XAO"].var() for t in ("APA", "DUE", "SKI")]
    assert column(book, "estimates_ols")[1:4] == pytest.approx(slopes)
    assert failed_checks(book) == []


@pytest.mark.slow
def test_libreoffice_finds_the_same_faults():
    office.assert_same_values(recalculated(faulty()), office.recalculate(with_macros(faulty())))
