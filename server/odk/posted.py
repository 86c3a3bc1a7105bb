"""Getting a submission's XML out of its request, whole or not at all."""

import io
from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime

from django.core.exceptions import SuspiciousOperation
from django.http import HttpRequest
from django.http.multipartparser import MultiPartParser, MultiPartParserError
from django.utils import timezone

from server.common.errors import Refused
from server.fieldwork.sync.parsing import MOST_BYTES, TooLarge

PART = "xml_submission_file"
_CUT_OFF = "The upload was cut off, so nothing was saved. Send the form again."
_HALF_A_DAY = timedelta(hours=12)


def xml_in(request: HttpRequest) -> bytes:
    """The form has no attachments, so any other part is passed over.

    Raises:
        TooLarge: The body is over the limit.
        Refused: The body is cut off, or has no such part.
    """
    body = _body(request)
    boundary = (request.content_params or {}).get("boundary")
    if request.content_type != "multipart/form-data" or not boundary:
        raise Refused(f"Send multipart/form-data, with the form in the part {PART}.")
    # Django's parser takes a last part that just stops.
    if f"--{boundary}--".encode() not in body:
        raise Refused(_CUT_OFF)
    headers = {"CONTENT_TYPE": request.META["CONTENT_TYPE"], "CONTENT_LENGTH": len(body)}
    try:
        fields, files = MultiPartParser(headers, io.BytesIO(body), request.upload_handlers).parse()
    except (MultiPartParserError, SuspiciousOperation):
        raise Refused("The parts of the upload can't be read.") from None
    found = [file.read() for file in files.getlist(PART)]
    found += [text.encode() for text in fields.getlist(PART)]
    if len(found) != 1:
        raise Refused(f"The upload must have one part named {PART}.")
    return found[0]


def _body(request: HttpRequest) -> bytes:
    stream = request
    if not request.META.get("CONTENT_LENGTH") and request.META.get("wsgi.input_terminated"):
        # A chunked body has no length, and Django would read none of it.
        stream = request.META["wsgi.input"]
    try:
        body = stream.read(MOST_BYTES + 1)
    except OSError:
        raise Refused(_CUT_OFF) from None
    if len(body) > MOST_BYTES:
        raise TooLarge
    return body


def phone_time(request: HttpRequest) -> datetime | None:
    """The phone's clock. Collect writes its hours from 1 to 12, so the nearer reading is taken."""
    try:
        shown = parsedate_to_datetime(request.headers.get("Date", ""))
        shown = shown.replace(tzinfo=shown.tzinfo or UTC)
        readings = [shown]
        if 1 <= shown.hour <= 12:
            readings.append(shown + (_HALF_A_DAY if shown.hour < 12 else -_HALF_A_DAY))
    except (ValueError, OverflowError):
        return None
    return min(readings, key=lambda reading: abs(reading - timezone.now()))
