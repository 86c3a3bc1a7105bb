from server.access.roles import Ability
from server.site.menu import Entry

ENTRIES = [
    Entry("Figures", "Fisheries", "phishing", "fisheries:fisheries", Ability.SEE_FIGURES, 60)
]
