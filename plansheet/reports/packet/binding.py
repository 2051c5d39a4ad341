"""The documents as one PDF, with bookmarks and the packet's page numbers."""

import io
from dataclasses import replace
from typing import cast

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ContentStream, DictionaryObject, NameObject, StreamObject
from shapely import box

from plansheet.drawing.blocks import NOTES
from plansheet.drawing.items import Drawing, Page, Text
from plansheet.drawing.shapes import bounds, footprint
from plansheet.drawing.text import SMALLEST, clean, text_width
from plansheet.output.pdf import to_bound_pdf
from plansheet.reports.packet.attachments import complaints
from plansheet.reports.packet.contents import Contents, Document
from plansheet.reports.pages import PACKET_NUMBER_AT
from plansheet.version import __version__

_CREATOR = f"Plansheet {__version__}"
_GAP = 10.0


def bound(contents: Contents, title: str) -> bytes:
    """An attachment's pages go in as they are. All others are numbered."""
    total = contents.page_count
    drawn = [
        _numbered(page, f"Packet page {number} of {total}")
        for document, numbers in contents
        if document.name != "attachment"
        for page, number in zip(document.pages or map(Page, document.sizes), numbers, strict=True)
    ]
    ours = iter(PdfReader(io.BytesIO(to_bound_pdf([Drawing("packet", title, drawn)], title))).pages)
    writer = PdfWriter()
    with complaints():
        for document, numbers in contents:
            if document.pdf and document.name == "attachment":
                writer.append(document.pdf, outline_item=clean(document.title))
                continue
            for index in range(document.page_count):
                if document.pdf:
                    _overprint(writer.add_page(document.pdf.pages[index]), next(ours), writer)
                else:
                    writer.add_page(next(ours))
            _bookmark(writer, document, numbers[0] - 1)
        writer.add_metadata({"/Title": clean(title), "/Creator": _CREATOR})
        writer.page_mode = "/UseOutlines"
        stream = io.BytesIO()
        writer.write(stream)
    return stream.getvalue()


def _numbered(page: Page, words: str) -> Page:
    """A sheet's number goes in the first gap to the left of its version stamp, if there is one."""
    texts = [item for item in page.paper if isinstance(item, Text)]
    stamp = next((text for text in texts if text.align == "right" and _CREATOR in text.text), None)
    if stamp is None:
        return replace(
            page, paper=[*page.paper, Text(NOTES, PACKET_NUMBER_AT, words, SMALLEST, align="right")]
        )
    right, y = stamp.at
    boxes = [(item, bounds([item])) for item in page.paper]
    ink = [footprint(item) for item, (_, bottom, _, top) in boxes if bottom < y + SMALLEST and top > y - 2]
    length = text_width(words, SMALLEST) + _GAP
    for x in range(int(right), int(_GAP + 2 * length), -4):
        room = box(x - length, y - 2, x + _GAP, y + SMALLEST)
        if not any(room.intersects(shape) for shape in ink):
            return replace(page, paper=[*page.paper, Text(NOTES, (x, y), words, SMALLEST, align="right")])
    return page


def _overprint(page: PageObject, extra: PageObject, writer: PdfWriter) -> None:
    """As a form object: pypdf's merge_page would parse the whole of both pages, which is slow."""
    form = cast(StreamObject, extra["/Contents"].clone(writer))
    form[NameObject("/Subtype")] = NameObject("/Form")
    form[NameObject("/BBox")] = extra.mediabox
    form[NameObject("/Resources")] = extra["/Resources"].clone(writer)
    resources = cast(DictionaryObject, page["/Resources"])
    forms = resources.setdefault(NameObject("/XObject"), DictionaryObject())
    forms[NameObject("/PacketPage")] = form.indirect_reference
    content = cast(ContentStream, page.get_contents())
    content.set_data(content.get_data() + b"\n/PacketPage Do\n")
    page.replace_contents(content.flate_encode())


def _bookmark(writer: PdfWriter, document: Document, first: int) -> None:
    parent = writer.add_outline_item(title=clean(document.title), page_number=first, is_open=False)
    for title, index in document.parts:
        writer.add_outline_item(title=clean(title), page_number=first + index, parent=parent)
