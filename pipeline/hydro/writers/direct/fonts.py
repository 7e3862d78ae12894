"""Searchable text in the one typeface, and the fonts that it needs in the PDF."""

import hashlib
import io
from typing import Any

from hydro.drawing.typeface import font_file, text_width

_NAMES = {False: "HydroRegular", True: "HydroBold"}  # by whether it is bold
_A_BLOCK = 100  # the most entries in one block of a character map
_SYMBOLIC = 4


def shown(text: str) -> str:
    """A letter's code in the PDF is its code in Unicode."""
    return f"<{text.encode('utf-16-be').hex()}> Tj"


def chosen(bold: bool, size: float) -> str:
    return f"/{_NAMES[bold]} {size:.3f} Tf"


def _subset(bold: bool, codes: list[int]) -> Any:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    font = TTFont(io.BytesIO(font_file("bold" if bold else "regular").read_bytes()), recalcTimestamp=False)
    options = subset.Options(hinting=False, layout_features=[])
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "FFTM"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=codes)
    subsetter.subset(font)
    return font


def _to_unicode(codes: list[int]) -> bytes:
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange <0000> <ffff> endcodespacerange",
    ]
    for start in range(0, len(codes), _A_BLOCK):
        block = codes[start : start + _A_BLOCK]
        lines += [f"{len(block)} beginbfchar", *(f"<{code:04x}> <{code:04x}>" for code in block), "endbfchar"]
    return "\n".join([*lines, "endcmap CMapName currentdict /CMap defineresource pop end end"]).encode()


def _glyph_numbers(font: Any, codes: list[int]) -> bytes:
    """By code. The spaces that the face lacks take the glyph of the plain one, at their own width."""
    names, numbers = font.getBestCmap(), [0] * (codes[-1] + 1)
    for code in codes:
        numbers[code] = font.getGlyphID(names.get(code, names[ord(" ")]))
    return b"".join(number.to_bytes(2) for number in numbers)


def _add_font(pdf: Any, bold: bool, letters: set[str]) -> bytes:
    import pydyf

    def added(part: Any) -> bytes:
        pdf.add_object(part)
        return bytes(part.reference)

    def stream(content: bytes, **extra: int) -> bytes:
        return added(pydyf.Stream([content], extra, compress=True))

    codes = sorted(map(ord, letters | {" "}))
    font, file = _subset(bold, codes), io.BytesIO()
    font.save(file)
    tag = "".join(chr(ord("A") + byte % 26) for byte in hashlib.sha256(file.getvalue()).digest()[:6])
    name, head = f"/{tag}+{_NAMES[bold]}", font["head"]
    box = [round(edge * 1000 / head.unitsPerEm) for edge in (head.xMin, head.yMin, head.xMax, head.yMax)]
    descriptor = {"Type": "/FontDescriptor", "FontName": name, "Flags": _SYMBOLIC, "FontBBox": pydyf.Array(box)}
    descriptor |= {"ItalicAngle": 0, "Ascent": box[3], "Descent": box[1], "CapHeight": 660, "StemV": 80}
    descriptor["FontFile2"] = stream(file.getvalue(), Length1=len(file.getvalue()))
    widths = " ".join(f"{code} [{text_width(chr(code), 1000, bold):g}]" for code in codes)
    glyphs = {
        "Type": "/Font",
        "Subtype": "/CIDFontType2",
        "BaseFont": name,
        "CIDSystemInfo": "<< /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>",
        "FontDescriptor": added(pydyf.Dictionary(descriptor)),
        "CIDToGIDMap": stream(_glyph_numbers(font, codes)),
        "W": f"[{widths}]",
    }
    whole = {
        "Type": "/Font",
        "Subtype": "/Type0",
        "BaseFont": name,
        "Encoding": "/Identity-H",
        "DescendantFonts": pydyf.Array([added(pydyf.Dictionary(glyphs))]),
        "ToUnicode": stream(_to_unicode(codes)),
    }
    return added(pydyf.Dictionary(whole))


def embed(pdf: Any, letters: dict[bool, set[str]]) -> None:
    """Adds to a pydyf document the letters used in each weight. All its pages share one list of fonts."""

    def followed(reference: bytes) -> Any:
        return pdf.objects[int(reference.split()[0])]

    for bold, used in letters.items():
        if used:
            first_page = pdf.objects[pdf.pages["Kids"][0]]
            followed(followed(first_page["Resources"])["Font"])[_NAMES[bold]] = _add_font(pdf, bold, used)
