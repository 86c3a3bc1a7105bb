"""One set of settings for every installation, steered by the variables in docs/operations.md."""

import logging
import os
import re
from typing import Any

from assessment.home import keep_plot_cache
from server.config import variables
from server.config.home import SQLITE_FILE, open_home, secret_key

CATCHBOOK_HOME = open_home()
keep_plot_cache()
SECRET_KEY = os.environ.get("CATCHBOOK_SECRET_KEY") or secret_key(CATCHBOOK_HOME)
DEBUG = False
CATCHBOOK_HOSTS = os.environ.get("CATCHBOOK_HOSTS", "").replace(",", " ").split()
_NAMES = [re.sub(r":\d+$", "", host) for host in CATCHBOOK_HOSTS]
ALLOWED_HOSTS = [*_NAMES, "localhost", "127.0.0.1", "[::1]"]

# In the order that data flows: an app imports only from those before it.
CATCHBOOK_APPS = [
    "server.access",
    "server.site",
    "server.jobs",
    "server.frame",
    "server.programme",
    "server.fieldwork",
    "server.flags",
    "server.published",
    "server.loading",
    "server.odk",
    "server.landings",
    "server.stocks",
    "server.fisheries",
    "server.publishing",
    "server.desk",
    "server.operations",
    "server.demo",
]
INSTALLED_APPS = [
    *CATCHBOOK_APPS,
    "unfold.apps.BasicAppConfig",
    "server.config.admin.CatchbookAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "drf_spectacular",
    "rest_framework",
    "simple_history",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "server.site.saving.SaveOnceMiddleware",
]
ROOT_URLCONF = "server.config.urls"
WSGI_APPLICATION = "server.config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

DATABASES: dict[str, Any] = {
    "default": variables.database(
        {"ENGINE": "django.db.backends.sqlite3", "NAME": CATCHBOOK_HOME / SQLITE_FILE}
    )
}
# Each thread keeps its connection, and looks whether it still works at the start of a request.
DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        # FULL, because a tablet is told "received" as soon as the commit returns.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        # Writers queue for the lock at BEGIN instead of failing halfway through.
        "transaction_mode": "IMMEDIATE",
        "timeout": 120,
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# A job waits until this long after the last request for it, so that a burst gives one run.
JOB_QUIET_SECONDS = variables.seconds("CATCHBOOK_JOB_QUIET_SECONDS", 5, least=0)
# A running job that shows no sign of life for this long has lost its worker.
JOB_LEASE_SECONDS = variables.seconds("CATCHBOOK_JOB_LEASE_SECONDS", 60, least=0.1)
# After a stock's run, new records wait this long for the next, unless someone asks for it.
RUN_PAUSE_SECONDS = variables.seconds("CATCHBOOK_RUN_PAUSE_SECONDS", 86_400, least=0)
THIN_RUNS_AFTER_DAYS = variables.days("CATCHBOOK_THIN_RUNS_AFTER_DAYS")

LANGUAGE_CODE = "en"
USE_I18N = False
FORMAT_MODULE_PATH = "server.config.formats"
TIME_ZONE = variables.time_zone("Asia/Kolkata")

STATIC_URL = "/static/"
# Served straight from the installed packages, so there is no collectstatic step to forget.
WHITENOISE_USE_FINDERS = True

LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AUTH_PASSWORD_VALIDATORS.append({"NAME": "server.access.rate_limit.LiftLockOut"})
_MAIL_SERVER = variables.mail_server()
globals().update(_MAIL_SERVER)
# A link needs the server's public name.
CAN_SEND_MAIL = bool(_MAIL_SERVER and CATCHBOOK_HOSTS)
DEFAULT_FROM_EMAIL = os.environ.get("CATCHBOOK_MAIL_FROM") or f"catchbook@{ALLOWED_HOSTS[0]}"
EMAIL_TIMEOUT = 20
PASSWORD_RESET_TIMEOUT = 3600
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20
# The correction form of a harbour's centre-day has thousands of fields.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000

BEHIND_TLS_PROXY = os.environ.get("CATCHBOOK_BEHIND_TLS_PROXY") == "1"
if BEHIND_TLS_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^health$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
}
SPECTACULAR_SETTINGS = {"TITLE": "Catchbook", "VERSION": "1", "SERVE_INCLUDE_SCHEMA": False}
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

UNFOLD = {
    "SITE_TITLE": "Catchbook",
    "SITE_HEADER": "Catchbook",
    "SITE_SYMBOL": "set_meal",
    "SITE_URL": None,
    "THEME": "light",
    "STYLES": [STATIC_URL + "site/catchbook.css"],
    "SCRIPTS": [STATIC_URL + "site/catchbook.js"],
    "SITE_FAVICONS": [{"rel": "icon", "href": STATIC_URL + "site/icon.svg"}],
    "SIDEBAR": {"navigation": "server.site.menu.navigation"},
    "LOGIN": {"form": "server.access.sign_in.SignInForm"},
    "COLORS": {
        "primary": {
            **{"50": "#f0f9ff", "100": "#e0f2fe", "200": "#bae6fd", "300": "#7dd3fc"},
            **{"400": "#38bdf8", "500": "#0284c7", "600": "#0369a1", "700": "#075985"},
            **{"800": "#0c4a6e", "900": "#082f49", "950": "#051e30"},
        }
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "WARNING"},
        "server": {"level": variables.log_level(logging.INFO)},
        # Waitress warns whenever a request has to wait, which is normal when tablets sync at once.
        "waitress.queue": {"level": "ERROR"},
    },
}
