"""What the Django sites have in common. The routes under /test are the tests' way in."""

import json
import secrets
import sys

import django
from django.conf import settings

given = json.loads(sys.argv[1])


def configure(apps, middleware=(), **more):
    settings.configure(
        SECRET_KEY=secrets.token_urlsafe(48),
        ALLOWED_HOSTS=["127.0.0.1", "localhost"],
        ROOT_URLCONF="__main__",
        USE_TZ=True,
        DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": f"{given['folder']}/site.db"}},
        INSTALLED_APPS=["django.contrib.contenttypes", "django.contrib.auth", *apps],
        MIDDLEWARE=["corsheaders.middleware.CorsMiddleware", "django.middleware.common.CommonMiddleware", *middleware],
        CORS_ALLOWED_ORIGINS=[given["appOrigin"]],
        EMAIL_BACKEND="django.core.mail.backends.locmem.EmailBackend",
        AUTH_PASSWORD_VALIDATORS=[{"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"}],
        # The real hasher is slow on purpose.
        PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"],
        **more,
        **given.get("django", {}),
    )
    django.setup()


def test_routes(**actions):
    """Each action gets the posted fields, and gives what to answer."""
    from django.core import mail
    from django.http import JsonResponse
    from django.urls import path
    from django.views.decorators.csrf import csrf_exempt

    def mails(email):
        return [sent.body for sent in getattr(mail, "outbox", []) if email in sent.to]

    @csrf_exempt
    def act(request, name):
        return JsonResponse({"mails": mails, **actions}[name](**json.loads(request.body)), safe=False)

    return path("test/<name>", act)


def serve():
    from django.core.management import call_command
    from django.core.servers.basehttp import run
    from django.core.wsgi import get_wsgi_application

    call_command("migrate", verbosity=0)
    run("127.0.0.1", given["port"], get_wsgi_application(), threading=True)
