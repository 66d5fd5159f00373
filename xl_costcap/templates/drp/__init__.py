"""The DRP workbook: the ERA's Tables 52 to 70 in live formulas. Rates are in per cent throughout."""

from xl_costcap.books.book import Book
from xl_costcap.books.written import Written
from xl_costcap.templates.drp import (
    changes,
    cost,
    curves,
    data_sheets,
    kernel,
    matching,
    premium,
    rba_months,
    reconciliation,
    settings,
    summary,
    trailing,
    uncertainty,
    workings,
)
from xl_costcap.templates.drp.format_1 import explain, like, migrate
from xl_costcap.templates.drp.inputs import DrpInputs, blank_inputs, example_inputs
from xl_costcap.templates.kit import Template

__all__ = ["DrpInputs", "build", "build_blank", "build_like", "example_inputs", "explain", "migrate"]


def build(inputs: DrpInputs) -> Written:
    template = Template("drp", "Debt risk premium")
    front = summary.write(template)
    tables = settings, data_sheets, kernel, curves, premium, trailing, cost, rba_months
    for module in (*tables, uncertainty, reconciliation, changes, matching):
        module.write(template, inputs)
    floor = summary.chart_floor(inputs)
    workings.write(template, inputs, floor)
    summary.add_chart(front, floor)
    return template.finish(
        "Set the date on Inputs. Paste the bond list on T55 Bonds, the daily yields on T57 Yields and the swap rates "
        "on T69 Swap. Enter past years on Trailing average, and the 5-year swap rate on Cost of debt. Then "
        " read the checks on Summary.",
        "Table numbers are those of the Economic Regulation Authority's Draft Decision on the Dampier to Bunbury "
        "Natural Gas Pipeline 2016-2020, Appendix 4 (ERA 2015). The ERA looks for each curve's global minimum with "
        "Solver's Multistart. By default this workbook finds that minimum among curves of ordinary size: betas within "
        "five times the largest yield, and decay times of at most 30 years and, for Svensson, 10% apart.",
    )


def build_blank() -> Written:
    return build(blank_inputs())


def build_like(old: Book) -> Written:
    return build(like(old))
