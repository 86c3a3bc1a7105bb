from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "server.site"
    # Stored databases know the app by this label.
    label = "pages"
