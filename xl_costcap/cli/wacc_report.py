"""What the wacc command prints, read from the workbook that it wrote."""

from collections.abc import Mapping

from xl_costcap.books.book import Book
from xl_costcap.cli.output import say, say_table, warn
from xl_costcap.templates.finish import noted_checks
from xl_costcap.templates.saved import cell, column
from xl_costcap.templates.wacc import register
from xl_costcap.templates.wacc.fields import source_of

_PARTS = {
    "risk_free": ("Risk-free rate", "entered_risk_free"),
    "equity_beta": ("Equity beta", "equity_beta"),
    "mrp": ("Market risk premium", "mrp"),
    "equity_cost": ("Cost of equity", None),
    "debt_base": ("Base rate of debt", "base_rate"),
    "drp": ("Debt risk premium", "drp"),
    "debt_cost": ("Cost of debt", None),
    "gearing": ("Gearing", "gearing"),
    "inflation": ("Expected inflation", "entered_inflation"),
}
_FLAGS = {
    "period_first_year": "--period",
    "period_last_year": "--period",
    "end_date": "--date",
    "entered_risk_free": "--risk-free",
    "rules_year": "--rules",
    **dict.fromkeys(("equity_beta", "beta_gearing"), "--beta"),
    **dict.fromkeys(("drp", "drp_year", "raising_costs", "hedging_costs", "costs_year"), "--drp"),
}


def describe(book: Book, flags: Mapping[str, str]) -> None:
    """`flags` names the flag that gives an input, where there is one for the figure alone."""
    year = cell(book, "regulatory_year")
    nominal, real = (_shown(book, name) for name in ("wacc_result", "real_vanilla_wacc"))
    say(f"Nominal vanilla WACC{f' for {year:.0f}' if isinstance(year, float) else ''}: {nominal} (real: {real})")
    say_table(
        [(label, _shown(book, name), _source(book, name, own)) for name, (label, own) in _PARTS.items()], right=False
    )
    if isinstance(revenue := cell(book, "revenue_revenue"), float):
        say(f"Allowed revenue is ${revenue:,.1f}m this year.")
    if isinstance(worth := cell(book, "basis_point_worth"), float):
        say(f"One basis point is worth ${worth:,.0f} this year.")
    if isinstance(change := cell(book, "change_explained"), float):
        say(f"\nChange from {_shown(book, 'last_wacc')}, in basis points")
        parts = [*zip(column(book, "change_labels"), column(book, "change_parts"), strict=True), ("Total", change)]
        say_table([(label, f"{round(part, 2) + 0:+.2f}") for label, part in parts])
    warn(noted_checks(book))
    if blank := register.blank(book):
        needed = dict.fromkeys({**_FLAGS, **flags}.get(name, f"--set {name}=") for name in blank)
        warn([f"Fill the blanks on Inputs, or run again with --carry BOOK or with {', '.join(needed)}."])
    say(f"Checks: {cell(book, 'checks_verdict')}")


def _shown(book: Book, name: str) -> str:
    value = cell(book, name)
    if not isinstance(value, float):
        return "n/a"
    return f"{value:.4f}" if name == "equity_beta" else f"{value:.3%}"


def _source(book: Book, name: str, own: str | None) -> str:
    """The source of the input behind a figure, unless the workbook works the figure out."""
    return str(cell(book, source_of(own)) or "") if own and cell(book, own) == cell(book, name) else ""
