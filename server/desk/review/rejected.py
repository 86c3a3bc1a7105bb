"""Documents that the server kept but could not apply."""

import json

from django.core.paginator import Paginator
from django.db.models import Exists, Min, OuterRef, QuerySet
from django.http import HttpRequest, HttpResponse

from server.access.roles import Ability
from server.fieldwork.models import Document
from server.fieldwork.sync.intake import NOT_APPLIED
from server.fieldwork.sync.visibility import documents_for
from server.site.views import page, show

PAGE_SIZE = 25


def unresolved_documents(request: HttpRequest) -> QuerySet[Document]:
    """The rejected documents of which no good version has arrived since."""
    later = Document.objects.filter(uuid=OuterRef("uuid"), revision__gte=OuterRef("revision"))
    mended = later.exclude(outcome__in=NOT_APPLIED)
    return documents_for(request.user).filter(~Exists(mended), outcome=Document.Outcome.REJECTED)


@page(Ability.SEE_RECORDS)
def rejected(request: HttpRequest) -> HttpResponse:
    documents = unresolved_documents(request).select_related("tablet__enumerator").order_by("-pk")
    documents = documents.annotate(submission=Min("submissions"))
    shown = Paginator(documents, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"page": shown, "rows": [(each, *_claims(each)) for each in shown]}
    return show(request, "review/rejected.html", "Rejected records", context)


def _claims(document: Document) -> list[str]:
    """The centre and date that a document names. It may hold anything at all."""
    content = json.loads(document.raw)
    body = content.get("body") if isinstance(content, dict) else None
    claims = [body.get(name) if isinstance(body, dict) else None for name in ("centre", "date")]
    return ["".join(filter(str.isprintable, c[:200])) if isinstance(c, str) else "" for c in claims]
