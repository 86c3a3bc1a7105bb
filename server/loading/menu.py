from server.access.roles import Ability
from server.site.menu import Entry

ENTRIES = [
    Entry("Set-up", "Upload a file", "upload_file", "loading:uploads", Ability.ORGANISE, 10),
]
