from server.access.roles import Ability
from server.site.menu import Entry

ENTRIES = [Entry("System", "Jobs", "sync", "admin:jobs_job_changelist", Ability.ORGANISE)]
