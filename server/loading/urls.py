from django.urls import path

from server.loading.views import uploads

app_name = "loading"
urlpatterns = [
    path("admin/upload/", uploads.upload, name="uploads"),
    path("admin/upload/<str:kind>/", uploads.upload, name="upload"),
    path("admin/upload/<str:kind>/template.csv", uploads.template, name="template"),
]
