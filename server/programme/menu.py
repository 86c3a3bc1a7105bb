from server.access.roles import Ability
from server.site.menu import Entry

ENTRIES = [
    Entry("Records", title, icon, f"admin:programme_{model}_changelist", Ability.SEE_RECORDS, 60)
    for title, icon, model in (
        ("Draws", "casino", "programme"),
        ("Planned visits", "event", "visit"),
    )
]
