"""Runs of taps that several tests need."""

from datetime import timedelta

from field_app.rules import clock

# Its visits can all be finished, whatever today is.
LAST_MONTH = (clock.now().date().replace(day=1) - timedelta(1)).replace(day=1)
GILLNET = "Drift gillnet"


def taps(driver, *names):
    for name in names:
        driver.tap(name)


def enrol(driver, server_url, code):
    driver.write("server", server_url.removeprefix("http://"))
    driver.write("code", code)
    driver.tap("Enrol this tablet")
    driver.wait_for_sync()


def sync(driver):
    taps(driver, "Sync", "Sync now")
    driver.wait_for_sync()
    assert "Every finished day is sent." in driver.words()
    driver.tap("left")


def catch(driver, species, baskets):
    driver.tap(species)
    driver.keys(baskets)
    driver.tap("Save")


def weigh(driver, kg):
    driver.tap("Or total weight, kg")
    driver.keys(kg)
    driver.tap("Save")


def correct_to(day, kg):
    """At the desk: the weight of the day's first catch."""
    from server.fieldwork import services
    from server.fieldwork.bodies import body_of

    body = body_of(day)
    body["periods"][0]["tallies"][0]["boats"][0]["catches"][0]["weight_kg"] = kg
    services.correct(day, body, None, "A zero too many")
    day.refresh_from_db()


def finish(driver):
    """From the tally, where only the afternoon has boats."""
    driver.wait_for_the_end_of_the_day()
    taps(driver, "Night", "Nothing landed", "Morning")
    driver.touch(driver.app.screen.ids.more.children[0])  # The tab of the night says the same.
    driver.tap("Finish day")
    give_hours_and_crew(driver)
    driver.tap("Finish")


def give_hours_and_crew(driver):
    """On the screen that finishes a day, if it asks for them."""
    for question in ("No boat has its hours fished.", "No boat has its number of crew."):
        if question in driver.words():
            taps(driver, question, "Correct it")
            driver.keys("5")
            driver.tap("Save")
