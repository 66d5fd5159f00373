"""The link through which a workbook finds our add-in on any PC."""

from xl_costcap.books.book import LINK_ID, Book
from xl_costcap.books.links import link_parts, link_paths
from xl_costcap.books.package import MAIN, RELATIONSHIPS, Link, append

ADDIN = "xl-costcap.xlam"

_LINK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml"
# Excel resolves a link of this type in each user's own XLSTART folder.
_IN_STARTUP = "http://schemas.microsoft.com/office/2006/relationships/xlExternalLinkPath/xlStartup"


class AddinLink:
    """For `rebind`: stores calls through a link that finds the add-in on any PC, making one if there is none."""

    def __init__(self, book: Book) -> None:
        self._book, self.edited = book, False
        self._number = next((number for number, paths in link_paths(book).items() if any(map(_is_portable, paths))), 0)

    def __call__(self, name: str) -> str:
        self._number = self._number or self._add()
        package, part = self._book.package, link_parts(self._book)[self._number].target
        linked = package.xml(part).find(MAIN + "externalBook")
        if all(known.get("name").upper() != name for known in linked.iter(MAIN + "definedName")):
            package.edit(part)
            self.edited = True
            if (names := linked.find(MAIN + "definedNames")) is None:
                names = linked.makeelement(MAIN + "definedNames")
                linked.insert(len(linked) - len(linked.findall(MAIN + "sheetDataSet")), names)
            append(names, "definedName", name=name)
        return f"[{self._number}]!{name}"

    def _add(self) -> int:
        book, package = self._book, self._book.package
        references = book.section("externalReferences")
        folder, number = f"{book.part.rpartition('/')[0]}/externalLinks", 1
        while (part := f"{folder}/externalLink{number}.xml") in package.parts:
            number += 1
        content = (
            f'<externalLink xmlns="{MAIN.strip("{}")}"><externalBook xmlns:r="{RELATIONSHIPS}" r:id="rId1">'
            '<sheetNames><sheetName val="Sheet1"/></sheetNames></externalBook></externalLink>'
        )
        link = package.add(book.part, "externalLink", part, _LINK_TYPE, content.encode())
        package.parts[f"{folder}/_rels/externalLink{number}.xml.rels"] = (
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            f'<Relationship Id="rId1" Type="{_IN_STARTUP}" Target="{ADDIN}" TargetMode="External"/></Relationships>'
        ).encode()
        append(references, "externalReference").set(LINK_ID, link)
        return len(references)


def _is_portable(path: Link) -> bool:
    return path.kind == "xlStartup" and path.target.lower() == ADDIN
