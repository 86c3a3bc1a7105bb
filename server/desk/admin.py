"""Tables that other packages register, and that would go round the desk's own rules."""

from django.contrib import admin
from django.contrib.auth.admin import GroupAdmin, UserAdmin  # noqa: F401
from django.contrib.auth.models import Group, User

admin.site.unregister([User, Group])
