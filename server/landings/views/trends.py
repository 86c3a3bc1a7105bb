"""Published totals and the survey's estimates, year by year."""

from django.http import Http404, HttpRequest, HttpResponseBase

from server.access.roles import Ability, zone_ids
from server.landings.present.charts import Point, line_chart
from server.landings.present.exports import csv_chunks, csv_download
from server.landings.present.measures import KG_A_TONNE
from server.landings.query.trends import BOTH, ESTIMATED, PUBLISHED, published_series, trends
from server.site.views import page, show

_LEGEND = {PUBLISHED: "Published, not estimated", BOTH: "Partly published", ESTIMATED: "Estimated"}


@page(Ability.SEE_FIGURES)
def long_trends(request: HttpRequest) -> HttpResponseBase:
    offered = {
        str(each): each for each in published_series(zone_ids(request.user, Ability.SEE_FIGURES))
    }
    name = request.GET.get("of") or next(iter(offered), "")
    if name and name not in offered:
        raise Http404
    table = trends([offered[name]] if name else [])
    if "csv" in request.GET:
        return csv_download("trend", csv_chunks(table))
    weights = ["landings_kg", "se_kg", "low_kg", "high_kg"]
    table[weights] = table[weights].astype(float) / KG_A_TONNE
    lines = {
        legend: [
            Point(str(row.year), row.landings_kg, row.low_kg, row.high_kg, caveats=row.notes)
            for row in table[table["source"] == source].itertuples()
        ]
        for source, legend in _LEGEND.items()
        if (table["source"] == source).any()
    }
    context = {
        "names": list(offered),
        "chosen": name,
        "rows": table[::-1].to_dict("records"),
        "chart": lines and line_chart(table["year"].astype(str).tolist(), lines, "tonnes"),
    }
    return show(request, "landings/trends.html", "Long trends", context)
