"""Formulas as Word's own equations (Office Math Markup), which stay editable."""

from xml.sax.saxutils import escape, quoteattr

from femcore_cases.report.formula import (
    PRODUCTS,
    RELATIONS,
    SIGNS,
    Accent,
    Fenced,
    Fraction,
    Math,
    Number,
    Operator,
    Root,
    Row,
    Script,
    Symbol,
    Word,
    is_operator,
    items_of,
)
from femcore_cases.report.inline import writable

_NAMESPACES = (
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
)
_INFIX = RELATIONS | SIGNS | PRODUCTS
_NOTHING = Word("\N{ZERO WIDTH SPACE}")


def equation(formula: Math, *, display: bool, size: float) -> str:
    """The XML of one equation, in a font of `size` points."""
    body = _omml(formula).replace("<size/>", f'<w:sz w:val="{round(2 * size)}"/>')
    if display:
        return f"<m:oMathPara {_NAMESPACES}><m:oMath>{body}</m:oMath></m:oMathPara>"
    return f"<m:oMath {_NAMESPACES}>{body}</m:oMath>"


def _run(text: str, *, as_text: bool) -> str:
    kind, font = ("<m:rPr><m:nor/></m:rPr>", "Times New Roman") if as_text else ("", "Cambria Math")
    return (
        f'<m:r>{kind}<w:rPr><w:rFonts w:ascii="{font}" w:hAnsi="{font}"/><size/></w:rPr>'
        f'<m:t xml:space="preserve">{escape(writable(text))}</m:t></m:r>'
    )


def _element(name: str, settings: dict[str, str], **parts: Math | None) -> str:
    options = "".join(f"<m:{key} m:val={quoteattr(value)}/>" for key, value in settings.items())
    inner = "".join(
        f"<m:{key}>{_omml(part) if part else ''}</m:{key}>" for key, part in parts.items()
    )
    return f"<m:{name}><m:{name}Pr>{options}</m:{name}Pr>{inner}</m:{name}>"


def _omml(node: Math) -> str:
    match node:
        case Row(items):
            return "".join(map(_omml, _with_operands(items)))
        case Fraction(above, below):
            return _element("f", {}, num=_centred(above), den=_centred(below))
        case Root(body, degree):
            return _element("rad", {} if degree else {"degHide": "1"}, deg=degree, e=body)
        case Script(base, below, None):
            return _element("sSub", {}, e=base, sub=below)
        case Script(base, None, above):
            return _element("sSup", {}, e=base, sup=above)
        case Script(base, below, above):
            return _element("sSubSup", {}, e=base, sub=below, sup=above)
        case Fenced(left, body, right):
            return _element("d", {"begChr": left, "endChr": right}, e=body)
        case Accent(base, mark):
            return _element("acc", {"chr": "\u0305" if mark == "\u0304" else mark}, e=base)
        case Symbol(text):
            return _run(text, as_text=False)
        case Operator(text):
            return _run(text, as_text=text not in _INFIX)
        case Number():  # as text, or a decimal comma would get a space after it
            return _run(node.text, as_text="," in node.text)
        case _:  # LibreOffice takes a straight quote for the end of the text
            return _run(node.text.replace('"', "″"), as_text=True)


def _centred(part: Math) -> Math:
    """LibreOffice pushes to the left whatever begins with text, as a number with a comma does."""
    items = items_of(part)
    return Row((Symbol(_NOTHING.text), *items)) if _begins_with_text(items) else part


def _begins_with_text(items: tuple[Math, ...]) -> bool:
    return any(isinstance(i, Word) or (isinstance(i, Number) and "," in i.text) for i in items[:1])


def _with_operands(items: tuple[Math, ...]) -> tuple[Math, ...]:
    """LibreOffice shows an error mark beside a sign that begins or ends a line."""
    if not items:
        return (_NOTHING,)
    before = (_NOTHING,) if is_operator(items[0], RELATIONS | PRODUCTS) else ()
    after = (_NOTHING,) if is_operator(items[-1], _INFIX) else ()
    return (*before, *items, *after)
