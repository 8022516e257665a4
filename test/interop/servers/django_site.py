"""Django REST framework with Simple JWT and its own tokens, set up as docs/backends/django.md says."""

import json
import secrets
import sys

import django
from django.conf import settings

given = json.loads(sys.argv[1])

settings.configure(
    SECRET_KEY=secrets.token_urlsafe(48),
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    USE_TZ=True,
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": f"{given['folder']}/site.db"}},
    INSTALLED_APPS=[
        "django.contrib.contenttypes",
        "django.contrib.auth",
        "rest_framework.authtoken",
        "rest_framework_simplejwt.token_blacklist",
    ],
    MIDDLEWARE=["corsheaders.middleware.CorsMiddleware", "django.middleware.common.CommonMiddleware"],
    CORS_ALLOWED_ORIGINS=[given["appOrigin"]],
    REST_FRAMEWORK={
        "DEFAULT_AUTHENTICATION_CLASSES": given["authenticationClasses"],
        "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    },
    SIMPLE_JWT=given.get("simpleJwt", {}),
)
django.setup()

# These read the settings as they are imported.
from django.contrib.auth import get_user_model
from django.core.management import call_command
from django.core.servers.basehttp import run
from django.core.wsgi import get_wsgi_application
from django.urls import path
from rest_framework.authtoken.views import obtain_auth_token
from rest_framework.decorators import api_view
from rest_framework.response import Response
from rest_framework_simplejwt.views import TokenBlacklistView, TokenObtainPairView, TokenRefreshView


@api_view(["GET", "POST"])
def things(request):
    return Response(request.data)


@api_view(["POST"])
def delete_token(request):
    request.auth.delete()
    return Response(status=204)


urlpatterns = [
    path("api/token/", TokenObtainPairView.as_view()),
    path("api/token/refresh/", TokenRefreshView.as_view()),
    path("api/token/blacklist/", TokenBlacklistView.as_view()),
    path("api-token-auth/", obtain_auth_token),
    path("logout/", delete_token),
    path("things", things),
]

call_command("migrate", verbosity=0)
get_user_model().objects.create_user(given["account"]["name"], password=given["account"]["password"])
run("127.0.0.1", given["port"], get_wsgi_application(), threading=True)
