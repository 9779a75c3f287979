"""Files that are not read here, each named with its way out."""

import re

from fdrcore.errors import InputError
from fdrcore.tables.formats.encoding import is_binary

_EXPORT = "Export the table of results as CSV or xlsx."
_PASTE = "Copy the table and paste it, or save it as xlsx."
_UNPACK = "Unpack it, and give the one table with the p-values."
PRISM = (
    "a GraphPad Prism project",
    "In Prism, open the sheet of results and export it as CSV (File, Export), or copy and paste it.",
)
_SIGNATURES = {
    rb"PCFFGRA[4F]|.{0,200}<GraphPadPrismFile": PRISM,
    rb"%PDF": (
        "a PDF",
        "Copy the table and paste it, then check the numbers; or use the document it came from.",
    ),
    rb"RD[XA][23]\n|[XB]\n\0\0\0[\2\3]": (
        "R data (.rds or .RData)",
        'In R, write.csv(table, "table.csv") saves it.',
    ),
    rb"\$FL[23]": ("SPSS data (.sav)", "Export the output with the p-values as Excel, Word or HTML."),
    rb"<stata_dta>": ("Stata data (.dta)", "In Stata, export delimited saves it as CSV."),
    rb"\0{12}\xc2\xea\x81\x60": ("SAS data", _EXPORT),
    rb"MATLAB \d": ("MATLAB data (.mat)", "In MATLAB, writetable or writematrix saves it as CSV."),
    rb"\x89HDF": ("HDF5, such as .h5ad", _EXPORT),
    rb"ARROW1|FEA1": ("a Feather table", "Save it as Parquet or CSV."),
    rb"SQLite format": ("an SQLite database", _EXPORT),
    rb"\x80[\2-\5][\x95c\]}(]": ("a Python pickle, which can run code when opened", _EXPORT),
    rb"\{\\rtf": ("an RTF document", "Save it as .docx, or copy the table and paste it."),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": ("a picture", "Give the table itself, or type its p-values."),
    rb"7z\xbc\xaf": ("packed with 7-Zip", _UNPACK),
    rb"Rar!\x1a": ("packed with RAR", _UNPACK),
    rb".{257}ustar[\0 ]": ("a tar archive", _UNPACK),
    rb"PK\x03\x04": ("a document or presentation that is not .docx", _PASTE),
    rb"\xd0\xcf\x11\xe0": (
        "an old Word document (.doc)",
        "Save it as .docx, or copy the table and paste it.",
    ),
}


def refusal(unread: tuple[str, str]) -> InputError:
    kind, way_out = unread
    return InputError(f"The file is {kind}, which cannot be read here. {way_out}")


def refuse_if_unread(content: bytes) -> None:
    for signature, unread in _SIGNATURES.items():
        if re.match(signature, content, re.DOTALL):
            raise refusal(unread)
    if is_binary(content):
        raise InputError(
            "The file is binary, not a table that can be read here. "
            "Save the table as CSV, tab-separated text, xlsx, ods or Parquet."
        )
