from server.landings.present.charts import Point, line_chart


def test_months_that_follow_each_other_are_named_as_a_span():
    months = [f"2024-0{number}" for number in range(1, 8)]
    statuses = ["released"] * 3 + ["provisional", "released"] + ["provisional"] * 2
    points = [Point(m, 2, 1, 3, status=s) for m, s in zip(months, statuses, strict=True)]
    assert line_chart(months, {"": points})["statuses"] == {
        "released": "2024-01 to 2024-03; 2024-05",
        "provisional": "2024-04; 2024-06 to 2024-07",
    }
