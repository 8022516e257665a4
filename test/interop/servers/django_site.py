"""Django REST framework with Simple JWT, djoser and its own tokens, set up as docs/backends/django.md says."""

from django_parts import configure, given, serve, test_routes

JWT_CLASS = "rest_framework_simplejwt.authentication.JWTAuthentication"

configure(
    ["rest_framework.authtoken", "rest_framework_simplejwt.token_blacklist", "djoser"],
    REST_FRAMEWORK={
        "DEFAULT_AUTHENTICATION_CLASSES": given.get("authenticationClasses", [JWT_CLASS]),
        "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    },
    SIMPLE_JWT=given.get("simpleJwt", {}),
    DJOSER={
        "EMAIL": {"activation": "__main__.ActivationMail", "password_reset": "__main__.ResetMail"},
        **given.get("djoser", {}),
    },
)

# These read the settings as they are imported.
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import send_mail
from django.urls import include, path
from djoser.utils import encode_uid
from rest_framework.authtoken.views import obtain_auth_token
from rest_framework.decorators import api_view
from rest_framework.response import Response
from rest_framework_simplejwt.views import TokenBlacklistView, TokenObtainPairView, TokenRefreshView


def mail_that_links_to(route):
    """djoser's own mails need django-templated-mail, which Debian lacks. This makes the same link."""

    class Mail:
        def __init__(self, _request, context):
            user = context["user"]
            self.query = f"uid={encode_uid(user.pk)}&token={default_token_generator.make_token(user)}"

        def send(self, to):
            send_mail(route, f"{given['appOrigin']}/{route}?{self.query}", None, to)

    return Mail


ActivationMail, ResetMail = mail_that_links_to("verify"), mail_that_links_to("reset")


@api_view(["GET", "POST"])
def things(request):
    return Response(request.data)


@api_view(["POST"])
def delete_token(request):
    request.auth.delete()
    return Response(status=204)


def add_user(username, password, email=None, **_):
    User.objects.create_user(username, email, password)


def deactivate(username, **_):
    User.objects.filter(username=username).update(is_active=False)


urlpatterns = [
    path("api/token/", TokenObtainPairView.as_view()),
    path("api/token/refresh/", TokenRefreshView.as_view()),
    path("api/token/blacklist/", TokenBlacklistView.as_view()),
    path("auth/", include("djoser.urls")),
    path("auth/", include("djoser.urls.jwt")),
    path("api-token-auth/", obtain_auth_token),
    path("logout/", delete_token),
    path("things", things),
    test_routes(addUser=add_user, endSessions=deactivate),
]

serve()
