"""The pages' controls for the commands' flags. Messages that name flags are reworded."""

import re

_TICKS = {
    "approve": "Approve them at once",
    "add-missing": "Add unknown species and gears",
    "replace": "Correct stored records that differ",
    "replace-corrections": "Replace corrections made by hand too",
    "dash-is-nil": "A dash means no landings",
    "absent-is-nil": "A species with no figure had no landings",
    "keep-repeats": "Keep catches that are exactly alike",
    "keep-outliers": "Keep lengths far from all the others",
}
LABELS = _TICKS | {
    "from-month": "Changes hold from",
    "species": "The file's one species",
    "area": "The file's one area",
    "year": "The file's one year",
    "date-order": "Order of dates",
    "decimal-mark": "Decimal mark",
    "delimiter": "Between cells",
    "length-unit": "Unit of lengths",
    "lengths-are": "A length is",
    "class-width": "Class width in cm",
    "encoding": "Encoding",
    "sheet": "Sheet",
    "column": "Unusual headers",
    "unit": "Units",
    "only": "Only these rows",
    "fill-down": "Merged or written once",
}
_CHOICES = "dmy|mdy|ymd|point|comma|semicolon|tab|bar|space|cm|mm|t|kg|midpoints|lower|upper|exact"
_FLAG = re.compile(
    rf"(?P<verb>\b[Gg]ive )?--(?P<flag>{'|'.join(LABELS)})(?![\w-])"
    rf"(?P<value> (?=\S+=|[A-Z]{{2}}|\"|\d|cp\d|\w+,\w|(?:{_CHOICES})\b))?"
)


def in_page_words(message: str) -> str:
    def reworded(found: re.Match[str]) -> str:
        verb = found["verb"] or ""
        if verb:
            word = "tick " if found["flag"] in _TICKS else "set "
            verb = word.capitalize() if verb[0] == "G" else word
        link = (" to " if verb else " set to ") if found["value"] else ""
        return f"{verb}“{LABELS[found['flag']]}”{link}"

    return _FLAG.sub(reworded, message)
