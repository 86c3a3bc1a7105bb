from django.urls import path

from server.stocks.views import beyond_stocks, runs, stocks

app_name = "stocks"
urlpatterns = [
    path("admin/stocks/", stocks.stocks, name="stocks"),
    path("admin/catch-only/", beyond_stocks.catch_only, name="catch_only"),
    path("admin/size-spectrum/", beyond_stocks.size_spectrum, name="size_spectrum"),
    path("admin/stocks/add/", stocks.edit, name="add"),
    path("admin/stocks/<int:pk>/", stocks.stock, name="stock"),
    path("admin/stocks/<int:pk>/change/", stocks.edit, name="change"),
    path("admin/stocks/<int:pk>/attach/<str:table>/", stocks.attach, name="attach"),
    path("admin/stocks/<int:pk>/assess/", stocks.assess_now, name="assess"),
    path("admin/stocks/runs/<int:pk>/sign-off/", runs.sign_off, name="sign_off"),
    path("admin/stocks/runs/<int:pk>/withdraw/", runs.withdraw, name="withdraw"),
    path("admin/stocks/runs/<int:pk>/repeat/", runs.repeat, name="repeat"),
    path("admin/stocks/runs/<int:pk>/<str:name>", runs.run_file, name="run_file"),
]
