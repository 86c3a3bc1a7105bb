"""What the form asks, in order. Its repeats nest as a sync document does.

Phones keep earlier versions for months, and exports are read by these names and labels. So a name
never changes its meaning. Raise `LAYOUT` for a change that an older server would read wrongly.

Collect shows one screen after another, and boats of several gears land mixed. So the enumerator
counts boats on paper, and the form holds only the sampled ones and the total. Add no group that
can be spared: the time that ODK Web Forms takes doubles with each level.
"""

from datetime import datetime, timedelta

from field_app.language import N_, PERIOD_NAMES
from field_app.rules.checks import BASKET_RANGE_KG
from field_app.rules.clock import EARLIEST
from field_app.rules.protocol import ALL_DAY, EVERY_PERIOD, PERIODS, UNASSIGNED
from field_app.rules.quantities import LIMITS, MAX_NOTE
from field_app.rules.selection import DEFAULT_BANDS
from field_app.rules.unfinished import known_from
from server.odk.form.rows import (
    Row,
    Words,
    calculate,
    choice,
    from_list,
    group,
    note,
    number,
    row,
    screen,
    stop,
    text,
)

FORM_ID = "catchbook"
LAYOUT = 1
LONGEST_NAME = 100
# What Collect calls a filled form in its lists.
INSTANCE_NAME = (
    "concat(${day}, ' ', "
    "instance('centres')/root/item[name = coalesce(${centre}, ${visit_centre})]/label)"
)
_MOST_FISH_OF_A_LENGTH = 10_000
# The random start is a whole number below this. Collect can't read back a decimal such as 1.0E-4.
STARTS = 1_000_000

CHOICES = {
    "kind": {
        "scheduled": N_("Start counting"),
        "missed": N_("I could not make this visit"),
        "substitute": N_("Substitute visit"),
        "unscheduled": N_("Unscheduled visit"),
    },
    "watched": {
        "boats": N_("Boats landed, or I am waiting for them"),
        "nothing": N_("I watched or asked, and no boat landed"),
        "unobserved": N_("I did not observe it, and I do not know"),
    },
    "enquiry": {"boats": N_("Boat by boat"), "total": N_("One total")},
    "landing": {
        "catch": N_("It has a catch"),
        "empty": N_("Empty boat"),
        "unrecorded": N_("Not recorded: it left, declined or never came"),
    },
    "measured": {
        "no": N_("No fish are measured"),
        "lengths": N_("Lengths only"),
        "biology": N_("Lengths, weights, sex and stage"),
    },
    "sex": {"female": N_("Female"), "male": N_("Male"), "unknown": N_("Unknown")},
}
_MEASURES = {
    "total": N_("Total length"),
    "fork": N_("Fork length"),
    "standard": N_("Standard length"),
    "carapace": N_("Carapace"),
    "mantle": N_("Mantle length"),
    "disc": N_("Disc width"),
}
_HAS_BOATS = "${watched} = 'boats'"
_HAS_CATCH = "${landing} = 'catch'"
_IS_MEASURED = "(${measured} = 'lengths' or ${measured} = 'biology')"


def centre_day(*, with_position: bool) -> Row:
    """The whole form, as one group."""
    has_visit = "${visit} != ''"
    is_elsewhere = "${visit} = '' or ${kind} = 'substitute'"
    returned = "instance('visits')/root/item[returned = 'yes']"
    future = N_("This day is dated {date}, which has not come yet. Is it the wrong visit?")
    return group(
        "data",
        calculate("catchbook_form", str(LAYOUT)),
        # An edit gets a new instanceID. By this it finds its day, even if it arrives first.
        calculate("first_instance", "once(${instanceID})"),
        calculate("started_at", "once(now())"),
        row("end", "finished_at"),
        calculate("returned_days", f"join(' • ', {returned}/label)"),
        note(
            "returned",
            Words(N_("Returned to you. Edit the sent form: {days}"), {"days": "${returned_days}"}),
            "${returned_days} != ''",
        ),
        choice("kind", N_("What do you want to record?")),
        from_list(
            "visit",
            "visits.csv",
            N_("My programme"),
            hint=N_("If the visit is not in this list, go on without choosing."),
            choice_filter="returned = 'no'",
            relevant="${kind} != 'unscheduled'",
        ),
        calculate("visit_centre", _listed("visits", "visit", "centre")),
        calculate("visit_date", _listed("visits", "visit", "date")),
        from_list(
            "centre", "centres.csv", N_("Landing centre"), required="yes", relevant=is_elsewhere
        ),
        row(
            "date",
            "date",
            label=N_("Date on which the visit starts"),
            required="yes",
            relevant=is_elsewhere,
        ),
        calculate("day", "if(${date} != '', format-date(${date}, '%Y-%m-%d'), ${visit_date})"),
        stop(
            "future_date",
            Words(future, {"date": "${day}"}),
            f"${{kind}} != 'missed' and {_has_not_come('0')}",
        ),
        text(
            "reason",
            N_("Reason"),
            MAX_NOTE,
            required="yes",
            relevant="${kind} != '' and ${kind} != 'scheduled'",
        ),
        calculate(
            "whole_day",
            f"if({has_visit} and ${{centre}} = '', {_listed('visits', 'visit', 'whole_day')}, "
            f"{_listed('centres', 'centre', 'whole_day')})",
        ),
        calculate(
            "period_count",
            "if(${kind} = '' or ${kind} = 'missed', 0, "
            f"if(${{whole_day}} = 'yes', 1, {len(PERIODS)}))",
        ),
        _periods(with_position),
        stop(
            "nothing_observed",
            N_("No period was observed. Go back to the start, and say that it was missed."),
            "${period_count} > 0 and "
            "count(${periods}/in_period/opening/watched[. = 'unobserved']) = ${period_count}",
        ),
        text("note", N_("Note for the supervisor"), MAX_NOTE),
    )


def _listed(list_name: str, question: str, column: str) -> str:
    return f"instance('{list_name}')/root/item[name = ${{{question}}}]/{column}"


def _has_not_come(hours: str) -> str:
    """Whether the phone's local time is less than `hours` after the start of the day's date."""
    today = "number(date(format-date(today(), '%Y-%m-%d')))"
    days = f"round({today} - number(date(${{day}})), 0)"
    elapsed = f"24 * {days} + number(format-date-time(now(), '%H'))"
    # As on a tablet, a clock that is plainly wrong holds nothing back.
    cannot_tell = f"${{day}} = '' or number(format-date(today(), '%Y')) < {EARLIEST.year}"
    return f"if({cannot_tell}, false(), {elapsed} < {hours})"


def _hours_until_known() -> str:
    start = datetime.min
    expression = "0"
    for period in EVERY_PERIOD:
        hours = (known_from(start.isoformat(), period) - start) // timedelta(hours=1)
        expression = f"if(${{period}} = '{period}', {hours}, {expression})"
    return expression


def _periods(with_position: bool) -> Row:
    names = "''"
    for place, name in reversed(list(enumerate(PERIODS, start=1))):
        names = f"if(${{period_number}} = {place}, '{name}', {names})"
    titles = [
        note(f"title_{name.replace(' ', '_')}", title, f"${{period}} = '{name}'")
        for name, title in PERIOD_NAMES.items()
    ]
    position = [
        row(
            "geopoint",
            "position",
            label=N_("Your position"),
            hint=N_("Your supervisor sees how far you are from the centre. You can leave it out."),
            relevant="${period} != 'night' and (${watched} = 'boats' or ${watched} = 'nothing')",
        ),
        calculate("position_at", "once(if(${position} = '', '', now()))"),
    ]
    inside = group(
        "in_period",
        calculate("period", f"if(${{whole_day}} = 'yes', '{ALL_DAY}', {names})"),
        screen(
            "opening",
            *titles,
            note(
                "by_enquiry",
                N_("Ask in the morning how many boats landed at night."),
                "${period} = 'night'",
            ),
            choice(
                "watched",
                N_("What happened in this period?"),
                constraint=f". = 'boats' or not({_has_not_come(_hours_until_known())})",
                constraint_message=N_("This period is not over yet. More boats may still land."),
            ),
        ),
        *(position if with_position else []),
        _tallies(),
        stop(
            "no_boats",
            N_("No boat is counted. Enter the count, or change your answer for this period."),
            f"{_HAS_BOATS} and sum(${{tallies}}/of_gear/landed) = 0",
        ),
        # Collect keeps a repeat that is no longer needed, as after a change of centre.
        relevant="${period_number} <= ${period_count}",
    )
    return row(
        "repeat",
        "periods",
        calculate("period_number", "position(..)"),
        inside,
        label=N_("Period"),
        repeat_count="${period_count}",
    )


def _rule(part: str) -> str:
    """The `part` of CMFRI's rule that holds for the number of boats expected."""
    *bands, last = DEFAULT_BANDS
    expression = str(last[part])
    for band in reversed(bands):
        if str(band[part]) != expression:
            expression = f"if(${{expected}} <= {band['up_to']}, {band[part]}, {expression})"
    return expression


def _arrival_of(sampled: str) -> str:
    """Which boat, in the order of landing, is the sample's boat number `sampled`."""
    later = f"${{first_drawn}} + ({sampled} - ${{take_first}} - 1) * ${{one_in}}"
    return f"if({sampled} <= ${{take_first}}, {sampled}, {later})"


def _tallies() -> Row:
    at_night = "${period} = 'night'"
    by_day = "${period} != 'night'"
    other_gears = "../../../tallies[position() != current()/../../tally_number]/of_gear/gear"
    plan = N_("Count every boat of this gear on paper. Sample boats {boats}, and so on.")
    drawn = "${first_drawn}, ', ', ${first_drawn} + ${one_in}, ', ', ${first_drawn} + 2 * ${one_in}"
    taken = "if(${take_first} > 0, concat('1–', ${take_first}, ', '), '')"
    skipped = f"int(${{random_start}} * ${{one_in}} div {STARTS})"
    after_first = "int((${landed} - ${first_drawn}) div ${one_in}) + 1 + ${take_first}"
    inside = group(
        "of_gear",
        from_list(
            "gear",
            "gears.csv",
            N_("Gear"),
            required="yes",
            constraint="not(selected(${other_gears}, .))",
            constraint_message=N_("This gear is already in this period."),
        ),
        calculate("other_gears", f"join(' ', {other_gears})"),
        calculate("gear_name", _listed("gears", "gear", "label")),
        number(
            "boats_expected",
            N_("Boats expected in this period"),
            # A change numbers the sampled boats anew, and may leave no later boat to sample.
            hint=N_(
                "Your best guess sets which boats to sample. Do not change it after you begin."
            ),
            required="yes",
            relevant=by_day,
        ),
        number(
            "boats_at_night",
            N_("Boats that landed at night"),
            LIMITS["boats_expected"],
            required="yes",
            relevant=at_night,
        ),
        choice("enquiry", N_("How is the catch recorded?"), relevant=at_night),
        calculate("expected", "coalesce(coalesce(${boats_expected}, ${boats_at_night}), 1)"),
        calculate("random_start", f"once(int(random() * {STARTS}))"),
        calculate("take_first", _rule("take_first")),
        calculate("one_in", _rule("one_in")),
        calculate("first_drawn", f"${{take_first}} + 1 + {skipped}"),
        calculate("to_sample", f"concat({taken}, {drawn})"),
        note("plan", Words(plan, {"boats": "${to_sample}"}), by_day),
        _boats(),
        number(
            "boats_landed",
            N_("All boats of this gear that landed in this period"),
            required="yes",
            relevant=by_day,
        ),
        calculate("landed", "coalesce(coalesce(${boats_landed}, ${boats_at_night}), 0)"),
        calculate("recorded", "sum(${boats}/of_boat/is_recorded)"),
        calculate(
            "picked",
            f"if(${{landed}} < ${{first_drawn}}, min(${{landed}}, ${{take_first}}), {after_first})",
        ),
        stop(
            "too_many_boats",
            N_("More boats are recorded than landed."),
            "number(${recorded}) > number(${landed})",
        ),
        note(
            "too_few_boats",
            Words(N_("Please check. Boats that the rule picked: {count}."), {"count": "${picked}"}),
            "${enquiry} != 'total' and number(${recorded}) < number(${picked})",
        ),
        label=Words("{gear}", {"gear": "${gear_name}"}),
    )
    place = calculate("tally_number", "position(..)")
    return row("repeat", "tallies", place, inside, label=N_("Gear"), relevant=_HAS_BOATS)


def _boats() -> Row:
    is_total = "${enquiry} = 'total'"
    is_recorded = "${landing} = 'catch' or ${landing} = 'empty'"
    which = N_("Sample boat number {boat}. If it has left, take the next one.")
    together = N_("Enter the catch of all {count} boats together, and the crew and hours of one.")
    inside = group(
        "of_boat",
        calculate("boat", _arrival_of("${sample_number}")),
        screen(
            "meeting",
            note("which_boat", Words(which, {"boat": "${boat}"}), f"not({is_total})"),
            note("all_boats", Words(together, {"count": "${boats_at_night}"}), is_total),
            choice(
                "landing",
                N_("What did it land?"),
                constraint=f"not({is_total}) or ${{sample_number}} = 1 or . = 'unrecorded'",
                constraint_message=N_(
                    "A total and single boats can't be mixed in one gear and period."
                ),
            ),
        ),
        calculate("is_recorded", f"if({is_recorded}, 1, 0)"),
        # When the enumerator met the boat. Nobody saw those of the night land.
        calculate("counted_at", f"once(if(({is_recorded}) and ${{period}} != 'night', now(), ''))"),
        screen(
            "trip",
            text("boat_name", N_("Name or number"), LONGEST_NAME),
            text("craft", N_("Craft"), LONGEST_NAME),
            number("crew", N_("Crew")),
            number("hours_fished", N_("Hours fished")),
            number("depth_m", N_("Depth, m")),
            number("distance_km", N_("Distance, km")),
            relevant=is_recorded,
        ),
        _catches(),
        stop(
            "no_catch",
            N_("Tap a species that it caught."),
            f"{_HAS_CATCH} and count(${{catches}}) = 0",
        ),
        label=Words(N_("Boat {boat}"), {"boat": "${boat}"}),
    )
    sample_number = calculate("sample_number", "position(..)")
    return row("repeat", "boats", sample_number, inside, label=N_("Sampled boat"))


def _catches() -> Row:
    low, high = BASKET_RANGE_KG
    odd_basket = Words(N_("Please check. {kg} kg is odd for a basket."), {"kg": "${basket_kg}"})
    either = N_("Enter the baskets and the weight of one, or the total weight.")
    weighed = N_("Weigh all the measured fish together.")
    inside = group(
        "of_species",
        from_list(
            "species",
            "species.csv",
            N_("Species"),
            hint=N_("Type a part of its name. If it is not in the list, choose “?”."),
            required="yes",
        ),
        calculate("species_name", _listed("species", "species", "label")),
        text(
            "typed_name",
            N_("What is it called here?"),
            LONGEST_NAME,
            hint=N_("Give it a name. Your supervisor will find the species."),
            required="yes",
            relevant=f"${{species}} = '{UNASSIGNED}'",
        ),
        screen(
            "amounts",
            number("baskets", N_("Baskets landed")),
            number("basket_kg", N_("Weight of one basket, kg")),
            number(
                "weight_kg",
                N_("Or total weight, kg"),
                required="${baskets} = '' or ${basket_kg} = ''",
                required_message=either,
            ),
            number("price_per_kg", N_("Price a kg (optional)")),
        ),
        # The total would win unseen, even if it is one basket's weight in the wrong box.
        stop(
            "two_weights", either, "${weight_kg} != '' and concat(${baskets}, ${basket_kg}) != ''"
        ),
        note("odd_basket", odd_basket, f"${{basket_kg}} < {low} or ${{basket_kg}} > {high}"),
        choice("measured", N_("Measure"), relevant=f"${{species}} != '{UNASSIGNED}'"),
        # Sent with the fish, since the office may change them in its list meanwhile.
        calculate("measure", _listed("species", "species", "measure")),
        calculate("class_width_cm", _listed("species", "species", "class_width_cm")),
        calculate("max_length_cm", _listed("species", "species", "max_length_cm")),
        _fish(),
        stop(
            "no_fish",
            N_("Enter the fish's exact length."),
            f"{_IS_MEASURED} and count(${{fish}}) = 0",
        ),
        number("sample_kg", N_("Sample weight, kg"), hint=weighed, relevant=_IS_MEASURED),
        stop(
            "heavy_sample",
            N_("The sample can't be heavier than the catch."),
            # The margin allows for rounding in the product.
            "${sample_kg} > 1.000000001 * coalesce(${weight_kg}, ${baskets} * ${basket_kg})",
        ),
        label=Words("{species}", {"species": "${species_name}"}),
    )
    return row("repeat", "catches", inside, label=N_("Species"), relevant=_HAS_CATCH)


def _fish() -> Row:
    opened = "${measured} = 'biology'"
    too_long = Words(N_("Please check. This species grows to {cm} cm."), {"cm": "${max_length_cm}"})
    return row(
        "repeat",
        "fish",
        *(note(f"by_{name}", how, f"${{measure}} = '{name}'") for name, how in _MEASURES.items()),
        number("length_cm", N_("Length, cm"), required="yes"),
        note("too_long", too_long, "${length_cm} > number(${max_length_cm})"),
        number(
            "fish_count",
            N_("Fish of this length"),
            (1, _MOST_FISH_OF_A_LENGTH),
            default="1",
            required="yes",
            relevant=f"not({opened})",
        ),
        number("weight_g", N_("Weight, g"), relevant=opened),
        choice("sex", N_("Sex"), required="no", relevant=opened),
        number("maturity_stage", N_("Stage"), relevant=opened),
        label=N_("Each fish"),
        appearance="field-list",
        relevant=_IS_MEASURED,
    )
