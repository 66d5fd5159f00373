"""Telling Excel that a workbook's stored values are current, so that it does not recalculate on opening.

Excel recalculates a file whose `calcId` is older than its own, or which does not list every feature of its
calculation engine ([MS-XLSX] 2.4.82). Without our functions, that turns each stored result into #NAME?. The values
here are those that Excel for Microsoft 365 saves. A later Excel may add a feature, so only a frozen copy is safe.
"""

from lxml import etree

from xl_costcap.books.book import Book
from xl_costcap.books.package import MAIN, append

CALC_ID = 191029
FEATURES = ("RD", "Single", "FV", "CNMTM", "LET_WF", "LAMBDA_WF", "ARRAYTEXT_WF")

_EXTENSION = "{B58B0392-4F1F-4190-BB64-5DF3571DCE5F}"
_FEATURES = "http://schemas.microsoft.com/office/spreadsheetml/2018/calcfeatures"


def mark_calculated(book: Book) -> None:
    """Call this only when every stored value is right. Settings such as iteration and manual calculation stay."""
    root, calculation = book.root, book.section("calcPr")
    saved_by = calculation.get("calcId", "")
    if not (saved_by.isdecimal() and int(saved_by) > CALC_ID):
        calculation.set("calcId", str(CALC_ID))
    for request in ("fullCalcOnLoad", "calcCompleted"):
        calculation.attrib.pop(request, None)

    if (features := root.find(f"{MAIN}extLst/{MAIN}ext/{{{_FEATURES}}}calcFeatures")) is None:
        if (extensions := root.find(MAIN + "extLst")) is None:
            extensions = append(root, "extLst")
        extension = etree.SubElement(extensions, MAIN + "ext", uri=_EXTENSION, nsmap={"xcalcf": _FEATURES})
        features = etree.SubElement(extension, f"{{{_FEATURES}}}calcFeatures")
    listed = {feature.get("name") for feature in features}
    for name in (f"microsoft.com:{feature}" for feature in FEATURES):
        if name not in listed:
            append(features, "feature", name=name)
