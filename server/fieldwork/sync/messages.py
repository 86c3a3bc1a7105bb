"""The requests and answers of the sync routes, for checking and for the OpenAPI schema."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.serializers import Serializer

from field_app.rules.protocol import FORMATS
from server.fieldwork.models import Document
from server.fieldwork.schema import BodySerializer

MOST_DOCUMENTS = 100
MOST_HELD = 5000


class Identity(Serializer[Any]):
    uuid = serializers.UUIDField()
    revision = serializers.IntegerField(min_value=1, max_value=10**9)
    hash = serializers.RegexField(r"^[0-9a-f]{64}$")


class Recorder(Serializer[Any]):
    name = serializers.CharField()
    id = serializers.IntegerField(allow_null=True)


class CentreDayDocument(Identity):
    recorded_by = Recorder(required=False)
    format = serializers.ChoiceField(FORMATS)
    body = BodySerializer()


@extend_schema_field(CentreDayDocument)
class _UncheckedDocument(serializers.Field[Any, Any, Any, Any]):
    """Checked later and one by one, so that a bad document holds up no other."""

    def to_internal_value(self, data: Any) -> Any:
        return data


class Enrolment(Serializer[Any]):
    code = serializers.CharField(max_length=40)
    device = serializers.CharField(max_length=200, allow_blank=True, default="")
    app_version = serializers.CharField(max_length=40, allow_blank=True, default="")


class Upload(Serializer[Any]):
    tablet_time = serializers.CharField(max_length=40, allow_blank=True, default="")
    documents = serializers.ListField(
        child=_UncheckedDocument(allow_null=True), max_length=MOST_DOCUMENTS
    )


class ExportFile(Upload):
    format = serializers.ChoiceField(FORMATS)
    tablet = serializers.UUIDField()
    documents = serializers.ListField(
        child=_UncheckedDocument(allow_null=True), max_length=MOST_HELD
    )


class Reconciliation(Serializer[Any]):
    held = serializers.ListField(child=Identity(), max_length=MOST_HELD)


class Download(Serializer[Any]):
    have = serializers.DictField(child=serializers.CharField(max_length=64), default=dict)
    format = serializers.IntegerField(default=1)


class Fetch(Serializer[Any]):
    uuids = serializers.ListField(child=serializers.UUIDField(), max_length=MOST_DOCUMENTS)


class _Answer(Serializer[Any]):
    server_time = serializers.DateTimeField()


class EnrolmentAnswer(_Answer):
    token = serializers.CharField()
    tablet = serializers.UUIDField()
    enumerator = serializers.CharField()
    enumerator_id = serializers.IntegerField()
    zones = serializers.ListField(child=serializers.CharField())


class DocumentResult(Serializer[Any]):
    uuid = serializers.UUIDField(allow_null=True)
    revision = serializers.IntegerField(allow_null=True)
    hash = serializers.CharField(allow_blank=True)
    outcome = serializers.ChoiceField(
        [name for name in Document.Outcome.values if name != "stored"]
    )
    message = serializers.CharField(allow_blank=True)


class UploadAnswer(_Answer):
    results = DocumentResult(many=True)


class ReconciliationAnswer(_Answer):
    missing = serializers.ListField(child=serializers.UUIDField())


class Part(Serializer[Any]):
    name = serializers.CharField()
    kind = serializers.CharField()
    digest = serializers.CharField()
    rows = serializers.ListField(child=serializers.DictField())


class DownloadAnswer(_Answer):
    parts = Part(many=True)
    dropped = serializers.ListField(child=serializers.CharField())


class FetchedDay(Serializer[Any]):
    uuid = serializers.UUIDField()
    revision = serializers.IntegerField()
    version = serializers.IntegerField()
    hash = serializers.CharField(allow_blank=True)
    is_withdrawn = serializers.BooleanField()
    body = BodySerializer()


class FetchAnswer(_Answer):
    days = FetchedDay(many=True)
