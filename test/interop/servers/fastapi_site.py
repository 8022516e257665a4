"""FastAPI's OAuth 2 password flow. As in its tutorial, a token has `exp`, and there is no `iat` or `expires_in`."""

import json
import secrets
import sys
import time

import jwt
import uvicorn
from fastapi import Body, Depends, FastAPI, HTTPException
from fastapi.middleware.cors import CORSMiddleware
from fastapi.security import oauth2

given = json.loads(sys.argv[1])
passwords = {}
login_form = getattr(oauth2, given["formClass"])
bearer_token = oauth2.OAuth2PasswordBearer(tokenUrl="token")

app = FastAPI()
app.add_middleware(CORSMiddleware, allow_origins=[given["appOrigin"]], allow_methods=["*"], allow_headers=["*"])


@app.post("/test/addUser")
def add_user(username: str = Body(), password: str = Body()):
    passwords[username] = password


@app.post("/test/endSessions")
def change_key():
    app.state.key = secrets.token_urlsafe(48)


@app.post("/token")
def log_in(form=Depends(login_form)):
    if passwords.get(form.username) != form.password:
        raise HTTPException(401, "Wrong name or password")
    claims = {"sub": form.username, "exp": int(time.time()) + given["tokenSeconds"]}
    return {"access_token": jwt.encode(claims, app.state.key, algorithm="HS256"), "token_type": "bearer"}


@app.get("/things")
def things(token: str = Depends(bearer_token)):
    try:
        jwt.decode(token, app.state.key, algorithms=["HS256"])
    except jwt.InvalidTokenError as error:
        raise HTTPException(401, "No valid token") from error
    return []


change_key()
uvicorn.run(app, host="127.0.0.1", port=given["port"], log_level="warning")
