"""LaTeX as MathML, which a browser typesets with no script or font of ours, and as plain text."""

import html
import re
from functools import lru_cache
from xml.etree.ElementTree import Element

from attrs import frozen
from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from proofkit.render.wording import attempt

_SCIENTIFIC = re.compile(r"(?<![\w.^])([0-9]+(?:\.[0-9]+)?)e(-?[0-9]+)")
_NUMBER = re.compile(r"(?<![\w.^])([0-9]+(?:\.[0-9]+)?)")
_STAND_IN = re.compile(r"90909([0-9]{4})")
_SLOT = re.compile(r"<!--([0-9]+)-->")

# The converter passes \href, \style and the text of \text through, so only these are kept.
_TAGS = frozenset(
    ["mi", "mn", "mo", "mtext", "mspace", "mrow", "mfrac", "msqrt", "mroot", "msub", "msup", "msubsup", "munder", "mover", "munderover", "mtable", "mtr", "mtd", "mstyle", "mpadded", "mphantom"]
)
_ATTRIBUTES = frozenset(
    ["accent", "displaystyle", "fence", "form", "linethickness", "lspace", "mathvariant", "maxsize", "minsize", "movablelimits", "rspace", "scriptlevel", "stretchy", "width"]
)
_RAISED = str.maketrans("0123456789+−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻")
_LOWERED = str.maketrans("0123456789+−", "₀₁₂₃₄₅₆₇₈₉₊₋")
_SPACED = frozenset("=<>≤≥∈≈+×⋅·")


@frozen
class Formula:
    """MathML with a comment `<!--i-->` in the place of each number.

    The thousands of bounds in a large proof have a few dozen shapes, and each is converted once.
    """

    shape: str
    numbers: tuple[str, ...]

    def markup(self) -> Markup:
        return Markup(_SLOT.sub(lambda slot: self.numbers[int(slot[1])], self.shape))


def with_powers_of_ten(latex: str) -> str:
    return _SCIENTIFIC.sub(r"\1 \\times 10^{\2}", latex) if "e" in latex else latex


def typeset(latex: str | None) -> Formula | None:
    """The formula, or None if there is none or it cannot be converted."""
    if latex is None:
        return None
    latex = with_powers_of_ten(latex)
    parts = _NUMBER.split(latex)
    if shape := _shape(tuple(parts[::2])):
        return Formula(shape, tuple(parts[1::2]))
    whole = attempt(lambda: _clauses(_parse(latex)))
    return Formula(whole, ()) if whole else None


def plain(latex: str | None) -> str | None:
    """The formula on one line of Unicode, for a place that cannot typeset."""
    if latex is None or typeset(latex) is None:
        return None
    return " ".join(_spelled(_parse(with_powers_of_ten(latex))).split())


@lru_cache(maxsize=4096)
def _shape(between_numbers: tuple[str, ...]) -> str | None:
    first, *rest = between_numbers
    latex = first + "".join(f"90909{place:04}{text}" for place, text in enumerate(rest))
    shape = _STAND_IN.sub(r"<!--\1-->", attempt(lambda: _clauses(_parse(latex))) or "")
    return shape if sorted(map(int, _SLOT.findall(shape))) == list(range(len(rest))) else None


def _parse(latex: str) -> Element:
    row: Element = convert_to_element(latex.replace("−", "-"))[0]
    return row


def _clauses(row: Element) -> str:
    r"""One `<math>` for each part between `\quad`s, so that a narrow line can break there."""
    clauses: list[list[Element]] = [[]]
    for child in row:
        if child.tag == "mspace" and child.get("width") in ("1em", "2em"):
            clauses.append([])
        else:
            clauses[-1].append(child)
    return "".join(f"<math>{_sequence(clause)}</math>" for clause in clauses if clause)


def _sequence(elements: list[Element]) -> str:
    after_operator = True
    for element in elements:
        sign = _content(element)
        if element.tag == "mo" and (sign == "/" or (sign == "−" and after_operator)):
            element.attrib.update(lspace="0", rspace="0")
        after_operator = element.tag == "mo" and sign not in ")]}|!′"
    return "".join(map(_markup, elements))


def _markup(element: Element) -> str:
    content = _content(element)
    if element.tag == "mi" and content.startswith("\\"):
        raise ValueError(f"unknown command {content}")
    if len(element) > 1 and all(
        c.tag == "mi" and c.get("mathvariant") == "normal" for c in element
    ):
        if element.tag == "mrow":
            return f"<mi>{html.escape(''.join(map(_content, element)))}</mi>"
    tag = element.tag if element.tag in _TAGS else "mrow"
    attributes = "".join(
        f' {name}="{value}"'
        for name, value in element.items()
        if name in _ATTRIBUTES and re.fullmatch(r"[\w.+-]{1,8}", value)
    )
    return f"<{tag}{attributes}>{html.escape(content)}{_sequence(list(element))}</{tag}>"


def _content(element: Element) -> str:
    return html.unescape(element.text or "")


def _spelled(element: Element) -> str:
    parts, content = [_spelled(child) for child in element], _content(element)
    match element.tag, parts:
        case "mspace", _:
            return " "
        case "mo", _ if content in _SPACED:
            return f" {content} "
        case "mo" | "mi", _ if content == ",":
            return ", "
        case "mfrac", [above, below]:
            return f"{_bracketed(above)}/{_bracketed(below)} "
        case "msqrt", _:
            return f"√{_bracketed(''.join(parts))}"
        case "mroot", [base, order]:
            return f"{_bracketed(base)}^(1/{order})"
        case "msub" | "munder", [base, below]:
            return base + _script(below, "_", _LOWERED)
        case "msup" | "mover", [base, above]:
            return base + _script(above, "^", _RAISED)
        case "msubsup" | "munderover", [base, below, above]:
            return base + _script(below, "_", _LOWERED) + _script(above, "^", _RAISED)
    return content + "".join(parts)


def _bracketed(text: str) -> str:
    return text if re.fullmatch(r"[\w.]+", text) else f"({text.strip()})"


def _script(text: str, sign: str, small: dict[int, int]) -> str:
    text = text.replace(" ", "")
    if all(ord(character) in small for character in text):
        return text.translate(small)
    return text if text == "′" else sign + _bracketed(text)
