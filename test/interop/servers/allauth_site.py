"""django-allauth's headless API, set up as docs/backends/django.md says."""

from django_parts import configure, given, serve, test_routes

APP = given["appOrigin"]

configure(
    ["django.contrib.sessions", *(f"allauth{part}" for part in ("", ".account", ".headless", ".mfa", ".usersessions"))],
    [
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
        "allauth.account.middleware.AccountMiddleware",
    ],
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}],
    AUTHENTICATION_BACKENDS=["allauth.account.auth_backends.AuthenticationBackend"],
    CORS_ALLOW_CREDENTIALS=True,
    CSRF_TRUSTED_ORIGINS=[APP],
    HEADLESS_ONLY=True,
    HEADLESS_FRONTEND_URLS={
        "account_confirm_email": f"{APP}/verify?key={{key}}",
        "account_reset_password_from_key": f"{APP}/reset?key={{key}}",
        "account_reset_password": f"{APP}/reset",
        "account_signup": f"{APP}/login",
    },
    # Every test's user has the same IP address, and is quicker than a person. Wrong passwords have their default limit.
    ACCOUNT_RATE_LIMITS={
        **dict.fromkeys(["login", "signup", "confirm_email", "reset_password_from_key"]),
        "login_failed": "5/300s/key",
    },
)

# These read the settings as they are imported.
from allauth.account.models import EmailAddress
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.contrib.auth.models import User
from django.http import JsonResponse
from django.urls import include, path


def things(request):
    return JsonResponse({}, status=200 if request.user.is_authenticated else 401)


def add_user(username, email, password, **_):
    user = User.objects.create_user(username, email, password)
    EmailAddress.objects.create(user=user, email=email, verified=True, primary=True)


def enrol(email, **_):
    user, secret = User.objects.get(email=email), generate_totp_secret()
    TOTP.activate(user, secret)
    return {"secret": secret, "recoveryCodes": RecoveryCodes.activate(user).get_unused_codes()}


def deactivate(email, **_):
    User.objects.filter(email=email).update(is_active=False)


urlpatterns = [
    path("_allauth/", include("allauth.headless.urls")),
    path("things", things),
    test_routes(addUser=add_user, enrol=enrol, endSessions=deactivate),
]

serve()
