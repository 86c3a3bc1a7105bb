"""Text files: their encoding, and their rows under each likely delimiter."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from itertools import islice

from assessment.readers._formats.grid import check_size
from assessment.readers._options import ReadOptions
from assessment.readers._problems import refusal

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WINDOWS = [f"cp{page}" for page in (874, 932, 949, 950, 1250, 1251, *range(1253, 1259))]
_WESTERN_SIGNS = "–—‘’“”…°±×µ€«»ºª•·"


class TextFile:
    """A delimited text file. `assumed_western` says that nothing in it names its code page."""

    def __init__(self, name: str, content: bytes, options: ReadOptions) -> None:
        self.name = name
        self._content = content
        self._encoding = _marked_encoding(content) or options.encoding or _unicode(content)
        self.assumed_western = self._encoding is None
        text = self._decoded()
        if "\0" in text or text.startswith("%PDF"):
            raise refusal(name, "This is neither a text table nor an Excel workbook.")
        if re.match(r"\s*<(!doctype|html|\?xml|table)", text, re.IGNORECASE):
            raise refusal(name, "This is a web page or XML. Save it as CSV or as .xlsx.")
        check_size(name, max(text.count("\n"), text.count("\r")), 1)
        declared = re.match(r'"?sep=([\t;,|])"?\s', text, re.IGNORECASE)
        self.delimiters = (
            [DELIMITERS[options.delimiter]]
            if options.delimiter
            else [declared[1]]
            if declared
            else list("\t;,|")
        )
        self._declares_delimiter = bool(declared)
        self._has_quotes = '"' in text

    def _decoded(self) -> str:
        try:
            return self._content.decode(self._encoding or "cp1252", self._on_error)
        except LookupError:
            message = f"--encoding {self._encoding} is not a known encoding. Try utf-8 or cp1252."
            raise refusal(self.name, message) from None
        except UnicodeError as error:
            row = self._content.count(b"\n", 0, getattr(error, "start", 0)) + 1
            message = f"The text is not valid {self._encoding}: it is damaged, or needs --encoding."
            raise refusal(self.name, message, row) from None

    @property
    def _on_error(self) -> str:
        return "replace" if self.assumed_western else "strict"

    def _lines(self) -> Iterator[str]:
        self._stream = stream = io.BytesIO(self._content)
        lines = io.TextIOWrapper(stream, self._encoding or "cp1252", self._on_error, newline="")
        # Excel hides a `sep=` line, so it has no row number.
        return islice(lines, int(self._declares_delimiter), None)

    def rows(self, delimiter: str) -> Iterator[list[str]]:
        lines = self._lines()
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        number = line = 0
        try:
            if not self._has_quotes:  # Then each line is a row, and none needs a look.
                yield from reader
            for number, row in enumerate(reader, 1):
                if reader.line_num - line > 1 and _swallows_rows(row, delimiter):
                    message = 'A quotation mark (") opens here and takes in the rows below.'
                    raise refusal(self.name, message, number)
                line = reader.line_num
                yield row
        except csv.Error:
            message = 'A cell is too long, or a quotation mark (") is never closed.'
            failed = number + 1 if self._has_quotes else reader.line_num
            raise refusal(self.name, message, failed) from None

    def share_read(self) -> float:
        """How far the latest `rows` has come."""
        return 1 if self._stream.closed else self._stream.tell() / len(self._content)

    def likely_encodings(self) -> list[str]:
        from charset_normalizer import from_bytes

        sample = b"\n".join(islice(_lines_with_high_bytes(self._content), 200))[:50_000]
        return [match.encoding for match in from_bytes(sample, cp_isolation=[*_WINDOWS, "gbk"])][:3]


def looks_western(text: str) -> bool:
    """Whether text that was decoded as Windows-1252 reads like a language which uses it."""
    if text.isascii():
        return True
    if re.search(r"[^\W\x00-\x7f]{3}|[a-z][À-ÞŽŠŒŸ]|[ÃÂ][^\x00-\x7f]|[ðþýÐÞÝ]", text):
        return False
    if any(not re.search("[A-Za-z]", word) for word in re.findall(r"[^\W\d]{2,}", text)):
        return False
    return all(
        letter.isascii() or letter in _WESTERN_SIGNS or unicodedata.category(letter) in ("Ll", "Lu")
        for letter in text
    )


def _swallows_rows(row: list[str], delimiter: str) -> bool:
    """A cell may hold line breaks, but not lines that are themselves rows of the table."""
    for cell in row:
        for line in cell.splitlines()[1:]:
            separators = len(re.findall(re.escape(delimiter) + r"(?! [^\W\d])", line))
            if separators >= max(len(row) - 1, 1):
                return True
    return row[-1].endswith(("\n", "\r")) and len(row[-1].splitlines()) > 1


def _lines_with_high_bytes(content: bytes) -> Iterator[bytes]:
    return (line for line in io.BytesIO(content) if not line.isascii())


def _marked_encoding(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)


def _unicode(content: bytes) -> str | None:
    head = content[:2000]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > len(head) / 6 > head[1 - start :: 2].count(0):
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"
