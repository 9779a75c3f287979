"""Which elements of a web page are raised, lowered, struck out or hidden."""

import re
from typing import Any

from fdrcore.tables.formats.markup import Style

_BY_TAG = {
    "sup": Style.RAISED,
    "sub": Style.LOWERED,
    "del": Style.STRUCK,
    "s": Style.STRUCK,
    "strike": Style.STRUCK,
}
_LENGTH = r"0*+\.?0*+[1-9]"
_BY_DECLARATION = {
    Style.HIDDEN: re.compile(r"(?<![\w-])(?:display:none|visibility:hidden|mso-hide:all)"),
    Style.RAISED: re.compile(
        rf"vertical-align:(?:super|{_LENGTH})|^(?=.*position:relative).*(?<![\w-])(?:top:-|bottom:){_LENGTH}"
        r"|^(?=.*font-size:).*vertical-align:(?:text-)?top"
    ),
    Style.LOWERED: re.compile(rf"vertical-align:(?:sub|-{_LENGTH})"),
    Style.STRUCK: re.compile(r"line-through"),
}
# A table in a closed tab is hidden too, and a cell set to the top of its row is no superscript.
_WITHIN_A_LINE = {"span", "a", "font", "small", "b", "i", "em", "strong", "sup", "sub"}
_SIMPLE_SELECTOR = re.compile(r"(?:[.#]?[\w-]++[\s>]*+)++")
# A page has a handful of such rules, and each is tried on every element.
_MOST_RULES = 200
_LONGEST_RULE = 2000
# Such as 12 or [a], in a link to the foot of the page.
_LONGEST_FOOTNOTE_MARK = 4

Selector = list[set[str]]  # the tag, classes and id asked of each element, from the outermost


def _declared(declarations: str) -> Style | None:
    compact = "".join(declarations[:_LONGEST_RULE].lower().split())
    return next((style for style, pattern in _BY_DECLARATION.items() if pattern.search(compact)), None)


def _traits(element: Any) -> set[str]:
    return {element.tag, f"#{element.get('id')}", *(f".{name}" for name in element.get("class", "").split())}


def _lies_within(selector: Selector, ancestors: list[set[str]]) -> bool:
    outwards = iter(ancestors)
    return all(any(wanted <= found for found in outwards) for wanted in reversed(selector[:-1]))


def _rules(css: str) -> list[tuple[Selector, Style]]:
    """Those at the top level: the ones under @media are for print, or for small screens."""
    rules, depth, selectors = [], 0, ""
    for text, brace in re.findall(r"([^{}]*+)([{}]|\Z)", re.sub(r"(?s)/\*.*?(?:\*/|\Z)|<!--|-->", "", css)):
        if brace == "{":
            depth, selectors = depth + 1, text.rpartition(";")[2]
        elif brace == "}" and (depth := max(depth - 1, 0)) == 0 and (style := _declared(text)):
            rules += [
                ([set(re.findall(r"[.#]?[\w-]+", part)) for part in re.findall(r"[^\s>]+", selector)], style)
                for selector in map(str.strip, selectors[:_LONGEST_RULE].split(","))
                if _SIMPLE_SELECTOR.fullmatch(selector)
            ]
    return rules[:_MOST_RULES]


class StyleSheet:
    def __init__(self, css: str = "") -> None:
        self._rules = _rules(css)

    def style_of(self, element: Any) -> Style | None:
        """None if it takes the style of what holds it."""
        if element.tag not in _WITHIN_A_LINE:
            return _BY_TAG.get(element.tag)
        if element.get("hidden") is not None:
            return Style.HIDDEN
        if style := _declared(element.get("style", "")):
            return style
        traits = _traits(element)
        if rules := [(selector, style) for selector, style in self._rules if selector[-1] <= traits]:
            ancestors = list(map(_traits, element.iterancestors()))
            for selector, style in rules:
                if _lies_within(selector, ancestors):
                    return style
        if element.get("href", "").startswith("#") and _is_footnote_mark(element):
            return Style.RAISED
        return _BY_TAG.get(element.tag)


def _is_footnote_mark(link: Any) -> bool:
    mark = "".join(link.itertext()).strip()
    follows_text = link.getprevious() is not None or bool((link.getparent().text or "").strip())
    return follows_text and len(mark) <= _LONGEST_FOOTNOTE_MARK and "." not in mark
