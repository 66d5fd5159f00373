"""The WACC workbook: its figures, and the slips that its checks must catch."""

import datetime as dt
import itertools
from functools import cache

import numpy as np
import pandas as pd
import pytest

from tests import office
from tests.making import ROOT, built, column, pasted, recalculated, value
from xl_costcap.books.book import Book
from xl_costcap.books.recalc import refresh
from xl_costcap.desktop.vba.project import with_macros
from xl_costcap.files.hints import Hints
from xl_costcap.files.rba import read_rba
from xl_costcap.templates import wacc
from xl_costcap.templates.finish import failed_checks
from xl_costcap.templates.saved import input_cells
from xl_costcap.templates.upgrade import upgrade
from xl_costcap.templates.wacc.changes import INPUTS
from xl_costcap.templates.wacc.debt_methods import SHEETS
from xl_costcap.templates.wacc.inputs import NAMES, SOURCES, build_with
from xl_costcap.wacc import building_block_revenue

slow = pytest.mark.slow
FULL = "Full trailing average"
PREMIUMS = [2.9, 3.1, 2.2, 1.9, 2.5, 2.1, 1.6, 1.7, 2.0, 1.5]
BASE_RATES = [3.9, 4.3, 3.4, 2.9, 2.3, 2.8, 2.8, 1.7, 0.9, 1.5]
# An invented determination, for 2022 to 2026.
OWN = {
    **dict.fromkeys(("regulatory_year", "period_first_year", "rules_year", "costs_year", "drp_year"), 2022),
    "period_last_year": 2026,
    "end_date": dt.date(2021, 9, 30),
    "entered_risk_free": 0.013,
    "entered_inflation": 0.022,
    "equity_beta": 0.7,
    "beta_gearing": 0.55,
    "gearing": 0.55,
    "mrp": 0.06,
    "gamma": 0.5,
    "base_rate": 0.009,
    "drp": np.mean(PREMIUMS) / 100,
    "raising_costs": 0.001,
    "hedging_costs": 0.0011,
    "trailing_years": 10,
    "debt_years": list(range(2013, 2023)),
    "debt_premiums": PREMIUMS,
    "debt_base_rates": BASE_RATES,
    "asset_base": 3000,
    "depreciation": 120,
    "opex": 90,
    "capex": 150,
}


@cache
def own():
    return build_with(OWN | {SOURCES[name]: "Our decision" for name in OWN if name in SOURCES})


def faults(data, **changes):
    book = refresh(pasted(data, **changes)).book
    assert value(book, "checks_verdict") == "FAIL"
    return " ".join(f"{failure}." for failure in failed_checks(book))


def row(book, name):
    return [cell for cell in book.read(name)[0] if cell != ""]


def notes(book):
    sheet, area = book.locate("check_results")
    return " ".join(sheet.value((r, 1)) for r, c in area.positions() if sheet.value((r, c)) == "NOTE")


def test_pasted_yields_reach_the_wacc():
    flat = {"nominal_yields": [[4.0, None, *[4.0] * 6]] * 40, "indexed_yields": [[1.0] * 4] * 40}
    book = recalculated(built("wacc"), rate_source="Yields", **flat)
    assert value(book, "inflation") == pytest.approx(1.0404 / 1.0025**4 - 1)
    assert value(book, "wacc_result") == pytest.approx(0.4 * (0.0404 + 0.7 * 0.076) + 0.6 * 0.05172)


def test_the_methods_on_debt_open_on_the_printed_figures():
    book = Book(built("wacc"))
    assert {verdict for key in SHEETS for verdict in column(book, f"{key}_verdicts")} == {"PASS"}
    assert column(book, "three_costs") == pytest.approx([0.0642, 0.06235, 0.0567])
    assert value(book, "pair_mean") == pytest.approx(23.7, abs=0.05)
    assert column(book, "second_gaps") == pytest.approx([19.7, 9.5, 4.3], abs=0.05)
    assert value(book, "notch_margin") == pytest.approx(0.037 + (0.079 - 0.073) / 3)


@slow
def test_the_methods_on_debt_follow_other_inputs():
    """Bishop & Officer's doubled chances of default (Appendix 1), and their five-day gaps."""
    book = recalculated(built("wacc"), default_multiple=2, pair_gaps=[43.3, 50.6, 28.2, 27.4, 18.8])
    assert [value(book, f"{key}_gaps") for key in ("first", "second")] == pytest.approx([19.6, 39.2], abs=0.05)
    assert column(book, "second_flows")[-1] == pytest.approx(96.69, abs=0.005)
    assert value(book, "pair_mean") == pytest.approx(24.41, abs=0.005)
    assert set(column(book, "default_verdicts") + column(book, "pairs_verdicts")) == {"n/a"}


def test_a_blank_workbook_has_no_example_data_and_says_what_to_enter():
    book = recalculated(wacc.build_blank())
    assert value(book, "wacc_result") == "n/a"
    assert "Market risk premium; 5-year swap rate" in failed_checks(book)[0]
    left = [book.sheets[sheet].value(at) for sheet, at in input_cells(book) if sheet != "Ranges"]
    assert sorted(cell for cell in left if isinstance(cell, float)) == [0.3, 0.95, 1, 3]


def test_every_input_is_known_by_name():
    book = Book(bytes(wacc.build()))
    named = {(s.name, at) for s, area in map(book.locate, (*NAMES, "leftovers_meant")) for at in area.positions()}
    assert {(sheet, at) for sheet, at in input_cells(book) - named if book.sheets[sheet].value(at) is not None} == set()
    assert {sheet for sheet, _ in input_cells(book) - named} <= {"Inputs", "Changes"}  # the rest of a merged cell


@pytest.mark.parametrize("full", [pytest.param(False, marks=slow), True])
def test_the_period_rolls_its_averages_and_repays_its_assets(full):
    forecast = {"debt_years": list(range(2013, 2025)), "debt_premiums": [*PREMIUMS, 1.8, 2.4]}
    method = FULL if full else "Swap plus premium"
    capex = [[None, 400, None, 10, None]]
    book = recalculated(own(), debt_method=method, index_assets="Yes", yearly_capex=capex, **forecast)
    premiums = pd.Series([*PREMIUMS, 1.8, 2.4, 2.4, 2.4]).rolling(10).mean()[9:] / 100
    base = pd.Series(BASE_RATES + [1.5] * 4).rolling(10).mean()[9:] / 100 if full else 0.009
    rates = (0.45 * (0.013 + 0.7 * 0.06) + 0.55 * (premiums + base + 0.0021)).to_numpy()
    assert row(book, "period_wacc") == pytest.approx(rates)
    assert row(book, "period_real_wacc") == pytest.approx((1 + rates) / 1.022 - 1)
    assert row(book, "period_basis") == ["Inputs", "Average", "Average", "Rolled forward", "Rolled forward"]
    assert (value(book, "wacc_result"), value(book, "checks_verdict")) == (pytest.approx(rates[0]), "PASS")
    # Investors' flows, discounted at each year's WACC, are worth the opening base.
    flows = np.array(row(book, "period_revenue")) - row(book, "period_tax") - 90 - [150, 400, 150, 10, 150]
    flows[-1] += row(book, "period_closing")[-1]
    assert flows @ (1 / np.cumprod(1 + rates)) == pytest.approx(3000)
    assert value(book, "basis_point_worth") == pytest.approx(300_000)
    now, equity, debt = (
        building_block_revenue(3000, 0.055 + up, 0.04 + more, 0.55, 0.3, 0.5, 120, 90).revenue * 1e6
        for up, more in ((0, 0), (1e-4, 0), (0, 1e-4))
    )
    worth = [value(book, f"period_{key}_point") for key in ("equity", "debt")]
    assert worth == pytest.approx([equity - now, debt - now])


@slow
def test_a_transition_starts_from_its_first_year_and_held_years_stand_still():
    years = {"debt_years": [2022, 2023], "debt_premiums": [2.15, 3.15], "debt_base_rates": [1.0, 4.0]}
    book = recalculated(own(), debt_method=FULL, transition_start=2022, later_years="Held", **years)
    assert row(book, "period_debt_cost") == pytest.approx([0.0336] + [0.9 * 0.0336 + 0.1 * 0.0736] * 4)


def test_each_effect_is_the_mean_over_every_order():
    def vanilla(rf, beta, mrp, base, drp, raising, hedging, gearing):
        return (1 - gearing) * (rf + beta * mrp) + gearing * (base + drp + raising + hedging)

    now = np.array([0.013, 0.7, 0.06, 0.009, OWN["drp"], 0.001, 0.0011, 0.55])
    last = now * np.random.default_rng(13).uniform(0.5, 1.5, len(now))
    book = recalculated(own(), last_figures=last.tolist(), last_wacc=vanilla(*last))
    turns = np.array(list(itertools.permutations(range(len(INPUTS))))).T
    effects = [
        np.mean(
            vanilla(*np.where(turns <= turn, now[:, None], last[:, None]))
            - vanilla(*np.where(turns < turn, now[:, None], last[:, None]))
        )
        for turn in turns
    ]
    assert column(book, "change_parts") == pytest.approx(1e4 * np.array(effects))
    assert value(book, "change_explained") == pytest.approx(value(book, "wacc_change"))


def test_38_years_pasted_over_57():
    rows = [[year, 12.5 + year % 7, 6.1, 5.2, 0.0] for year in range(1958, 1996)]
    old = Book(built("wacc")).read("history_table")
    assert "Market history row 44 to row 62" in faults(built("wacc"), history_table=rows + old[38:])


def test_an_analyst_who_types_over_the_example_is_told_what_is_left():
    own_figures = {name: OWN[name] for name in OWN if name.endswith("year") or name in ("end_date", "gamma")}
    found = faults(built("wacc"), gearing=0.55, source_of_gearing="Our decision", **own_figures)
    assert "that of the old figure for: Last day of the averaging period; Gamma." in found
    assert all(label in found for label in ("Market risk premium;", "5-year swap rate;", "Opening regulatory asset"))
    assert "Clear or replace: Market history; the nominal Government yields" in found
    assert "The note is not the example's" in found
    assert f"Re-levered to 55.0% it is {0.7 * 0.4 / 0.45:.4f}" in found


NEXT_PERIOD = {"regulatory_year": 2027, "drp_year": 2027, "period_first_year": 2027, "period_last_year": 2031}
DAYS = [dt.date(2021, 9, day) for day in (28, 29, 30)]
YIELDS = {
    "rate_source": "Nominal yields",
    "averaging_days": 3,
    "term_years": 5,
    "yield_dates": DAYS,
    "nominal_maturities": [[dt.date(2026, 4, 21), dt.date(2027, 4, 21)]],
}


@slow
@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (NEXT_PERIOD, ["The swap rate and costs were set", "The parameters were set", "from the start of the period"]),
        (
            {"regulatory_year": 2023, "entered_inflation": None, "debt_base_rates": [0.039, *BASE_RATES[1:]]},
            ["The debt risk premium is this year's", "Enter on Inputs: Expected inflation.", "in per cent"],
        ),
        (
            {"regulatory_year": 2027, "mrp": 6.0, "capex": "150m", "debt_sources": ["ERA 2015, paragraph 1249"] * 10},
            [
                "The regulatory year lies in",
                "for: Market risk premium; Capital expenditure.",
                "The pasted data are sound",
            ],
        ),
        (
            {
                "debt_premiums": [*PREMIUMS[:-1], 2.5],
                "depreciation": 1200,
                "last_wacc": 0.07,
                "last_figures": [0.03] * 8,
            },
            ["Debt by year gives 2.2500%", "falls below zero", "The effects add up", "old figure for: Depreciation."],
        ),
        (
            {"debt_method": FULL, "debt_base_rates": BASE_RATES[1:], "history_table": [[2001, 11, 6], [2003, 9, 5]]},
            ["needs a base rate for each", "The pasted data are sound"],
        ),
        (YIELDS | {"nominal_yields": [[0.0075, 0.009]] * 3, "rate_source": "Yields"}, ["in per cent", "each form"]),
    ],
)
def test_slips_fail(changes, said):
    found = faults(own(), **changes)
    assert [words for words in said if words not in found] == []


@slow
def test_the_examples_bills_left_beside_a_narrower_paste():
    rows = [
        [year, 12.5 + year % 7, 6.1, *old[3:]]
        for year, old in enumerate(Book(built("wacc")).read("history_table")[:57], 1960)
    ]
    assert "Market history column D to column E" in faults(built("wacc"), history_table=rows)


@slow
def test_libreoffice_agrees_on_a_workbook_with_slips():
    maturities = [[*YIELDS["nominal_maturities"][0], dt.date(2025, 9, 20)]]
    with_indexed = YIELDS | {"nominal_maturities": maturities, "nominal_yields": [[0.75, 0.9, -1.3]] * 3}
    data = pasted(own(), index_assets="Yes", debt_method=FULL, gearing=0.6, **with_indexed)
    office.assert_same_values(book := recalculated(data), office.recalculate(with_macros(data)))
    assert "are of one kind" in notes(book)


@slow
def test_real_yields_and_market_history(real_data):
    """The RBA's own interpolation (table F2) gives 5.821% for these 40 days."""
    f16 = read_rba(real_data / "rba/f16hist_1992_2008.xls", Hints())
    days = np.flatnonzero(f16.dates <= np.datetime64("2006-06-30"))[-60:]
    bonds = ~np.isnat(f16.maturities) & ~np.isnan(f16.values[days]).all(axis=0)
    history = pd.read_csv(real_data / "returns/jst_r6_australia.csv").query("1958 <= year <= 2005")[::-1]
    rows = np.column_stack([history.year, 100 * history.eq_tr, history.ltrate])
    yields = {
        "yield_dates": f16.dates[days].tolist(),
        "nominal_maturities": [f16.maturities[bonds].tolist()],
        "nominal_yields": f16.values[days][:, bonds].tolist(),
    }
    period = {"end_date": dt.date(2006, 6, 30), "averaging_days": 40}
    book = recalculated(own(), **YIELDS | yields | period, history_table=rows.tolist())
    assert value(book, "risk_free") == pytest.approx(0.05821, abs=2e-5)
    assert value(book, "history_arithmetic") == pytest.approx((history.eq_tr - history.ltrate / 100).mean())
    assert "are of one kind" not in notes(book)
    assert not any("pasted" in failure for failure in failed_checks(book))


@slow
def test_an_upgrade_keeps_the_wacc_and_knows_the_examples_sources():
    old = (ROOT / "tests/released/format-1/wacc.xlsx").read_bytes()
    upgraded = upgrade(recalculated(old, gearing=0.55, entered_risk_free=0.035))
    book = upgraded.book.report.book
    assert ([change.name for change in upgraded.differences], upgraded.left) == (["checks_verdict"], [])
    assert "old figure for: Risk-free rate; Gearing" in " ".join(failed_checks(book))
    assert [value(book, name) for name in ("regulatory_year", "capex", "last_wacc", "debt_years")] == [None] * 4
