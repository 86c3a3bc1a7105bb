"""What an office does, through the real services, with choices made at random.

Anyone may try anything on any record, so many steps are refused. Every weight is used once, so a
weight in the database tells which file, sheet, tablet or correction it came from.
"""

from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import count

from server.access.roles import Role
from server.common.errors import Refused, Unconfirmed
from server.desk.names import centres, gears, species, zones
from server.desk.names.former import Author
from server.fieldwork import services
from server.fieldwork.bodies import body_of
from server.fieldwork.models import CentreDay, Document
from server.fieldwork.schema import clean_body
from server.fieldwork.sync.intake import receive
from server.fieldwork.sync.revisions import settle_conflict
from server.frame import services as frame
from server.frame.lookup import former_names
from server.frame.models import Centre, Closure, Gear, Species, Zone
from server.jobs.models import Job
from server.jobs.running import run_waiting_jobs
from server.landings.models import Release
from server.landings.releases import release_month, withdraw_release
from server.loading.models import Upload
from server.loading.uploads import undo
from server.stocks.models import Run, Stock
from server.stocks.services import save_stock, sign_off
from tests.server import builders
from tests.server.landings.steps import tally_of
from tests.server.loading.files import LANDINGS, load_text

MONTHS = date(2024, 1, 1), date(2024, 2, 1)
# Few, so that records often meet.
DATES = [date(2024, 1, 4), date(2024, 1, 26), date(2024, 2, 10)]
LENGTHS = "date,centre,species,length_cm,count\n"
WHY = "Office work"
NAMES = {Zone: zones, Centre: centres, Gear: gears, Species: species}


@dataclass
class Correction:
    """A hand correction that nobody has agreed to lose, and the weights that it put right."""

    kg: float
    date: date
    wrong: set = field(default_factory=set)


def name_of(row):
    return row.name if isinstance(row, Zone) else row.code


class Office:
    """Each action takes a `random.Random`. It raises `Refused` or `FileError` if it fails."""

    def __init__(self):
        builders.make_codes()
        Species.objects.create(code="PRA", name="Prawn")
        coast = [builders.make_zone(name, 2, 1) for name in ("North", "Middle", "South")]
        self.administrator = builders.make_user(Role.ADMINISTRATOR)
        self.supervisors = [builders.make_user(Role.SUPERVISOR, z, name=z.name) for z in coast[:2]]
        self.tablets = [builders.make_tablet(*coast[:2]), builders.make_tablet(coast[0])]
        self.stock = Stock(name="Sardine", species=Species.objects.get(code="SAR"))
        save_stock(self.stock, coast[:2], None, WHY)
        self.numbers = count(10)
        self.files = []
        self.sent = []
        self.corrections = {}
        # By model, what each name that was ever used now stands for.
        self.now_called = {m: {name_of(r): name_of(r) for r in m.objects.all()} for m in NAMES}
        # The zones of whoever took the last step. None is all of them.
        self.reach = None

    def someone(self, rng):
        user = rng.choice([self.administrator, self.administrator, *self.supervisors])
        if user in self.supervisors:
            self.reach = set(user.supervised_zones.values_list("pk", flat=True))
        return user

    def any_name(self, rng, model):
        """Files and tablets go on using former names."""
        names = list(self.now_called[model])
        return rng.choice(names[:4] if rng.random() < 0.5 else names)

    def one_of(self, rng, rows):
        found = list(rows.order_by("pk"))
        if not found:
            raise Refused("There is none.")
        return rng.choice(found)

    def in_use(self, model):
        if model in (Gear, Species):
            return model.objects.exclude(code__in=former_names(model))
        return model.objects.all()

    def new_body(self, rng):
        place = self.any_name(rng, Centre), str(rng.choice(DATES))
        body = builders.make_body(*place, kg=next(self.numbers))
        tally_of(body)["gear"] = self.any_name(rng, Gear)
        _line_of(body)["species"] = self.any_name(rng, Species)
        return body

    # Files

    def load(self, rng):
        rows = {}
        for body in (self.new_body(rng) for _ in range(rng.randint(1, 3))):
            gear, line = tally_of(body)["gear"], _line_of(body)
            boat = f"{gear},4,1,5,8,{line['species']},{line['weight_kg']}"
            rows[f"{body['date']},{body['centre']}"] = boat
        text = "".join(f"{day},all day,{boat}\n" for day, boat in rows.items())
        self._load(rng, "landings", LANDINGS + text)

    def load_lengths(self, rng):
        day = f"{rng.choice(DATES)},{self.any_name(rng, Centre)},{self.any_name(rng, Species)}"
        self._load(rng, "lengths", f"{LENGTHS}{day},12.5,{next(self.numbers)}\n{day},13.5,2\n")

    def load_again(self, rng):
        if not self.files:
            raise Refused("No file was loaded yet.")
        self._load(rng, *rng.choice(self.files))

    def _load(self, rng, kind, text):
        self.files.append((kind, text))
        flags = {"approve": rng.random() < 0.7, "replace": rng.random() < 0.7}
        confirms = flags["replace_corrections"] = flags["replace"] and rng.random() < 0.5
        outcome = load_text(kind, text, user=self.someone(rng), **flags)
        if confirms:
            self._agree_to_lose(" ".join(each for each in outcome.notes if "by hand" in each))

    def load_centres(self, rng):
        number = next(self.numbers)
        zone = rng.choice([self.any_name(rng, Zone), f"Zone {number}"])
        centre = rng.choice([self.any_name(rng, Centre), f"Centre {number}"])
        text = f"state,district,zone,centre,stratum\nState 1,District 1,{zone},{centre},minor\n"
        load_text("centres", text, from_month=rng.choice(MONTHS))
        self.now_called[Zone].setdefault(zone, zone)
        self.now_called[Centre].setdefault(centre, centre)

    def undo(self, rng):
        upload, user = self.one_of(rng, Upload.objects.filter(undone_at=None)), self.someone(rng)
        try:
            undo(upload, user, WHY)
        except Unconfirmed as question:
            if rng.random() < 0.3:
                raise
            named = self._named_in(str(question))
            undo(upload, user, WHY, question.token)
            for pk in named:
                del self.corrections[pk]
        for model in (Zone, Centre):
            left = {name_of(row) for row in model.objects.all()}
            self.now_called[model] = {a: b for a, b in self.now_called[model].items() if b in left}

    def _named_in(self, warning):
        corrected = CentreDay.objects.filter(pk__in=self.corrections).select_related("centre")
        return [day.pk for day in corrected if str(day) in warning] if warning else []

    def _agree_to_lose(self, warning):
        for pk in self._named_in(warning):
            del self.corrections[pk]

    # Paper and review

    def type_in(self, rng):
        body = clean_body(self.new_body(rng))
        services.type_in(body, self.tablets[0].enumerator, self.someone(rng))

    def correct(self, rng):
        day = self.one_of(rng, CentreDay.objects.filter(outcome="observed", exclusion=""))
        body = body_of(day)
        line = _line_of(body)
        wrong, line["weight_kg"] = line["weight_kg"], next(self.numbers)
        if rng.random() < 0.3:
            body |= {"centre": self.any_name(rng, Centre), "date": str(rng.choice(DATES))}
        services.correct(day, body, self.someone(rng), rng.choice([WHY, "Loaded from memory"]))
        earlier = self.corrections[day.pk].wrong if day.pk in self.corrections else set()
        on = date.fromisoformat(body["date"])
        self.corrections[day.pk] = Correction(line["weight_kg"], on, earlier | {wrong})

    def approve(self, rng):
        day = self.one_of(
            rng, CentreDay.objects.exclude(state="approved").exclude(exclusion="undone")
        )
        services.approve([day], self.someone(rng))

    def exclude(self, rng):
        day = self.one_of(rng, CentreDay.objects.exclude(state="excluded"))
        rng.choice([services.exclude, services.exclude, services.send_back])(
            day, self.someone(rng), WHY
        )

    def settle(self, rng):
        document = self.one_of(rng, Document.objects.filter(awaits_choice=True))
        day, take_tablet = document.centre_day, rng.random() < 0.5
        settle_conflict(day, document, self.someone(rng), WHY, take_tablet=take_tablet)
        if take_tablet:
            self.corrections.pop(day.pk, None)

    # Tablets

    def sync(self, rng):
        if self.sent and rng.random() < 0.5:
            return self._send_again(rng, {})
        uuid = f"{next(self.numbers):08}-0000-4000-8000-000000000000"
        self.sent.append((rng.choice(self.tablets), uuid))
        return self._send(*self.sent[-1], self.new_body(rng))

    def withdraw(self, rng):
        if not self.sent:
            raise Refused("No day was sent yet.")
        self._send_again(rng, {"withdrawn": WHY})

    def _send_again(self, rng, changes):
        tablet, uuid = rng.choice(self.sent)
        excluded = CentreDay.objects.filter(uuid=uuid, state="excluded", exclusion="")
        was_excluded = excluded.exists()
        self._send(tablet, uuid, self.new_body(rng) | changes)
        assert excluded.exists() == was_excluded, "A tablet overruled a supervisor."

    def _send(self, tablet, uuid, body):
        self.reach = set(tablet.enumerator.zones.values_list("pk", flat=True))
        result = receive(tablet, builders.make_document(body, uuid, next(self.numbers)))
        assert "could not apply" not in result["message"]
        if result["outcome"] == "rejected":
            raise Refused(result["message"])

    # Names and the frame

    def rename(self, rng):
        model = rng.choice(list(NAMES))
        row = self.one_of(rng, self.in_use(model))
        old, new = (
            name_of(row),
            rng.choice([self.any_name(rng, model), *[f"N{next(self.numbers)}"] * 2]),
        )
        NAMES[model].rename(row, new, Author(self.administrator, WHY))
        self._call(model, old, new)

    def merge(self, rng):
        model = rng.choice(list(NAMES))
        gone, kept = (self.one_of(rng, self.in_use(model)) for _ in range(2))
        names = name_of(gone), name_of(kept)
        NAMES[model].merge(gone, kept, Author(self.administrator, WHY))
        self._call(model, *names)

    def _call(self, model, old, new):
        known = self.now_called[model] | {new: new}
        self.now_called[model] = {name: new if now == old else now for name, now in known.items()}

    def retire(self, rng):
        centre = self.one_of(rng, Centre.objects.all())
        last_day = rng.choice([*DATES, date(2024, 1, 25), date(2024, 1, 31)])
        frame.retire_centre(centre, last_day, self.administrator, WHY)

    def move(self, rng):
        centre, zone = (self.one_of(rng, model.objects.all()) for model in (Centre, Zone))
        move = frame.Move(centre, zone, rng.choice(["major", "minor"]))
        frame.place_centres([move], rng.choice(MONTHS), self.administrator, WHY)

    def close(self, rng):
        first = rng.choice(DATES) + timedelta(rng.randint(-2, 6))
        zone, last = self.one_of(rng, Zone.objects.all()), first + timedelta(rng.randint(0, 8))
        frame.declare_closure(zone, first, last, WHY, self.someone(rng))

    def reopen(self, rng):
        frame.withdraw_closure(self.one_of(rng, Closure.objects.all()), WHY, self.someone(rng))

    # Publishing

    def release(self, rng):
        release_month(rng.choice(MONTHS), self.administrator, WHY)

    def withdraw_release(self, rng):
        withdraw_release(self.one_of(rng, Release.objects.standing()), self.administrator, WHY)

    def redefine_stock(self, rng):
        self.stock.refresh_from_db()
        self.stock.name = f"Stock {next(self.numbers)}"
        self.stock.species = self.one_of(rng, self.in_use(Species))
        save_stock(self.stock, [self.one_of(rng, Zone.objects.all())], self.administrator, WHY)

    def sign_off(self, rng):
        """After all the work that waits: flags and assessments too."""
        run_waiting_jobs()
        assert not Job.objects.failed().values_list("error", flat=True)
        sign_off(self.one_of(rng, Run.objects.filter(signed_at=None)), self.administrator)


def _line_of(body):
    return tally_of(body)["boats"][0]["catches"][0]


# How often each is chosen.
ACTIONS = {
    **{"load": 5, "load_again": 4, "load_lengths": 1, "load_centres": 1, "undo": 4},
    **{"type_in": 2, "correct": 5, "approve": 4, "exclude": 2, "settle": 2},
    **{"sync": 5, "withdraw": 2, "rename": 3, "merge": 2, "retire": 1, "move": 1},
    **{"close": 1, "reopen": 1, "release": 2, "withdraw_release": 1},
    **{"redefine_stock": 1, "sign_off": 1},
}
