"""The workbook for the tests of model adequacy (ERA 2015, Appendix 4B)."""

from xl_costcap.books.written import Written
from xl_costcap.templates.adequacy import data_sheets, forecasts, months, portfolios, settings, summary, workings
from xl_costcap.templates.adequacy.inputs import AdequacyInputs, example_inputs
from xl_costcap.templates.kit import Template

__all__ = ["AdequacyInputs", "build", "build_blank", "example_inputs"]


def build(inputs: AdequacyInputs) -> Written:
    template = Template("adequacy", "Model adequacy")
    front, chart_row = summary.write(template)
    settings.write(template, inputs)
    data_sheets.write(template, inputs)
    portfolios.write(template, inputs.column_room)
    forecasts.write(template, inputs.month_room)
    months.write(template, inputs)
    workings.write(template, inputs)
    summary.add_charts(front, chart_row)
    return template.finish(
        "Paste monthly returns on Returns, and the market, factors and risk-free rate on Market, each with its own "
        "months. Then say on Inputs what their units are. Ken French's monthly tables go in as they are.",
        "Each month's forecast uses betas from all earlier months. Method A multiplies them by the market's mean "
        "excess return so far, and Method B by that month's own. An error is the forecast less the return, so a "
        "negative mean says that the model predicts too little.",
        "The pipeline owner DBP proposed this test, and the ERA found it unfit for comparing models (ERA 2015, "
        "paragraph 1042). The statistics are named there but not defined, so these are the textbook forms.",
    )


def build_blank() -> Written:
    return build(AdequacyInputs())
