"""The sheets in their order, on the example. Every other WACC workbook is this one with other inputs entered."""

from functools import cache

from xl_costcap.books.written import Written
from xl_costcap.templates.kit import Template
from xl_costcap.templates.wacc import (
    changes,
    evidence,
    forms,
    history,
    memory,
    parameters,
    period,
    ranges,
    reasonableness,
    register,
    revenue,
    summary,
    trailing,
    yields,
)
from xl_costcap.templates.wacc.debt_methods import SHEETS


@cache
def build() -> Written:
    template = Template("wacc", "Weighted average cost of capital")
    front = summary.write(template)
    parameters.write(template)
    parameters.write_sources(template)
    forms.write(template)
    years, change = period.write(template), changes.write(template)
    for module in (trailing, yields, history, evidence, ranges, reasonableness, revenue, *SHEETS.values(), register):
        module.write(template)
    memory.write(template)
    purpose = "The array formulas and the charts' figures, whose results the other sheets show."
    workings = template.page("Workings", "Workings", purpose, [32, *[14] * 8])
    for module in (yields, evidence, ranges, reasonableness, revenue, period):
        module.write_workings(workings)
    summary.add_chart(front)
    period.add_chart(years)
    changes.add_chart(change, workings)
    return template.finish(
        'Enter each figure on Inputs, with its source, or let "xl-costcap wacc" take them from the DRP and beta '
        "workbooks. Each year's rates on Debt by year carry the cost of debt through the regulatory period. To take "
        'the risk-free rate and inflation from bond yields, paste them on Government yields and choose "Yields" on '
        "Inputs. The sheets on the market risk premium, the ranges and the consultants' methods on debt inform a "
        "judgement, and feed nothing.",
        "The example has the ERA's parameters of 2015, and today's rules use other values. \"xl-costcap new wacc "
        '--blank" makes a workbook without it.',
        "ERA 2015 is the Economic Regulation Authority's Draft Decision on the Dampier to Bunbury Natural Gas Pipeline "
        "2016-2020, Appendix 4. The other sources are reports by SFG Consulting (2012), Bishop & Officer (2013) and "
        "Frontier Economics (2009).",
    )
