from django.urls import path

from server.odk import openrosa, views

app_name = "odk"
urlpatterns = [
    path("odk/formList", openrosa.form_list, name="form_list"),
    path("odk/form.xml", openrosa.form, name="form"),
    path("odk/manifest", openrosa.manifest, name="manifest"),
    path("odk/lists/<str:name>", openrosa.one_list, name="list"),
    path("odk/submission", openrosa.submission, name="submission"),
    path("admin/enumerators/<int:pk>/qr-code/", views.issue_qr_code, name="issue_qr_code"),
    path("admin/enumerators/odk-form/", views.download_form, name="download_form"),
    path("admin/submissions/<int:pk>/", views.download_submission, name="download_submission"),
    path("admin/submissions/<int:pk>/try-again/", views.try_again, name="try_again"),
]
