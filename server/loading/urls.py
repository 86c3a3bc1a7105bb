from django.urls import path

from server.loading.views import undoing, uploads

app_name = "loading"
urlpatterns = [
    path("admin/uploads/", undoing.earlier, name="earlier"),
    path("admin/uploads/<int:pk>/undo/", undoing.undo, name="undo"),
    path("admin/upload/", uploads.upload, name="uploads"),
    path("admin/upload/<str:kind>/", uploads.upload, name="upload"),
    path("admin/upload/<str:kind>/template.csv", uploads.template, name="template"),
]
