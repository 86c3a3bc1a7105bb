from server.access.roles import Ability
from server.site.menu import Entry

ENTRIES = [
    Entry("Set-up", "Upload a file", "upload_file", "loading:uploads", Ability.ORGANISE, 10),
    Entry("Set-up", "Earlier uploads", "undo", "loading:earlier", Ability.ORGANISE, 11),
]
