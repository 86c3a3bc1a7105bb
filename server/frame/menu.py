from server.access.roles import Ability
from server.site.menu import Entry

ENTRIES = [
    Entry("Set-up", title, icon, f"admin:frame_{model}_changelist", Ability.SEE_FIGURES)
    for title, icon, model in (
        ("Zones", "map", "zone"),
        ("Centres", "anchor", "placement"),
        ("Species", "set_meal", "species"),
        ("Gears", "phishing", "gear"),
    )
]
ENTRIES += [
    Entry("Set-up", "Closed days", "event_busy", "frame:closures", Ability.ORGANISE, 20),
    Entry("Set-up", "Move a centre", "move_location", "frame:move_centre", Ability.EDIT_FRAME, 60),
    Entry("Set-up", "A zone's design", "tune", "frame:design", Ability.EDIT_FRAME, 61),
]
