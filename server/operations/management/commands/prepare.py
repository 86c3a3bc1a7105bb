from typing import Any

from django.core.management import BaseCommand

from server.common.migrate import migrate_if_needed
from server.operations.first_account import sign_in_advice


class Command(BaseCommand):
    requires_system_checks = []
    help = "Create or upgrade the database, and make the first account. Run this before gunicorn."

    def handle(self, **options: Any) -> None:
        migrate_if_needed()
        self.stdout.write(sign_in_advice())
