import datetime as dt
import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from assessment.errors import InputError
from assessment.lengths import LengthFrequency
from assessment.report import Report, ReportContext, build_report
from assessment.report.words import with_interval
from assessment.status import Check, Estimate, RouteTried, Settings, assess_stock
from tests.assessment.report import example
from tests.assessment.report.reading import pages, text
from tests.browser import chromium_page

MARKUP = '<b id="x">$x^$ #pagebreak() *a* @b \\ {{7*7}} &amp;'


def brief(**changes):
    """The example's assessment with few figures to draw."""
    undated = replace(example.assessment().lengths, dates=None)
    return replace(
        example.assessment(),
        parts={},
        lengths=undated,
        by_year=(),
        length_fits=None,
        trends=None,
        **changes,
    )


@pytest.fixture(scope="module")
def full():
    return build_report(example.assessment(), example.context())


@pytest.fixture(scope="module")
def hostile():
    fields = ("name", "scientific_name", "area", "source", "run_id")
    context = ReportContext(
        **dict.fromkeys(fields, MARKUP), gear_shares={MARKUP: 1}, changes=[MARKUP]
    )
    return build_report(brief(), context).signed_off(MARKUP, dt.date(2025, 2, 1), comment=MARKUP)


def test_page_one_holds_all_that_the_manager_needs_and_no_more(full):
    first, second, *_ = pages(full)
    for words in ("Overfished", "Overfishing", "How sure", "Landings", "Value", "First year"):
        assert words in first
    for option in ("less effort", "larger mesh", "closed months"):
        assert option in first
    assert "Checklist" not in first
    assert "Checklist" in second


def test_both_renderings_have_the_whole_scientists_part(full):
    for rendering in (text(full), " ".join(pages(full))):
        for title in (
            *("Checklist", "Since the last run", "Growth curves over", "Residuals", "catch curve"),
            *("Selection", "by gear", "VPA by length", "Yield isopleths", "side by side"),
            *("Sensitivity to M", "Weight and maturity", "VPA by age", "Assumptions"),
            *("Origin of the inputs", "Effort at MSY", "Run 17", "seed 1"),
        ):
            assert title in rendering


def test_the_page_shows_every_figure_and_loads_nothing(full, tmp_path):
    path = tmp_path / "report.html"
    path.write_text(full.to_html(), encoding="utf-8")
    with chromium_page() as page:
        requested = []
        page.on("request", lambda request: requested.append(request.url))
        page.set_viewport_size({"width": 380, "height": 800})
        page.goto(path.as_uri())
        widths = page.eval_on_selector_all("img", "all => all.map(each => each.naturalWidth)")
        assert len(widths) > 10
        assert all(widths)
        assert page.evaluate("document.documentElement.scrollWidth") <= 380
    assert [url for url in requested if not url.startswith("data:")] == [path.as_uri()]


def test_users_text_stays_text_in_the_page(hostile):
    assert '<b id="x">' not in hostile.to_html()
    assert text(hostile).count(MARKUP) == 9


def test_users_text_stays_text_in_the_pdf(hostile):
    first, second, *_ = (page.replace(" ", "") for page in pages(hostile))
    assert first.count(MARKUP.replace(" ", "")) == 5
    assert "Checklist" in second


def test_a_stored_report_is_signed_off_without_the_fit(full):
    stored = json.loads(json.dumps(full.to_dict(), allow_nan=False))
    signed = Report.from_dict(stored).signed_off("Scientist 1", dt.date(2025, 2, 1))
    for rendering in (text(signed), " ".join(pages(signed))):
        assert "Signed off by Scientist 1 on 2025-02-01" in rendering
        assert "Draft" not in rendering
    assert Report.from_dict(stored).to_html() == full.to_html()
    assert "Draft" in text(full)


def test_a_report_stored_by_the_first_release_still_renders():
    stored = Path(__file__).with_name("stored-format-1.json").read_text(encoding="utf-8")
    report = Report.from_dict(json.loads(stored))
    for rendering in (text(report), " ".join(pages(report))):
        assert "Simulated bream" in rendering
        assert "less effort" in rendering
        assert "samples were added" in rendering
        assert "given by an earlier rule" in rendering


def test_a_report_from_a_newer_release_is_refused(full):
    with pytest.raises(InputError, match="newer"):
        Report.from_dict({**full.to_dict(), "format": 3})


def test_the_same_assessment_gives_the_same_bytes():
    first, second = build_report(brief()), build_report(brief())
    assert (first.to_html(), first.to_pdf()) == (second.to_html(), second.to_pdf())


def test_what_was_not_given_is_said_and_not_shown():
    first = pages(build_report(brief(probabilities={})))[0]
    assert "no prices were given" in first
    assert "No landings (total catches) were given" in first
    assert "Not measured" in first
    assert "Value" not in first


def test_the_callers_reason_for_a_missing_part_replaces_the_usual_one():
    page = text(build_report(brief(), ReportContext(left_out={"production": "Only 2 years."})))
    assert "Surplus production Only 2 years." in page
    assert "VPA by age No catch at age was given." in page


def test_a_refusal_says_why_and_what_to_collect_and_gives_no_advice():
    lengths = example.assessment().lengths.by_month()
    copies = replace(lengths, counts=np.tile(lengths.total[:, None] // 24, 24))
    refused = assess_stock(copies, Settings(maturity_length=22, bootstrap=0))
    first, *rest = pages(build_report(refused))
    assert "Not assessable" in first
    assert "same fish sizes" in first
    assert "Measure new fish each month" in first
    assert "Sizes in the catch" in first
    assert not re.search("less effort|Kobe", first + " ".join(rest))
    assert "What is left out" in " ".join(rest)


def test_samples_without_fish_still_get_a_report():
    empty = LengthFrequency.from_midpoints([10, 11], np.zeros((2, 1)), ["2024-01-15"])
    assert "The samples hold no fish" in text(build_report(assess_stock(empty)))


def test_a_stock_with_no_measurable_fishing_gets_no_options():
    estimates = {**example.assessment().estimates, "f": Estimate(0.0), "spr": Estimate(1.0)}
    parts = {"yield_per_recruit": example.assessment().parts["yield_per_recruit"]}
    page = text(build_report(replace(brief(status="healthy", estimates=estimates), parts=parts)))
    assert "Fishing is too light to measure" in page


def test_long_names_and_reasons_stay_on_one_page():
    failures = tuple(
        Check(
            name=f"c{n}", question="Is it?", passed=False, finding="Why. " * 150, remedy=f"Do {n}"
        )
        for n in range(6)
    )
    refused = brief(status="not assessable", probabilities={}, checklist=failures)
    first, second, *_ = pages(build_report(refused, ReportContext(name="Long name " * 40)))
    assert "everything else that could be estimated" in first
    assert "FOR THE SCIENTIST".replace(" ", "") in second.replace(" ", "")[:20]


def test_rounding_never_puts_the_ratio_on_the_wrong_side_of_a_limit():
    estimates = {**example.assessment().estimates, "spr": Estimate(0.1996)}
    assert "about 19.9 %" in text(build_report(brief(estimates=estimates)))


def test_landings_are_compared_year_on_year_only_when_no_month_is_missing():
    months = (np.datetime64("2023-01") + np.arange(24)).astype(str)
    landings = pd.DataFrame({"month": months, "landings_kg": np.repeat([2000.0, 1000.0], 12)})
    whole, holed = (
        text(build_report(brief(), ReportContext(landings=each)))
        for each in (landings, landings.drop(index=20))
    )
    assert "about 12 tonnes in the 12 months to December 2024, and 24 tonnes" in whole
    assert "1 had no estimate, so no total is given" in holed


def test_a_route_that_knows_only_the_fishing_draws_no_kobe_plot(full):
    assert "Kobe" not in pages(full)[0]
    assert "was not measured" in pages(full)[0]


def test_very_sure_never_stands_beside_an_m_that_changes_the_class():
    trials = example.assessment().sensitivity.assign(status="overfished")
    sure = brief(probabilities={"overfished": 0.99, "fully fished": 0.01}, sensitivity=trials)
    assert "Very sure" in text(build_report(sure))
    trials.loc[trials["m_factor"] == 1.25, "status"] = "fully fished"
    assert "Very sure" not in text(build_report(sure))


def test_the_landings_of_gears_are_added_only_where_all_are_known():
    months = (np.datetime64("2023-01") + np.arange(24)).astype(str)
    nets = pd.DataFrame({"month": months, "gear": "net", "landings_kg": 1000.0})
    # Trawls never fish in July.
    trawls = nets.assign(gear="trawl").drop(index=[6, 18])
    whole, holed = (
        text(build_report(brief(), ReportContext(landings=pd.concat([nets, each]))))
        for each in (trawls, trawls.drop(index=20))
    )
    assert "brought in about 23 tonnes" in whole
    assert "1 had no estimate" in holed


def test_a_report_stored_with_two_verdicts_still_renders():
    stored = Path(__file__).with_name("stored-format-2.json").read_text(encoding="utf-8")
    report = Report.from_dict(json.loads(stored))
    for rendering in (text(report), pages(report)[0]):
        assert "Overfished" in rendering and "Overfishing" in rendering
        assert "simpler method" in rendering
        assert "earlier rule" not in rendering


def test_the_contents_follow_page_one(full):
    second = pages(full)[1]
    assert second.index("Contents") < second.index("VPA by length") < second.index("Route")


def test_on_a_phone_page_one_hides_nothing_and_its_labels_can_be_read(full, tmp_path):
    path = tmp_path / "report.html"
    path.write_text(full.to_html(), encoding="utf-8")
    with chromium_page() as page:
        page.set_viewport_size({"width": 390, "height": 800})
        page.goto(path.as_uri())
        overflow = "all => all.map(each => each.scrollWidth - each.clientWidth)"
        assert not any(page.eval_on_selector_all("#summary :is(div, td, th)", overflow))
        # The labels are 7 points, and a point is 4/3 of a pixel.
        sizes = "all => all.map(each => 7 * 4 / 3 * each.width / each.naturalWidth)"
        assert min(page.eval_on_selector_all("img", sizes)) >= 10


def test_only_a_report_for_the_command_line_names_flags():
    failure = Check(
        name="maturity_known",
        question="Is it known?",
        passed=False,
        finding="It is not.",
        remedy="Give the length at maturity (--maturity-length). Or set `maturity_length`.",
    )
    refused = brief(status="not assessable", probabilities={}, checklist=(failure,))
    assert "Give the length at maturity." in text(build_report(refused))
    assert not re.search("--|`", text(build_report(refused)))
    assert "--maturity-length" in text(build_report(refused, ReportContext(names_flags=True)))


def test_page_one_says_when_a_higher_route_failed():
    routes = (RouteTried("integrated", "failed", "It broke."), *example.assessment().routes)
    sure = {"probabilities": {"overfished": 0.99}, "sensitivity": None}
    first = pages(build_report(brief(routes=routes, **sure)))[0]
    assert "failed, so this result comes only from the sizes" in first
    assert "Very sure" not in first


@pytest.mark.parametrize(("b_over_b0", "is_said"), [(0.15, True), (0.38, True), (0.41, False)])
def test_page_one_says_when_few_young_fish_have_arrived(b_over_b0, is_said):
    sizes = {"depletion": Estimate(0.6), "b_over_b0": Estimate(b_over_b0)}
    outcome = brief(status="healthy", estimates={**example.assessment().estimates, **sizes})
    assert ("Few young fish have joined" in text(build_report(outcome))) == is_said


def test_a_century_of_counted_fish_is_given_in_fish():
    years = np.arange(1890, 2021)
    landings = pd.DataFrame({"year": years, "gear": "line", "landings_number": 1234.0})
    late = landings.tail(20).assign(gear="net")
    page = text(build_report(brief(), ReportContext(landings=pd.concat([landings, late]))))
    assert "brought in about 2,500 fish in 2020" in page


@pytest.mark.parametrize(
    ("figures", "written"),
    [
        ((26470.2, 15426, 45423), ("26,000", "15,000 to 45,000")),
        ((0.5381, 0.362, 0.704), ("0.54", "0.36 to 0.70")),
        ((65.43, 61.71, 69.38), ("65.4", "61.7 to 69.4")),
        ((48.2, 3.14, 2044), ("48", "3.1 to 2,000")),
        ((0.09996, None, None), ("0.100", "–")),
    ],
)
def test_figures_carry_no_more_digits_than_their_error_supports(figures, written):
    assert with_interval(Estimate(*figures)) == written


def test_each_verdict_is_very_sure_only_if_another_m_would_not_change_it():
    trials = example.assessment().sensitivity.assign(status="overfished", spr=0.1)
    sure = brief(probabilities={}, fishing_probabilities={"overfishing": 0.99}, sensitivity=trials)
    assert "Very sure" in text(build_report(sure))
    trials.loc[trials["m_factor"] == 1.25, "spr"] = 0.25
    assert "Very sure" not in text(build_report(sure))
