from server.access.roles import Ability
from server.site.menu import Entry

ENTRIES = [Entry("Figures", "Stocks", "waves", "stocks:stocks", Ability.SEE_FIGURES, 60)]
