"""What an earlier WACC workbook gives: inputs to carry on, and figures to compare with."""

from pathlib import Path

from xl_costcap.files.disk import about
from xl_costcap.templates import saved
from xl_costcap.templates.finish import failed_checks
from xl_costcap.templates.upgrade.own_work import own_work
from xl_costcap.templates.wacc import changes, fields, format_1, history, ranges, register, yields
from xl_costcap.templates.wacc.fields import FIELDS, source_of
from xl_costcap.templates.wacc.inputs import SOURCES, read_inputs
from xl_costcap.templates.wacc.layout import build
from xl_costcap.templates.wacc.sources import Source, open_book

# If the first of a group is still the example's, then none of the group is the user's.
_EXAMPLE_DATA = (
    ("nominal_yields", *yields.RANGES),
    ("history_market", *history.RANGES),
    ("debt_base_rates",),
    ranges.RANGES,
)
_NEVER_CARRIED = ("data_note", "last_wacc", source_of("last_wacc"), *changes.RANGES)


def carried(path: Path) -> Source:
    """Its inputs with their sources, less the example's data. The new workbook's checks judge what is carried."""
    with about(path):
        source, book = open_book(path, "wacc", "wacc_result", must_pass=False)
        template = build().opened()
        entries, example = read_inputs(book), read_inputs(template)
        if saved.stamp(book) == ("wacc", 1):
            entries |= format_1.sources(book)
        source.remarks += [f"Not carried: {work}." for work in own_work(book, template)]
    if book.definition("leftover_count") and any(f.startswith("No old rows") for f in failed_checks(book)):
        source.remarks.append("It has old rows among its pasted data, and they are carried too. See its Summary.")
    dropped = [name for group in _EXAMPLE_DATA if entries.get(group[0]) == example[group[0]] for name in group]
    misattributed = register.changed(book, entries, example)
    for name, cited in SOURCES.items():
        if name in misattributed or (cited not in entries and entries.get(name) != example[name]):
            entries[cited] = None
        elif name in entries and entries.setdefault(cited, example[cited]) == example[cited]:
            is_sample = FIELDS[name].kind in (fields.ILLUSTRATION, fields.EVIDENCE) and name != "end_date"
            dropped += [name, cited] * is_sample
    source.date = entries.get("end_date")
    source.entries = {name: value for name, value in entries.items() if name not in (*dropped, *_NEVER_CARRIED)}
    return source


def compared(path: Path) -> Source:
    with about(path):
        source, book = open_book(path, "wacc", "wacc_result")
        # Format 1 had one method for debt, and a date only for pasted yields.
        is_current = book.definition("debt_base") is not None
        if is_current or saved.cell(book, "rate_source") == "Yields":
            source.date = saved.date(book, saved.cell(book, "end_date"))
        names = [name if is_current or name != "debt_base" else "base_rate" for name in changes.INPUTS]
        source.entries["last_figures"] = [saved.cell(book, name) for name in names]
        year = f" for {saved.cell(book, 'regulatory_year'):.0f}" if is_current else ""
        source.give("last_wacc", saved.cell(book, "wacc_result"), f"WACC{year}")
    return source
