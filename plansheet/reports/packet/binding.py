"""The documents as one PDF, with bookmarks and the packet's page numbers."""

import io
from dataclasses import replace
from typing import cast

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ContentStream, DictionaryObject, NameObject, StreamObject

from plansheet.drawing.blocks import NOTES
from plansheet.drawing.items import Drawing, Page, Text
from plansheet.drawing.shapes import bounds, footprint
from plansheet.drawing.text import SMALLEST, clean
from plansheet.output.pdf import to_bound_pdf
from plansheet.reports.packet.attachments import complaints
from plansheet.reports.packet.contents import Contents, Document
from plansheet.version import __version__

_FROM_RIGHT, _FROM_TOP = 36.0, 21.0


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
        writer.add_metadata({"/Title": clean(title), "/Creator": f"Plansheet {__version__}"})
        writer.page_mode = "/UseOutlines"
        stream = io.BytesIO()
        writer.write(stream)
    return stream.getvalue()


def _numbered(page: Page, words: str) -> Page:
    """In the top margin, unless an agency's own border leaves none."""
    width, height = page.size
    number = Text(NOTES, (width - _FROM_RIGHT, height - _FROM_TOP), words, SMALLEST, align="right")
    _, floor, _, _ = bounds([number])
    ink = footprint(number).buffer(1)
    if any(footprint(item).intersects(ink) for item in page.paper if bounds([item])[3] > floor - 1):
        return page
    return replace(page, paper=[*page.paper, number])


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
    parent = writer.add_outline_item(clean(document.title), first, is_open=False)
    for title, index in document.parts:
        writer.add_outline_item(clean(title), first + index, parent)
