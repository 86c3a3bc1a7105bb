from server.access.roles import Ability
from server.site.menu import Entry

ENTRIES = [
    Entry("Records", title, icon, f"admin:fieldwork_{model}_changelist", Ability.SEE_RECORDS)
    for title, icon, model in (
        ("Centre-days", "today", "centreday"),
        ("Tallies", "tag", "tally"),
        ("Boats", "sailing", "boat"),
        ("Catches", "scale", "catch"),
        ("Length samples", "straighten", "lengthsample"),
        ("Sync documents", "cloud_upload", "document"),
    )
]
