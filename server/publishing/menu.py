from server.access.roles import Ability
from server.site.menu import Entry

ENTRIES = [
    Entry("Figures", "Overview", "dashboard", "publishing:overview", Ability.SEE_FIGURES, 5),
    Entry(
        "Figures", "Yearly bulletin", "menu_book", "publishing:bulletins", Ability.SEE_FIGURES, 60
    ),
    Entry("Records", "Download records", "download", "publishing:records", Ability.SEE_RECORDS, 5),
    Entry("System", "The office", "account_balance", "publishing:office", Ability.ADMINISTER, 15),
]
