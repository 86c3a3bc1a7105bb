"""Downloads of the records, the frame and the code lists."""

from tempfile import SpooledTemporaryFile

from django.http import FileResponse, HttpRequest, HttpResponseBase

from server.access.roles import Ability, zone_ids
from server.common.errors import Refused
from server.common.near_matches import refuse_unknown
from server.frame.models import Gear
from server.landings.compute.survey_from_records import latest_month, zone_names
from server.landings.present.workbooks import EXCEL
from server.landings.query.caveats import PLACES
from server.publishing.record_files import EVERYTHING, TITLES, write_everything, write_table
from server.publishing.records import FILTERS, REVIEWS, Selection
from server.site.views import page, show

_TYPES = {"csv": "text/csv; charset=utf-8", "xlsx": EXCEL, "zip": "application/zip"}
_BYTES_IN_MEMORY = 2**22


@page(Ability.SEE_RECORDS)
def records(request: HttpRequest) -> HttpResponseBase:
    zones = zone_ids(request.user, Ability.SEE_RECORDS)
    name = request.GET.get("table")
    if not name:
        places = zone_names(zones)
        context = {
            "tables": TITLES,
            "places": {place: sorted(set(places[place])) for place in PLACES},
            "gears": Gear.objects.all(),
            "reviews": REVIEWS,
            "month": latest_month(),
        }
        return show(request, "publishing/records.html", "Download records", context)
    refuse_unknown(request.GET, [*FILTERS, "table", "format"], "parameter")
    refuse_unknown([name], TITLES, "table")
    selection = Selection.of(request.GET, zones)
    form = "xlsx" if request.GET.get("format") == "xlsx" else "csv"
    is_sample_whole = not request.GET.get("centre") and selection.review == REVIEWS[0]
    if name == EVERYTHING and not is_sample_whole:
        raise Refused("The estimates rest on the approved days of every centre. Choose those.")

    # The file is whole before it is sent, so a slow reader holds nothing open in the database.
    file = SpooledTemporaryFile(_BYTES_IN_MEMORY)  # noqa: SIM115 - the response closes it
    try:
        if name == EVERYTHING:
            write_everything(file, form, selection)
            form = "zip"
        else:
            write_table(file, name, form, selection)
    except BaseException:
        file.close()
        raise
    file.seek(0)
    return FileResponse(
        file, as_attachment=True, filename=f"{name}.{form}", content_type=_TYPES[form]
    )
