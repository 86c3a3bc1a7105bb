import os

import django
from django.utils.module_loading import import_string

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "server.config.settings")
django.setup(set_prefix=False)
application = import_string("server.operations.slow_readers.FewDownloadsAtOnce")()
