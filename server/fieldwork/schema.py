"""What a centre-day's body may hold. Tablets and supervisors' corrections pass the same rules."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from rest_framework import serializers
from rest_framework.fields import empty
from rest_framework.serializers import Serializer, ValidationError

from field_app.rules.checks import catch_kg
from field_app.rules.protocol import ALL_DAY, CLASS_WIDTHS_CM, EVERY_PERIOD, MEASURES, periods_of
from field_app.rules.quantities import LIMITS, WHOLE
from server.common.errors import Refused
from server.fieldwork.models import CentreDay

Body = dict[str, Any]

MOST_ITEMS = 5000
MOST_ERRORS_SHOWN = 10
FIRST_DATE = date(1900, 1, 1)
LAST_DATE = date(2099, 12, 31)


# A centre-day has some thousand values, nearly all plainly right. These fields pass those at once,
# and leave the rest to the framework, which takes ten times as long and words the errors.


class _Number(serializers.FloatField):
    def run_validation(self, data: Any = empty) -> Any:
        if isinstance(data, bool):
            self.fail("invalid")
        if type(data) in (int, float) and self.min_value <= data <= self.max_value:
            return float(data)
        return super().run_validation(data)


class _Whole(serializers.IntegerField):
    def run_validation(self, data: Any = empty) -> Any:
        if type(data) is int and self.min_value <= data <= self.max_value:  # type: ignore[operator]
            return data
        return super().run_validation(data)


class _Text(serializers.CharField):
    def run_validation(self, data: Any = empty) -> Any:
        if (data is empty or data == "") and self.default == "":
            return ""
        is_plain = type(data) is str and data.isprintable() and data == data.strip()
        if is_plain and 0 < len(data) <= (self.max_length or 0):
            return data
        return super().run_validation(data)


class _Part(Serializer[Any]):
    def run_validators(self, value: Any) -> None:
        """A part's own rules are all in its `validate`."""


def _quantity(name: str, *, required: bool = False) -> Any:
    low, high = LIMITS[name]
    field: Any = _Whole if name in WHOLE else _Number
    optional: dict[str, Any] = {} if required else {"allow_null": True, "default": None}
    return field(min_value=low, max_value=high, **optional)


def _text(longest: int) -> Any:
    return _Text(max_length=longest, allow_blank=True, default="")


def _many(serializer: type[Serializer[Any]]) -> Any:
    return serializers.ListField(child=serializer(), max_length=MOST_ITEMS, default=list)


def _refuse_repeats(names: Iterable[str], what: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValidationError(f"The {what} {name} appears {count} times.")


class CatchSerializer(_Part):
    species = _Text(max_length=60)
    typed_name = _text(100)
    baskets = _quantity("baskets")
    basket_kg = _quantity("basket_kg")
    weight_kg = _quantity("weight_kg")
    price_per_kg = _quantity("price_per_kg")
    presentation = _Text(max_length=40, allow_blank=True, required=False)
    processed_kg = _Number(
        min_value=0, max_value=LIMITS["weight_kg"][1], allow_null=True, required=False
    )

    def validate(self, attrs: Body) -> Body:
        if attrs["weight_kg"] is None and None in (attrs["baskets"], attrs["basket_kg"]):
            raise ValidationError("Give a weight, or the baskets and the weight of one.")
        presentation, processed_kg = attrs.pop("presentation", ""), attrs.pop("processed_kg", None)
        if presentation or processed_kg:
            if not 0 < (processed_kg or 0) < catch_kg(attrs):
                raise ValidationError("Give a weight as landed that is less than the live weight.")
            attrs |= {"presentation": presentation or "processed", "processed_kg": processed_kg}
        return attrs


class BoatSerializer(_Part):
    boat = _Text(max_length=60)
    name = _text(100)
    counted_at = _text(40)
    craft = _text(100)
    crew = _quantity("crew")
    departure = _text(40)
    arrival = _text(40)
    hours_fished = _quantity("hours_fished")
    depth_m = _quantity("depth_m")
    distance_km = _quantity("distance_km")
    catches = _many(CatchSerializer)


class TallySerializer(_Part):
    gear = _Text(max_length=60)
    boats_landed = _quantity("boats_landed", required=True)
    boats_expected = _quantity("boats_expected")
    as_total = serializers.BooleanField(default=False)
    boats = _many(BoatSerializer)

    def validate(self, attrs: Body) -> Body:
        if (sampled := len(attrs["boats"])) > attrs["boats_landed"]:
            raise ValidationError(f"{sampled} boats sampled, but {attrs['boats_landed']} landed.")
        if attrs["as_total"] and sampled > 1:
            raise ValidationError("A total by enquiry is one record, for all the boats.")
        _refuse_repeats((boat["boat"] for boat in attrs["boats"]), "boat")
        return attrs


class PositionSerializer(_Part):
    latitude = _Number(min_value=-90, max_value=90)
    longitude = _Number(min_value=-180, max_value=180)
    accuracy_m = _Number(min_value=0, max_value=10**7, allow_null=True, default=None)
    at = _text(40)

    def run_validation(self, data: Any = empty) -> Any:
        """An impossible position counts as no fix: it must never cost the day's record."""
        try:
            return super().run_validation(data)
        except ValidationError:
            return None


class PeriodSerializer(_Part):
    period = serializers.ChoiceField(EVERY_PERIOD)
    observed = serializers.BooleanField(default=True)
    position = PositionSerializer(required=False, allow_null=True)
    tallies = _many(TallySerializer)

    def validate(self, attrs: Body) -> Body:
        if attrs["tallies"] and not attrs["observed"]:
            raise ValidationError("A period that was not observed can't have boats.")
        _refuse_repeats((tally["gear"] for tally in attrs["tallies"]), "gear")
        return attrs


class LengthClassSerializer(_Part):
    lower_cm = _quantity("length_cm", required=True)
    count = _Whole(min_value=0, max_value=10**9)


class FishSerializer(_Part):
    length_cm = _quantity("length_cm", required=True)
    weight_g = _quantity("weight_g")
    sex = serializers.ChoiceField(("female", "male", "unknown"), allow_blank=True, default="")
    maturity_stage = _quantity("maturity_stage")


class LengthSampleSerializer(_Part):
    species = _Text(max_length=60)
    period = serializers.ChoiceField(EVERY_PERIOD, allow_blank=True, default="")
    gear = _text(60)
    boat = _text(60)
    measure = serializers.ChoiceField(MEASURES)
    class_width_cm = _Number(min_value=CLASS_WIDTHS_CM[0], max_value=CLASS_WIDTHS_CM[1])
    sample_kg = _quantity("sample_kg")
    classes = _many(LengthClassSerializer)
    fish = _many(FishSerializer)


class OverrideSerializer(_Part):
    check = _text(100)
    message = _text(2000)
    note = _text(10_000)


class BodySerializer(_Part):
    centre = _Text(max_length=200)
    date = serializers.DateField(input_formats=["%Y-%m-%d"])
    kind = serializers.ChoiceField(CentreDay.Kind.values, default="scheduled")
    visit = serializers.UUIDField(allow_null=True, default=None)
    outcome = serializers.ChoiceField(CentreDay.Outcome.values, default="observed")
    reason = _text(10_000)
    note = _text(10_000)
    started_at = _text(40)
    finished_at = _text(40)
    periods = _many(PeriodSerializer)
    length_samples = _many(LengthSampleSerializer)
    overrides = _many(OverrideSerializer)
    withdrawn = _Text(max_length=10_000, required=False)
    based_on = _Text(max_length=64, required=False)
    seen = serializers.ListField(child=_Text(max_length=64), max_length=MOST_ITEMS, required=False)

    def validate(self, attrs: Body) -> Body:
        if not FIRST_DATE <= attrs["date"] <= LAST_DATE:
            raise ValidationError(f"The date {attrs['date']} is not possible.")
        _refuse_repeats((period["period"] for period in attrs["periods"]), "period")
        if ALL_DAY in periods_of(attrs) and len(attrs["periods"]) > 1:
            raise ValidationError(f"A day counted as {ALL_DAY} can have no other period.")
        is_missed = attrs["outcome"] == "missed"
        if (is_missed or attrs["kind"] != "scheduled") and not attrs["reason"]:
            raise ValidationError("A missed, substitute or unscheduled visit needs a reason.")
        is_observed = any(period["observed"] for period in attrs["periods"])
        if attrs["outcome"] == "observed" and not is_observed and "withdrawn" not in attrs:
            raise ValidationError("No period was observed. Mark the visit as missed instead.")
        if attrs["outcome"] != "observed" and is_observed:
            raise ValidationError(f"A day marked {attrs['outcome']} can't have observed periods.")
        if is_missed and attrs["length_samples"]:
            raise ValidationError("A missed visit can't have length samples.")
        visit = attrs["visit"] and str(attrs["visit"])
        return attrs | {"date": attrs["date"].isoformat(), "visit": visit}


# Building a serializer's fields takes as long as using them, and checking keeps nothing in it.
_BODY = BodySerializer()


def clean_body(body: Any) -> Body:
    """`body` with every field present and possible, or a refusal that says where it is wrong."""
    try:
        return dict(_BODY.run_validation(body))
    except ValidationError as error:
        raise Refused(describe_errors(error.detail)) from None


def describe_errors(errors: Any) -> str:
    lines = list(_flatten(errors, ()))
    more = len(lines) - MOST_ERRORS_SHOWN
    return " ".join(lines[:MOST_ERRORS_SHOWN]) + (f" And {more} more." if more > 0 else "")


def _flatten(errors: Any, place: tuple[str, ...]) -> Iterator[str]:
    if isinstance(errors, dict):
        for key, inner in errors.items():
            if isinstance(key, int):
                yield from _flatten(inner, (*place[:-1], f"{place[-1]} {key + 1}"))
            else:
                yield from _flatten(inner, place if key == "non_field_errors" else (*place, key))
    elif isinstance(errors, list):
        for inner in errors:
            yield from _flatten(inner, place)
    else:
        # A message may quote the bad value, which can hold anything.
        text = "".join(letter if letter.isprintable() else "?" for letter in str(errors)[:300])
        yield f"{', '.join(place)}: {text}" if place else text
