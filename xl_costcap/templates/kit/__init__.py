"""The one look that all templates share, and the pieces that they are built from."""

from xl_costcap.templates.kit import look, rules
from xl_costcap.templates.kit.cells import Formula
from xl_costcap.templates.kit.charts import Line, bars, scatter
from xl_costcap.templates.kit.checks import INPUTS_FILLED, Check, checks, colour_verdicts, verdict_line
from xl_costcap.templates.kit.leftovers import NO_LEFTOVERS
from xl_costcap.templates.kit.page import Page
from xl_costcap.templates.kit.table import Column, Table, function_table, table
from xl_costcap.templates.kit.template import Template

__all__ = [
    "INPUTS_FILLED",
    "NO_LEFTOVERS",
    "Check",
    "Column",
    "Formula",
    "Line",
    "Page",
    "Table",
    "Template",
    "bars",
    "checks",
    "colour_verdicts",
    "function_table",
    "look",
    "rules",
    "scatter",
    "table",
    "verdict_line",
]
