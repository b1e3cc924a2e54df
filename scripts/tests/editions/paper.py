"""Measures a PDF with MuPDF, which had no part in making it."""

import fitz

MARGIN = 21 / 25.4 * 72  # as in print/pdf.css, in points
ROUNDING = 1


def words_in_the_margin(document: fitz.Document) -> list[str]:
    found = []
    for page in document:
        # Without the clip, MuPDF leaves out what is wholly off the page.
        for left, _, right, bottom, word, *_ in page.get_text("words", clip=fitz.INFINITE_RECT(),
                                                              flags=0):
            if (left < MARGIN - ROUNDING or right > page.rect.width - MARGIN + ROUNDING
                    or bottom > page.rect.height):
                found.append(f"page {page.number + 1}: {word}")
    return found


def body_text(page: fitz.Page) -> str:
    """Without the running head and the page's number."""
    return str(page.get_text(clip=fitz.Rect(0, MARGIN - 8, page.rect.width,
                                            page.rect.height - MARGIN + 8)))


def cards(document: fitz.Document) -> list[tuple[fitz.Page, fitz.Rect]]:
    """Where the figures are. Each is on a card, which is the only wide shape with round corners."""
    return [(page, fitz.Rect(shape["rect"])) for page in document for shape in page.get_cdrawings()
            if fitz.Rect(shape["rect"]).width > 400 and shape.get("fill")
            and [round(part * 255) for part in shape["fill"]] == [0xf6, 0xf8, 0xfa]
            and any(item[0] == "c" for item in shape["items"])]
