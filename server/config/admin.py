from django.contrib.admin import apps


class CatchbookAdminConfig(apps.AdminConfig):
    default_site = "server.site.site.CatchbookSite"
