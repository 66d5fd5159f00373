"""What the user enters: the Inputs sheet, and the tickers (ERA 2015, Tables 53 and 54)."""

import datetime as dt
from collections.abc import Sequence

from xl_costcap.debt.averaging import EXTENSION_DAYS
from xl_costcap.files.collection import MAX_REPEATED, MIN_COVERAGE
from xl_costcap.templates.kit import Column, Template, rules, table

BOND_ROOM, DAY_ROOM, CURRENCY_ROOM, CLOSURE_ROOM = 300, 100, 6, 10
_OVERFLOW_ROWS = BOND_ROOM  # a few are enough to see too long a paste, and the reader takes in every cell
SECOND_SOURCES = {"AUD": "CBBT", "USD": "TRAC", "EUR": "BGN", "GBP": "BGN"}

_TIDY = 'TRIM(SUBSTITUTE(UPPER(SUBSTITUTE({tickers},"\u00a0"," "))&" "," CORP "," "))'
_REPEATS = 'IF({tidy_tickers}="","",IF(SUMPRODUCT(--({tidy_tickers.so_far}={tidy_tickers}))>1,"Repeated",""))'
_BAD_OPENING = "IF(ISNUMBER({openings}),IF(OR(WEEKDAY({openings},2)>5,COUNTIF(closures,{openings})>0),1,0),0)"


def write_inputs(template: Template, date: dt.date | None, days: int) -> None:
    purpose = "The date, the pricing sources (Table 54) and how the macro waits."
    page = template.page("Inputs", "Inputs", purpose, [40, 20, 22, 56], one_page=True)
    page.heading("This collection")
    page.input("determination_date", "Determination date", date, "date", rules.DATE, "The averaging period's last day")
    note = "40 for an annual update; 20 or 40 for a decision"
    page.input("averaging_days", "Trading days to average", days, "0", rules.between(1, DAY_ROOM, whole=True), note)
    note = f"For contingency B: if the three curves disagree, raise it by {EXTENSION_DAYS} and collect again"
    rule = rules.between(0, DAY_ROOM - 1, whole=True)
    page.input("earlier_days", "Earlier trading days to collect too", 0, "0", rule, note)
    page.result("days_to_collect", "Trading days in all", "N(averaging_days)+N(earlier_days)", "0")

    page.heading("Table 54: the currencies whose yields are collected, and their pricing sources")
    page.paragraph(
        "Set both sources in the terminal, with FMPS <GO>. A bond that has no price on a day is asked for again from "
        "the second, and Log records it."
    )
    table(
        page,
        [
            Column("currencies", "Currency", values=list(SECOND_SOURCES), named=True, editable=True),
            Column("first", "First source", values=["BVAL"] * len(SECOND_SOURCES)),
            Column("second_sources", "Second source", values=[*SECOND_SOURCES.values()], named=True, editable=True),
        ],
        CURRENCY_ROOM,
    )

    page.heading("Bloomberg and the macro")
    page.constant("swap_security", "Swap rate (Table 69)", "ADSWAP10 Curncy", "General")
    note = "For dates that come as text: see how BDP shows a maturity on this PC"
    order = rules.one_of("Day first", "Month first")
    page.input("date_order", "Order of Bloomberg's dates", "Day first", "General", order, note)
    page.input("poll_seconds", "Look for answers every", 2, "General", rules.between(1, 60, " seconds"), "Seconds")
    note = "Seconds in which nothing at all arrives"
    page.input("patience_seconds", "Give up waiting after", 180, "0", rules.between(5, 3600, " seconds"), note)
    page.input("save_each_day", "Save the workbook after each day", "Yes", "General", rules.YES_NO)
    note = "Of the bonds, and of their AUD amount (paragraph 521)"
    page.constant("min_coverage", "The currencies must cover", MIN_COVERAGE, "0%", note)
    note = "Of its yields equal those of the day before; ours, not the ERA's"
    page.constant("max_repeated", "A day is stale if more than", MAX_REPEATED, "0%", note)

    page.heading("Exceptions to the holidays on Calendar")
    exceptions = {"closures": "Days without trading", "openings": "Holidays with trading"}
    columns = [Column(k, label, "date", named=True, editable=True, rule=rules.DATE) for k, label in exceptions.items()]
    columns.append(Column("opening_faults", "Fault", '"A weekend, or in both lists";;', _BAD_OPENING, named=True))
    table(page, columns, CLOSURE_ROOM).define_below("exceptions_overflow", "closures", "openings", _OVERFLOW_ROWS)


def write_tickers(template: Template, tickers: Sequence[str]) -> None:
    purpose = "Paste each bond's Bloomberg ID from the search, with or without Corp, and no heading."
    page = template.page("T53 Tickers", "Table 53: tickers", purpose, [24, 40, 22, 26, 12])
    page.row += 1
    page.freeze(page.row)
    made = table(
        page,
        [
            Column("tickers", "Bloomberg ID", values=tickers, named=True, editable=True),
            Column("exclusions", "Exclude because", named=True, editable=True),
            Column("tidy_tickers", "Ticker", formula=_TIDY, named=True),
            Column("security", "Security", formula='IF({tidy_tickers}="","",{tidy_tickers}&" Corp")'),
            Column("ticker_faults", "Fault", formula=_REPEATS, named=True, style="notice"),
        ],
        BOND_ROOM,
    )
    made.define_below("tickers_overflow", "tickers", "exclusions", _OVERFLOW_ROWS)
    template.watch("Tickers", "tickers")
