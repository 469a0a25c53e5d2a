"""The page and the named styles of a DOCX report, so that it can be restyled in Word."""

from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from femcore_cases.report.document import PAGE, Document

_LOCALES = {"en": "en-GB", "ru": "ru-RU"}
_TEMPLATE_LOOK = "w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"
_LEFT, _CENTRE = WD_ALIGN_PARAGRAPH.LEFT, WD_ALIGN_PARAGRAPH.CENTER


def element(tag: str, **attributes: object) -> Any:
    return OxmlElement(tag, {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def blank_file(document: Document) -> Any:
    file = docx.Document()
    style, page = document.style, file.sections[0]
    page.page_width, page.page_height = map(Mm, PAGE)
    page.left_margin, page.right_margin = Mm(style.left), Mm(style.right)
    page.top_margin = page.bottom_margin = Mm(style.vertical)
    page.footer_distance = Mm(style.vertical / 2)
    page.different_first_page_header_footer = document.cover is not None
    about = file.core_properties
    about.title, about.author, about.comments = document.title[:255], "", ""
    about.language = _LOCALES[document.language]
    about.created = about.modified = datetime.now(UTC)
    for language in file.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), about.language)
    for setting in file.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    _define_styles(file, document)
    return file


def _define_styles(file: Any, document: Document) -> None:
    style = document.style
    size, gost, spacing = style.font, style.is_gost, style.line_spacing
    indent, gap = Mm(style.indent), Pt(0 if gost else 6)
    prose = {"alignment": WD_ALIGN_PARAGRAPH.JUSTIFY, "line_spacing": spacing, "space_after": gap}
    heading = {"first_line_indent": indent, "space_before": Pt(12), "space_after": Pt(6)}
    item = {**prose, "left_indent": Mm(style.indent + 7), "first_line_indent": Mm(-7)}

    def define(name: str, points: float, /, *, bold: object = False, **layout: object) -> Any:
        if name not in file.styles:
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
        named = file.styles[name]
        # The template's colours, borders and theme fonts would outrank ours.
        for inherited in named.element.xpath(_TEMPLATE_LOOK):
            inherited.getparent().remove(inherited)
        named.font.name, named.font.size, named.font.bold = "Times New Roman", Pt(points), bold
        for key, value in layout.items():
            setattr(named.paragraph_format, key, value)
        return named

    define("Normal", size, line_spacing=1.0, space_after=Pt(0))
    define("Body Text", size, first_line_indent=indent, **prose)
    define("Title", 16 if gost else 19, bold=True, alignment=_CENTRE, space_after=Pt(12))
    define("Heading 1", 14, bold=True, **heading)
    define("Heading 2", size, bold=True, **heading)
    define("List Bullet", size, **item)
    define("List Number", size, **item)
    define("Caption", size, alignment=_CENTRE, space_before=Pt(4), space_after=Pt(12))
    above = {"space_before": Pt(6), "keep_with_next": True}
    table_caption = define("Table Caption", size, alignment=_LEFT, space_after=Pt(4), **above)
    table_caption.base_style = file.styles["Caption"]
    define("Picture", size, alignment=_CENTRE, **above)
    define("Formula", size, alignment=_CENTRE, space_before=Pt(4), space_after=Pt(4))
    cell = {"space_before": Pt(2), "space_after": Pt(2)}
    define("Table Text", style.table_font, **cell)
    define("Table Heading", style.table_font, bold=not gost, alignment=_CENTRE, **cell)
    define("After Table", 8)
    define("Code", size - 3, space_before=Pt(4), space_after=Pt(8)).font.name = "Courier New"
    define("Cover", size, alignment=_CENTRE, line_spacing=spacing)
    define("Footer", size, alignment=_CENTRE)


def new_numbering(
    file: Any, patterns: list[str], form: str = "decimal", suffix: str = "tab"
) -> int:
    """Define a list that counts from one, with a pattern such as `%1.%2` for each level."""
    definitions = file.part.numbering_part.element
    number = 1 + max(map(int, definitions.xpath("w:abstractNum/@w:abstractNumId")))
    definition = element("w:abstractNum", abstractNumId=number)
    for depth, pattern in enumerate(patterns):
        level = element("w:lvl", ilvl=depth)
        settings = {"start": 1, "numFmt": form, "suff": suffix, "lvlText": pattern}
        level.extend(element(f"w:{name}", val=value) for name, value in settings.items())
        definition.append(level)
    definitions.xpath("w:num")[0].addprevious(definition)
    return int(definitions.add_num(number).numId)


def join_numbering(paragraph_or_style: Any, numbering: int, depth: int = 0) -> None:
    properties = paragraph_or_style.get_or_add_pPr().get_or_add_numPr()
    properties.get_or_add_ilvl().val = depth
    properties.get_or_add_numId().val = numbering
