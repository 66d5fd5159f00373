"""The Inputs sheet, and the record of the files from which inputs were taken."""

from xl_costcap.templates.kit import Column, Template, rules, table
from xl_costcap.templates.wacc.fields import write_fields

EXAMPLE_NOTE = "Example: the ERA's parameters of 2015. The pasted yields, base rates and market history are simulated."
FILE_ROLES = ("Debt risk premium", "Beta", "Risk-free rate", "Other inputs", "Comparison")
_REMARK_LINES = 7
FILE_RANGES = ("source_files", "source_dates", "source_digests", "source_remarks")


def write(template: Template) -> None:
    purpose = "Each figure with its source. Rules and parameters change from one period to the next."
    page = template.page("Inputs", "Inputs", purpose, [42, 19, 100, 20], one_page=True)
    page.span = 3
    page.row += 1
    page.wide_input("data_note", "Note for Summary", EXAMPLE_NOTE)
    page.heading("The determination")
    write_fields(page, "regulatory_year", "period_first_year", "period_last_year", "rules_year")
    page.heading("Risk-free rate and inflation")
    write_fields(page, "rate_source", "end_date", "averaging_days", "term_years")
    write_fields(page, "entered_risk_free", "entered_inflation")
    page.heading("Equity")
    write_fields(page, "equity_beta", "beta_gearing", "beta_date", "mrp")
    page.heading("Debt")
    write_fields(page, "debt_method", "base_rate", "raising_costs", "hedging_costs")
    page.define_last("debt_add_ons", 2)
    write_fields(page, "costs_year", "drp", "drp_year", "drp_date", "trailing_years", "transition_start", "later_years")
    page.heading("Gearing, tax and imputation")
    write_fields(page, "gearing", "tax_rate", "gamma", "distribution_rate", "theta", "dividend_yield")
    page.heading("Revenue, $m (optional). The base opens the period; the rest serve each year that has none of its own")
    write_fields(page, "asset_base", "depreciation", "opex", "capex", "index_assets")
    page.heading("Constants")
    page.constant("check_tolerance", "Tolerance of the checks", 1e-9, "0.0E+00")
    page.constant("rounding_tolerance", "Tolerance for a rate that was rounded", 5e-6, "0.0000%")
    page.constant("basis_point", "One basis point", 1e-4, "0.00%")
    page.constant("dollars_in_unit", "Dollars in each $m", 1e6, "#,##0")
    page.constant("usual_period", "Years in a usual regulatory period", 5, "0")
    page.constant("lead_years", "Years by which data may precede their use", 1, "0")


def write_sources(template: Template) -> None:
    purpose = 'The files from which "xl-costcap wacc" took inputs. The workbook holds their values, and no links.'
    page = template.page("Sources", "Sources", purpose, [18, 30, 13, 66, 100], one_page=True)
    page.row += 1
    columns = [
        Column("role", "For", values=FILE_ROLES),
        Column("source_files", "File", editable=True, named=True),
        Column("source_dates", "Its data end", "date", editable=True, rule=rules.DATE, named=True),
        Column("source_digests", "SHA-256 of the file", editable=True, named=True),
        Column("source_remarks", "Remarks", editable=True, named=True),
    ]
    remarks = table(page, columns, len(FILE_ROLES)).areas["source_remarks"]
    page.put_down(remarks, (), "long_input", "text", "indent")
    for row, _ in remarks.positions():
        page.grow_row(row, _REMARK_LINES)
