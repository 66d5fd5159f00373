"""The parts of an .xlsx or .xlsm file, and the relationships between them."""

import posixpath
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote

from lxml import etree

from xl_costcap.errors import FileError
from xl_costcap.files import archive

Element = Any
MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CONTENT_TYPES = "[Content_Types].xml"

_PARSER = etree.XMLParser(resolve_entities=False, no_network=True)


@dataclass(frozen=True)
class Link:
    """A relationship. `kind` is the last word of its type, and `target` a part's name unless it leads outside."""

    id: str
    kind: str
    target: str
    element: Element


class Package:
    def __init__(self, data: bytes) -> None:
        self.parts = archive.unpack(data)
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()

    def xml(self, part: str) -> Element:
        """A part's XML, for reading."""
        if part not in self._trees:
            try:
                self._trees[part] = etree.fromstring(self.parts[part], _PARSER)
            except (KeyError, etree.XMLSyntaxError):
                raise FileError(archive.DAMAGED) from None
        return self._trees[part]

    def edit(self, part: str) -> Element:
        """A part's XML, whose changes will be saved."""
        self._edited.add(part)
        return self.xml(part)

    @property
    def is_edited(self) -> bool:
        return bool(self._edited)

    def links(self, part: str, kind: str | None = None) -> list[Link]:
        if _links_part(part) not in self.parts:
            return []
        links = []
        for element in self.xml(_links_part(part)).iterchildren("{*}Relationship"):
            target = element.get("Target", "")
            if element.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), unquote(target)))
                target = target.lstrip("/")
            links.append(Link(element.get("Id"), element.get("Type", "").rpartition("/")[2], target, element))
        return [link for link in links if kind in (None, link.kind)]

    def add(self, owner: str, kind: str, part: str, content_type: str, data: bytes) -> str:
        """Add a part in or below its owner's folder, and return the relationship's ID."""
        self.parts[part] = data
        append(self.edit(CONTENT_TYPES), "Override", PartName=f"/{part}", ContentType=content_type)
        taken = {link.id for link in self.links(owner)}
        link_id = next(f"rId{n}" for n in range(1, len(taken) + 2) if f"rId{n}" not in taken)
        target = posixpath.relpath(part, posixpath.dirname(owner) or ".")
        append(self.edit(_links_part(owner)), "Relationship", Id=link_id, Type=f"{RELATIONSHIPS}/{kind}", Target=target)
        return link_id

    def remove(self, owner: str, link: Link) -> None:
        """Remove a relationship, with its part and whatever hangs from that."""
        self.edit(_links_part(owner)).remove(link.element)
        for child in self.links(link.target):
            self.remove(link.target, child)
        for part in (link.target, _links_part(link.target)):
            self.parts.pop(part, None)
            for override in self._overrides(part):
                self.edit(CONTENT_TYPES).remove(override)

    def set_content_type(self, part: str, content_type: str) -> None:
        for override in self._overrides(part):
            self.edit(CONTENT_TYPES).remove(override)
        append(self.edit(CONTENT_TYPES), "Override", PartName=f"/{part}", ContentType=content_type)

    def to_bytes(self, replaced: Mapping[str, bytes] | None = None) -> bytes:
        edited = {name: serialise(self._trees[name]) for name in self._edited if name in self.parts}
        return archive.pack({**self.parts, **edited, **(replaced or {})})

    def _overrides(self, part: str) -> list[Element]:
        return [element for element in self.xml(CONTENT_TYPES) if element.get("PartName") == f"/{part}"]


def append(parent: Element, tag: str, **attributes: str) -> Element:
    """A new last child, in its parent's namespace."""
    return etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, tag), attributes)


def serialise(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def _links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
