from server.access.roles import Ability
from server.site.menu import Entry

ENTRIES = [
    Entry("Figures", "Estimates", "monitoring", "landings:estimates", Ability.SEE_FIGURES),
    Entry("Figures", "Long trends", "timeline", "landings:trends", Ability.SEE_FIGURES),
    Entry("Figures", "Releases", "verified", "landings:months", Ability.SEE_FIGURES),
    Entry("Figures", "Earlier years", "history", "landings:earlier_years", Ability.SEE_FIGURES),
    Entry(
        "Figures", "Enumerators compared", "balance", "landings:enumerators", Ability.SEE_RECORDS
    ),
    Entry("System", "API tokens", "key", "landings:tokens", Ability.RELEASE),
]
