from django.urls import path

from server.frame.views import changes

app_name = "frame"
urlpatterns = [
    path("admin/closed-days/", changes.closures, name="closures"),
    path("admin/closed-days/<int:pk>/reopen/", changes.reopen, name="reopen"),
    path("admin/design/", changes.design, name="design"),
    path("admin/move-centre/", changes.move_centre, name="move_centre"),
]
