from server.access.roles import Ability
from server.site.menu import Entry

ENTRIES = [
    Entry("Fieldwork", "Review queue", "fact_check", "review:queue", Ability.SEE_RECORDS, 10),
    Entry("Records", "Rejected records", "report", "review:rejected", Ability.SEE_RECORDS, 60),
]
