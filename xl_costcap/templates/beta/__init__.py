"""The beta workbook, after the ERA's study (ERA 2015, Appendix 4A(ii))."""

from xl_costcap.books.book import Book
from xl_costcap.books.written import Written
from xl_costcap.templates.beta import chart_data, data_sheets, estimates, findings, settings, summary, weekly, workings
from xl_costcap.templates.beta.contents import Contents, contents_like, contents_of
from xl_costcap.templates.beta.inputs import BetaInputs, example_inputs
from xl_costcap.templates.kit import Template

__all__ = ["CHANGES", "BetaInputs", "build", "build_blank", "build_like", "example_inputs"]

CHANGES = {
    "checks_verdict": "The checks now look at the prices, dividends, gearing and dates, and need a re-levered beta.",
}


def build(inputs: BetaInputs) -> Written:
    return written(contents_of(inputs))


def build_blank() -> Written:
    return written(Contents())


def build_like(old: Book) -> Written:
    """A blank workbook with the room of a format-1 book."""
    return written(contents_like(old))


def written(contents: Contents) -> Written:
    template = Template("beta", "Equity beta")
    front, chart_row = summary.write(template)
    settings.write(template, contents)
    data_sheets.write(template, contents)
    findings.write(template)
    weekly.write(template, contents.week_room)
    estimates.write(template)
    workings.write(template, contents.week_room)
    chart_data.write(template, contents.week_room)
    summary.add_charts(front, chart_row)
    return template.finish(
        "Name the firms and set the dates on Inputs. Paste prices on Prices and cash dividends on Dividends. "
        "Each row holds one date, so line the firms up by date first. "
        "Switch the bootstrap on last, as it takes a few seconds for each firm.",
        "Returns are weekly log returns to Friday. Each beta is de-levered at its own mean gearing and "
        "re-levered at the benchmark, with a debt beta of zero and no tax term. The ERA names its estimators "
        "without defining them, so these are the textbook forms, with the constants of R's lmrob for MM.",
    )
