"""The template workbooks. Each package's `build` gives a workbook without values, which `finished` completes."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xl_costcap.books.written import Written

KINDS = ("drp", "beta", "equity", "wacc", "adequacy", "selfcheck")


def example_workbook(kind: str, *, heavy: bool = False) -> "Written":
    """A template on its built-in example, without values. With `heavy`, its slow parts are switched on."""
    module = import_module(f"{__name__}.{kind}")
    return module.build(module.example_inputs(heavy=heavy)) if hasattr(module, "example_inputs") else module.build()


def blank_workbook(kind: str) -> "Written":
    return import_module(f"{__name__}.{kind}").build_blank()
