"""Stands in for GitHub and for an OpenID Connect provider, each with one user."""

import json
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

KEY = rsa.generate_private_key(65537, 2048)


class Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        url = self.server.url
        form = parse_qs(self.rfile.read(int(self.headers.get("Content-Length", 0))).decode())
        claims = {"iss": url, "aud": "client-id", "sub": "subject-of-dee", "iat": int(time.time()), "exp": int(time.time()) + 600}
        claims |= {"uid": "dee", "isMemberOf": ["science", "editors"], "amr": ["pwd"], "auth_time": 1700000000}
        claims["nonce"] = form.get("code", [""])[0]  # The browser brings the nonce back as its code.
        answers = {
            "/login/oauth/access_token": {"access_token": "gho_fixture"},
            "/api/v3/user": {"login": "octo", "id": 3000000000, "name": "Octo"},
            "/api/v3/user/emails": [{"email": "octo@example.org", "primary": True, "verified": True}],
            "/api/v3/user/teams": [{"id": 700, "slug": "science", "name": "science", "organization": {"login": "Lab", "id": 1}}],
            "/.well-known/openid-configuration": {"issuer": url, "authorization_endpoint": url + "/login", "token_endpoint": url + "/token", "jwks_uri": url + "/keys"},
            "/keys": {"keys": [json.loads(jwt.algorithms.RSAAlgorithm.to_jwk(KEY.public_key()))]},
            "/token": {"access_token": "unused", "token_type": "Bearer", "id_token": jwt.encode(claims, KEY, "RS256")},
        }
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(answers[urlsplit(self.path).path]).encode())

    do_POST = do_GET

    def log_message(self, *_):
        pass


@contextmanager
def settings():
    """Serves both, and gives the settings of a site that uses each."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Provider) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        client = {"clientId": "client-id", "clientSecret": "client-secret"}
        oidc = client | {"issuer": server.url, "pinSubject": True, "strongLogin": {"scopes": ["write:all"], "amr": ["mfa"]}}
        yield [
            {"github": client | {"url": server.url}, "allocateIds": False, "groupMapping": {"read:all": [{"github": {"organization": "Lab", "team": "science"}}]}},
            {"oidc": oidc, "groupMapping": {"read:all": ["science"], "write:all": ["editors"]}},
        ]
        server.shutdown()
