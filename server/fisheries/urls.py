from django.urls import path

from server.fisheries.views import fisheries, measures, runs

app_name = "fisheries"
urlpatterns = [
    path("admin/fisheries/", fisheries.fisheries, name="fisheries"),
    path("admin/fisheries/add/", fisheries.edit, name="add"),
    path("admin/fisheries/<int:pk>/", fisheries.fishery, name="fishery"),
    path("admin/fisheries/<int:pk>/change/", fisheries.edit, name="change"),
    path("admin/fisheries/<int:pk>/what-if/", measures.what_if, name="what_if"),
    path("admin/fisheries/measures/<int:pk>/remove/", measures.remove, name="remove_measure"),
    path("admin/fisheries/reports/<int:pk>/sign-off/", runs.sign_off, name="sign_off"),
    path("admin/fisheries/reports/<int:pk>/withdraw/", runs.withdraw, name="withdraw"),
    path("admin/fisheries/reports/<int:pk>/<str:name>", runs.run_file, name="run_file"),
]
