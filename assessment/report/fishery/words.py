"""The plan and the measures in plain sentences."""

from __future__ import annotations

import calendar
from collections.abc import Iterable, Iterator, Mapping

from assessment.fishery import FisheryAdvice, Rule
from assessment.fishery.outcome import SAFE
from assessment.fishery.plan import Plan
from assessment.fishery.response import LEAST_EFFORT, MOST_EFFORT
from assessment.report import blocks
from assessment.report.blocks import Block, Tone
from assessment.report.words import MISSING, chance, change
from assessment.status import Estimate
from assessment.wording import listed, percent

SAFE_MEANS = (
    f"A stock is safe if it has at least an {percent(SAFE)} chance of not being overfished in the "
    "fifth year."
)
BOUNDS = f"from {percent(1 - LEAST_EFFORT)} less to {percent(MOST_EFFORT - 1)} more"


def worth(advice: FisheryAdvice) -> str:
    return "value" if advice.fishery.has_prices else "weight"


def earnings(advice: FisheryAdvice) -> str:
    """What the plan makes as high as it can."""
    return worth(advice) if advice.fishery.costs is None else "profit"


def headline(advice: FisheryAdvice) -> tuple[str, Tone]:
    plan, unchanged = advice.plan, advice.no_change
    if plan is None or unchanged is None:
        return "No plan can be given", "muted"
    if not plan.is_safe:
        return "Less fishing alone can't make every stock safe", "bad"
    if unchanged.at_risk:
        return "The plan can make every assessed stock safe", "fair"
    return "Every assessed stock can stay safe", "good"


def plan_in_words(advice: FisheryAdvice) -> list[str]:
    plan, unchanged = advice.plan, advice.no_change
    if plan is None or unchanged is None:
        return ["There is no stock whose next five years can be estimated."]
    sentences = ["With no change, no assessed stock is at risk."]
    if unchanged.at_risk:
        verb = "is" if len(unchanged.at_risk) == 1 else "are"
        sentences = [
            f"With no change, {listed(unchanged.at_risk)} {verb} at risk of being overfished."
        ]
    if not plan.is_safe:
        sentences.append(
            f"Even {percent(1 - LEAST_EFFORT)} less effort by every gear leaves "
            f"{listed(plan.at_risk)} at risk."
        )
    name = "The plan" if plan.is_safe else "The nearest plan"
    sentences.append(f"{name} is {efforts(plan.effort)}.")
    sentences.append(
        f"Compared with no change, the {worth(advice)} of the catch from these stocks would be "
        f"{_higher(plan.first_year.value_change)} in the first year, and "
        f"{_higher(plan.value_change)} in the fifth."
    )
    return sentences


def safety_in_words(advice: FisheryAdvice, plan: Plan) -> str:
    if not plan.limiting:
        return (
            f"No other effort that was tried gives a higher {earnings(advice)}, even if the risk "
            "is ignored."
        )
    cost = plan.safety_cost
    losses = {gear: each.value_change.value or 0.0 for gear, each in cost.by_gear.items()}
    gear = min(losses, key=lambda name: losses[name])
    return (
        f"The plan holds back fishing to protect {listed(plan.limiting)}. Compared with the plan "
        f"that earns most and ignores the risk, the {worth(advice)} of the fifth year's catch "
        f"would be {_higher(cost.value_change)}. The gear that loses most is {gear} "
        f"({change(losses[gear])})."
    )


def efforts(effort: Mapping[str, float]) -> str:
    changed = [f"{effort_change(x)} effort by {gear}" for gear, x in effort.items() if x != 1]
    return listed(changed) or "to keep today's effort"


def effort_change(effort: float) -> str:
    if effort == 1:
        return "no change"
    return f"{percent(abs(effort - 1))} {'less' if effort < 1 else 'more'}"


def rules_in_words(rules: Iterable[Rule]) -> str:
    sentences = [
        f"{rule.gear or 'Every gear'}: {', '.join(parts)}."
        for rule in rules
        if (parts := list(_parts(rule)))
    ]
    return " ".join(sentences) or "Nothing changes."


def _parts(rule: Rule) -> Iterator[str]:
    if rule.effort != 1:
        yield f"{effort_change(rule.effort)} effort"
    if rule.mesh != 1:
        yield f"a {percent(abs(rule.mesh - 1))} {'larger' if rule.mesh > 1 else 'smaller'} mesh"
    if rule.closed_months:
        yield "closed in " + " and ".join(calendar.month_name[x] for x in rule.closed_months)
    if rule.minimum_length:
        yield f"no {rule.species or 'fish'} under {rule.minimum_length:g} cm"
    if rule.displaced is not None:
        yield f"{percent(rule.displaced)} of the effort of closed months moves to the others"
    if rule.survival is not None:
        yield f"{percent(rule.survival)} of the fish below the minimum size are saved"


def change_cell(estimate: Estimate) -> Block:
    """With its interval below."""
    if estimate.value is None or estimate.low is None or estimate.high is None:
        return blocks.cell(MISSING)
    low, high = change(estimate.low), change(estimate.high)
    if low == high:
        return blocks.cell(change(estimate.value))
    if high.endswith("%"):
        low = low.removesuffix("%").strip()
    return blocks.cell(change(estimate.value), detail=f"{low} to {high}")


def chance_cell(above_limit: float) -> Block:
    """Rounded down, so that a stock at risk never shows the chance of a safe one."""
    shown = int(100 * above_limit + 1e-6) / 100 if above_limit <= 0.99 else above_limit
    return blocks.cell(chance(shown), tone="good" if above_limit >= SAFE else "bad")


def _higher(estimate: Estimate) -> str:
    share = estimate.value or 0.0
    if abs(share) < 0.005:
        return "about the same"
    return f"about {percent(abs(share))} {'higher' if share > 0 else 'lower'}"
