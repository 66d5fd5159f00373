"""The cost of equity workbook: seven models side by side. Rates are decimals."""

from typing import Any

from xl_costcap.books.book import Book
from xl_costcap.books.written import Written
from xl_costcap.templates.equity import (
    audit,
    example,
    inputs,
    market,
    models,
    pipeline,
    sensitivity,
    sfg_cases,
    summary,
    tree,
    volume,
)
from xl_costcap.templates.equity.example import Cited
from xl_costcap.templates.equity.register import Register
from xl_costcap.templates.kit import Template

_REBASED = (
    "SFG's market return of 10.54% excludes imputation credits, though Summary said that every model included them. "
    "Their yield is now added to it."
)
CHANGES = dict.fromkeys(
    (
        "mrp", "capm_result", "beta_star", "capm_at_betastar", "black_result", "factor_premiums", "fama_french_result",
        "two_state_result", "binomial_result", "native_binomial", "tree_summary", "tree_outcomes", "model_results",
        "lowest_result", "highest_result",
    ),
    _REBASED,
) | {"checks_verdict": "Each input now needs its own source and a date, and no example figure may stay."}  # fmt: skip


def build() -> Written:
    return _written(Register(example.CITED, example.CELLS, example.CITED))


def build_blank() -> Written:
    return _written(Register({}, {}, {}))


def build_like(old: Book) -> Written:
    """Format 1 showed its models as with credits, so the market return is taken to include them, unless it is SFG's.

    A figure that is still the example's gets the example's date. The user must date the others.
    """
    known = {name: cited for name, cited in (example.CITED | example.FORMAT_1).items() if old.definition(name)}
    kept = {name for name, cited in known.items() if _value_and_source(old, name) == cited[:2]}
    cited = {name: Cited(date=known[name].date) for name in kept}
    added = ["estimate_date"] if kept == known.keys() else []
    if "equity_beta" in kept:
        added.append("beta_gearing")
    if old.read("market_return") == [[known["market_return"].value]]:
        added += ["market_basis", "market_dividend_yield"]
    else:
        cited["market_basis"] = Cited(example.WITH)
    carried = {name: example.CITED[name] for name in added}
    return _written(Register(cited | carried, {}, known | carried))


def _value_and_source(old: Book, name: str) -> tuple[Any, Any]:
    sheet, area = old.locate(name)
    return sheet.value((area.top, area.left)), sheet.value((area.top, area.left + 1))


def _written(register: Register) -> Written:
    template = Template("equity", "Cost of equity")
    summary.write(template)
    inputs.write(template, register)
    market.write(template, register)
    models.write(template)
    sensitivity.write(template, register)
    tree.write(template)
    pipeline.write(template, register.cells)
    volume.write(template)
    sfg_cases.write(template)
    audit.write(template, register)
    purpose = "The tables that the functions return, and the steps behind the checks."
    workings = template.page("Workings", "Workings", purpose, [36, 12, 2], span=2, one_page=True)
    tree.write_workings(workings)
    volume.write_workings(workings)
    return template.finish(
        "On Inputs, choose the imputation basis and switch off any model that you do not want. Give each figure in use "
        "its source and date. The example has SFG's market of June 2014, with other inputs from other reports and some "
        "that are only illustrative, so its comparison is not a finding.",
        "SFG 2014 is SFG Consulting, Cost of equity for the Goldfields Gas Pipeline. ERA 2015 is the Economic "
        "Regulation Authority's Draft Decision on the Dampier to Bunbury Natural Gas Pipeline 2016-2020, Appendix 4.",
    )
