"""What survives a reload. browser/remembering.js keeps it in the tab's own storage, and nowhere else.

Pasted text comes back with its choices. A file is asked for again, and known by its checksum.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from fdrcore.analysis.options import Options
from fdrcore.examples import EXAMPLES
from fdrcore.measurements.comparison import Comparison
from fdrcore.reports.extras import Extras
from fdrcore.tables.options import Format, Selection
from fdrcore.text import quoted
from fdrcore.ui.assets import mount
from fdrcore.ui.display import safe
from fdrcore.ui.housekeeping import note_new_data
from fdrcore.ui.sources import ORIGIN, Origin, Source, VisitorData

_KEY = "unseen-remembering"
# A tab's storage holds about five million characters.
_LONGEST_PASTE = 2_000_000
# Another version of the app may have written the record. InputError is a ValueError.
_UNUSABLE = (AttributeError, KeyError, TypeError, ValueError)


def _record(source: Source) -> dict[str, Any]:
    record = {
        "name": source.name,
        "checksum": source.document.checksum,
        "format": vars(source.document.format),
        "selection": vars(source.selection),
        "comparison": source.comparison and vars(source.comparison),
        "options": vars(source.options),
        "extras": vars(source.extras),
        "effect_column": source.effect_column,
        "sought": source.sought,
        "was_checked": source.reading_view == "closed",
    }
    if source.origin == "paste" and len(source.content) <= _LONGEST_PASTE:
        record["text"] = source.content.decode()
    return record


def _restored(origin: Origin, content: bytes, record: Mapping[str, Any], parsed: Source | None) -> Source:
    """What was None did not travel, so it is missing from the record."""
    format, extras = Format(**record["format"]), record["extras"]
    least = tuple(extras.get("min_effect", ())) or None
    if parsed is None or parsed.document.format != format:
        parsed = Source.of(origin, str(record["name"]), content, format)
    return Source(
        origin,
        content,
        parsed.document,
        selection=Selection(**record["selection"]),
        comparison=Comparison(**record["comparison"]) if "comparison" in record else None,
        options=Options(**record["options"]),
        extras=Extras(**extras | {"min_effect": least}),
        effect_column=record.get("effect_column"),
        sought=str(record["sought"]),
        reading_view="closed" if record["was_checked"] else "first cells",
    )


def restore_choices(visitor: VisitorData) -> None:
    """If the file just given is the one from before the reload."""
    remembered, refusal = visitor.remembered or {}, visitor.refusal
    with suppress(*_UNUSABLE):
        # A file that needed its format said is refused until that is restored.
        content, parsed = (refusal.content, None) if refusal else (visitor.current.content, visitor.current)
        source = _restored("upload", content, remembered["upload"], parsed)
        if source.document.checksum == remembered["upload"]["checksum"]:
            visitor.use(source)
            del remembered["upload"]


def _is_worth_keeping(source: Source) -> bool:
    choices = source.selection, source.options, source.extras, source.sought
    return source.origin != "example" or choices != (Selection(), Options(), Extras(), "")


def _restore(visitor: VisitorData, records: Mapping[str, Any]) -> None:
    visitor.remembered = {"upload": records["upload"]} if isinstance(records.get("upload"), dict) else {}
    with suppress(*_UNUSABLE):
        content = records["paste"]["text"].encode(errors="replace")
        note_new_data()
        visitor.sources["paste"] = _restored("paste", content, records["paste"], None)
    for key in EXAMPLES.keys() & records.keys():
        with suppress(*_UNUSABLE):
            parsed = visitor.sources.get(key)
            visitor.sources[key] = _restored("example", EXAMPLES[key].content(), records[key], parsed)


def remember(visitor: VisitorData) -> None:
    def receive() -> None:
        if visitor.remembered is None and isinstance(sent := st.session_state[_KEY].get("stored"), dict):
            _restore(visitor, sent)

    records = {key: _record(one) for key, one in visitor.sources.items() if _is_worth_keeping(one)}
    data = {
        "session": visitor.id,
        "records": (visitor.remembered or {}) | records,
        "hasHeard": visitor.remembered is not None,
        "isWaiting": visitor.is_lost,
    }
    mount("remembering", _KEY, data, on_stored_change=receive)


def ask_again(visitor: VisitorData) -> None:
    """In place of the answer, when the address speaks of data that this session does not have."""
    if visitor.remembered is None:
        st.caption("Looking for your data in this tab…")
    elif record := visitor.remembered.get(ORIGIN.value):
        st.header("Drop your file again.", anchor=False)
        name = quoted(record.get("name"))
        st.markdown(safe(f"Files are never saved. Give {name} again, and your choices come back with it."))
    else:
        st.header("Your data is not in this tab.", anchor=False)
        st.markdown("It is never saved or put in a link. Give it again; the level and the method are kept.")
