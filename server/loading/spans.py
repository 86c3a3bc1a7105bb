"""A file's dates and totals, by which a wrong year or unit shows before it is loaded."""

import pandas as pd


def span_of(kind: str, frame: pd.DataFrame) -> str:
    if frame.empty or kind not in ("landings", "lengths", "totals"):
        return ""
    if kind == "totals":
        years = f"{frame['year'].min()} to {frame['year'].max()}"
        return f"Years: {years}. Largest total: {frame['landings_kg'].max() / 1000:,.0f} t."
    if kind == "lengths":
        limits = f"{frame['lower_cm'].min():g} to {frame['lower_cm'].max():g} cm"
        amount = f"Fish: {frame['count'].sum():,.0f}, in classes from {limits}."
    else:
        kg = frame["weight_kg"].fillna(frame["baskets"] * frame["basket_kg"])
        amount = f"Catch of the sampled boats: {kg.sum():,.0f} kg."
    dates = f"{frame['date'].min():%Y-%m-%d} to {frame['date'].max():%Y-%m-%d}"
    return f"Dates: {dates}. Centres: {frame['centre'].nunique():,}. {amount}"
