"""What a format-1 WACC workbook needs on its way into today's template."""

from xl_costcap.books.book import Book
from xl_costcap.books.written import Written
from xl_costcap.templates.entries import enter
from xl_costcap.templates.saved import input_cells
from xl_costcap.templates.wacc.fields import FIELDS
from xl_costcap.templates.wacc.inputs import METHOD_INPUTS, NAMES, SOURCES, STANDING, Entries, read_inputs
from xl_costcap.templates.wacc.layout import build
from xl_costcap.templates.wacc.parameters import EXAMPLE_NOTE

CHANGES = {
    "checks_verdict": "The checks now ask for the regulatory year and period and the gearing at which the beta holds, "
    "and fail on the example's figures, sources or simulated data among yours. Summary says what to enter.",
    "data_note": "The example now has simulated base rates too.",
}
# The example's sources that have since been corrected. The checks know the example by today's words.
_FORMER_SOURCES = {
    "entered_inflation": "ERA 2015, paragraph 172",
    "gearing": "ERA 2015, paragraph 877",
    "real_market_return": "ERA 2015, paragraph 287",
    "dgm_market_return": "ERA 2015, paragraph 293. COST_OF_EQUITY_DGM gives this from an index and forecasts",
    "long_run_spread": "Bishop & Officer 2013, paragraph 137",
}


def build_like(old: Book) -> Written:
    """Unless the old inputs are the example's, those that format 1 lacks are left blank."""
    theirs, kept = read_inputs(old), _kept(old)
    if _is_example(old):
        return build()
    cleared = set(NAMES) - theirs.keys() - STANDING - set(METHOD_INPUTS) - {SOURCES.get(name) for name in kept}
    return enter(build(), dict.fromkeys(cleared - ({"beta_gearing"} if "equity_beta" in kept else set())))


def migrate(old: Book) -> tuple[Entries, list[str]]:
    """The inputs that are not simply copied, and what was assumed."""
    note = {"data_note": EXAMPLE_NOTE} if _is_example(old) and _has_example_note(old) else {}
    return sources(old) | note, []


def sources(old: Book) -> Entries:
    """Each input's source, which lies beside it without a name."""
    marked, found = input_cells(old), {}
    for name in SOURCES.keys() & read_inputs(old).keys():
        sheet, area = old.locate(name)
        if (sheet.name, beside := (area.top, area.left + 1)) in marked:
            text = sheet.value(beside)
            found[SOURCES[name]] = FIELDS[name].words if text and text == _FORMER_SOURCES.get(name) else text
    return found


def _kept(old: Book) -> set[str]:
    """The single inputs that still have the example's figure."""
    return {name for name, value in read_inputs(old).items() if name in FIELDS and value == FIELDS[name].example}


def _is_example(old: Book) -> bool:
    return _kept(old) >= {name for name in FIELDS if old.definition(name)} - {"rate_source"}


def _has_example_note(old: Book) -> bool:
    return str(old.read("data_note")[0][0]).startswith("Example:")
