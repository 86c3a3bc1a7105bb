from django.apps import AppConfig


class FlagsConfig(AppConfig):
    name = "server.flags"
    # Stored databases know the app by this label.
    label = "review"
