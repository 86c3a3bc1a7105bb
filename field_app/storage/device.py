"""An enrolment belongs to one device, even if the app's files are copied to another."""

from field_app.rules.protocol import content_hash
from field_app.storage import credit
from field_app.storage.database import Database


def bind_to_device(database: Database, device_id: str) -> None:
    """End an enrolment that was made on another device. The records stay."""
    device = content_hash(device_id)
    before = database.setting("device")
    if before == device:
        return
    with database.transaction():
        if before and database.setting("token"):
            credit.credit_days(database)
            database.write("delete from settings where name in ('token', 'tablet')")
            database.save_settings(was_copied=True)
        database.save_settings(device=device)
