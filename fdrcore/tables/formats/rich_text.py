"""Styles within a cell of xlsx or ods, which calamine would drop: 0.05 with a footnote 1 would be 0.051."""

import html
import io
import re
import shutil
import zipfile
from collections.abc import Iterator, Mapping

from fdrcore.tables.formats.markup import Run, Style, plain_text
from fdrcore.tables.formats.packing import damage_reported, member, members

_XLSX_PART = re.compile(r"xl/(?:sharedStrings|worksheets/[^/]+)\.xml", re.IGNORECASE)
_XLSX_STYLES = {
    Style.STRUCK: re.compile(r"""strike\b(?! val=["'](?:0|false))"""),
    Style.RAISED: re.compile("superscript"),
    Style.LOWERED: re.compile("subscript"),
}
_ODS_STYLES = {
    Style.STRUCK: re.compile(r'text-line-through-style="(?!none)'),
    Style.RAISED: re.compile(r'text-position="(?:super|[1-9])'),
    Style.LOWERED: re.compile(r'text-position="(?:sub|-[1-9])'),
}
_MARK_BESIDE_A_NUMBER = re.compile(r"\d[ *%)]{0,4}\^|^\^\w{1,3} ?\d*[.,]\d")
_TAG = re.compile(r"<[^<>]*+>")
_CHUNK = 2**22


def _content(tag: str) -> re.Pattern[str]:
    """An element's opening, content and closing. It stops at the next of its kind, closed or not."""
    name = rf"(?:\w++:)?{tag}"
    return re.compile(rf"(<{name}(?:\s[^<>]*+)?(?<!/)>)((?:[^<]++|<(?!/?{name}[\s>]))*+)(</{name}>)")


_STRING, _RUN, _TEXT = _content("(?:si|is)"), _content("r"), _content("t")
_ODS_STYLE, _PARAGRAPH, _SPAN = _content("style"), _content("p"), _content("span")


def _style_in(properties: str, styles: Mapping[Style, re.Pattern[str]]) -> Style:
    return next((style for style, pattern in styles.items() if pattern.search(properties)), Style.PLAIN)


def _if_a_number_is_styled(runs: list[Run]) -> str | None:
    """Its text as XML. Other cells keep their names, such as R2."""
    text = plain_text(runs)
    if _MARK_BESIDE_A_NUMBER.search(text) or any(run.style is Style.STRUCK for run in runs):
        return html.escape(text, quote=False)
    return None


def _xlsx_string(string: re.Match[str]) -> str:
    opening, inside, closing = string.groups()
    if "vertAlign" not in inside and "strike" not in inside:
        return string[0]
    leading = _TEXT.match(inside)
    runs = [Run(html.unescape(leading[2]))] if leading else []
    for _, run, _ in _RUN.findall(inside):
        if text := _TEXT.search(run):
            runs.append(Run(html.unescape(text[2]), _style_in(run[: text.start()], _XLSX_STYLES)))
    if (plain := _if_a_number_is_styled(runs)) is None:
        return string[0]
    tag = re.sub(r"(?:si|is)>", "t", closing[2:])
    return f'{opening}<{tag} xml:space="preserve">{plain}</{tag}>{closing}'


def _ods_content(xml: str) -> str:
    styles = {
        name[1]: style
        for opening, inside, _ in _ODS_STYLE.findall(xml)
        if (style := _style_in(inside, _ODS_STYLES)) is not Style.PLAIN
        and (name := re.search(r':name="([^"]*)"', opening))
    }

    def runs(inside: str) -> Iterator[Run]:
        before, *rest = _SPAN.split(inside)
        yield Run(before)
        for opening, text, after in zip(rest[::4], rest[1::4], rest[3::4], strict=True):
            name = re.search(r'style-name="([^"]*)"', opening)
            yield from (Run(text, styles.get(name[1] if name else "", Style.PLAIN)), Run(after))

    def paragraph(found: re.Match[str]) -> str:
        if "span" not in found[2]:
            return found[0]
        bare = [Run(html.unescape(_TAG.sub(" ", run.text)), run.style) for run in runs(found[2])]
        text = _if_a_number_is_styled(bare)
        return found[0] if text is None else f"{found[1]}{text}{found[3]}"

    return _PARAGRAPH.sub(paragraph, xml) if styles else xml


def _mentions(archive: zipfile.ZipFile, name: str, words: tuple[bytes, ...]) -> bool:
    with archive.open(name) as part:
        tail = b""
        while chunk := part.read(_CHUNK):
            if any(word in chunk or word in tail + chunk[:20] for word in words):
                return True
            tail = chunk[-20:]
    return False


def _mended_parts(content: bytes, archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    for name in archive.namelist():
        is_ods = name == "content.xml"
        words = (b"text-position", b"line-through") if is_ods else (b"vertAlign", b"strike")
        if (is_ods or _XLSX_PART.fullmatch(name)) and _mentions(archive, name, words):
            xml = member(content, name).decode()
            if (mended := _ods_content(xml) if is_ods else _STRING.sub(_xlsx_string, xml)) != xml:
                yield name, mended


def with_styles_spelt_out(content: bytes) -> bytes:
    """The workbook with such cells as plain text, or as it was if it has none."""
    if not members(content):
        return content
    with damage_reported("workbook"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if not (mended := dict(_mended_parts(content, archive))):
            return content
        with zipfile.ZipFile(copy := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
            for name in dict.fromkeys(archive.namelist()):
                if name in mended:
                    target.writestr(name, mended[name])
                else:
                    with archive.open(name) as old, target.open(name, "w") as new:
                        shutil.copyfileobj(old, new)
    return copy.getvalue()
