#!/usr/bin/env python3
"""Has an earlier release write the data of its format. See README.md."""

import base64
import json
import os
import re
import shutil
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

import providers
import yaml

RELEASE = sys.argv[1]
FORMAT = {"1.0.0": 1, "1.1.0": 2}[subprocess.check_output([RELEASE, "--version"], text=True).split()[-1]]
HERE = Path(__file__).resolve().parent / str(FORMAT)
API = "/auth/api/v1"
CALLBACK = "https://wiki.example.org/callback"
BOOTSTRAP = "gt-" + "B" * 22 + "." + "b" * 22
YEAR_2200 = 7258118400


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return str(probe.getsockname()[1])


@contextmanager
def serving(port, *command, **options):
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, **options)
    try:
        while True:
            assert process.poll() is None, f"{command[0]} did not start"
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", int(port))) == 0:
                    break
            time.sleep(0.1)
        yield
    finally:
        process.terminate()
        process.wait()


def bearer(token):
    return {"Authorization": "Bearer " + token}


class Site:
    def __init__(self, variables):
        self.port = free_port()
        variables |= {"CONFIG_PATH": str(HERE / "gafaelfawr.yaml"), "BOOTSTRAP_TOKEN": BOOTSTRAP}
        self.env = os.environ | {"GAFAELFAWR_" + name: value for name, value in variables.items()}

    def cli(self, *arguments):
        return run(RELEASE, *arguments, env=self.env).strip()

    def running(self, *options):
        return serving(self.port, RELEASE, "run", "--port", self.port, *options, env=self.env)

    def send(self, headers, method, path, body=None):
        """Returns the status, the headers and the JSON. A body that is text is a form."""
        sent = {"X-Original-URL": "https://data.example.org/app", "X-Forwarded-For": "192.0.2.7"}
        sent["Content-Type"] = "application/" + ("x-www-form-urlencoded" if isinstance(body, str) else "json")
        link = HTTPConnection("127.0.0.1", self.port)
        link.request(method, path, json.dumps(body) if isinstance(body, dict) else body, sent | headers)
        reply = link.getresponse()
        text = reply.read()
        return reply.status, reply.headers, json.loads(text) if text[:1] in (b"{", b"[") else None

    def do(self, headers, method, path, body=None):
        """Sends a request that must succeed, and keeps any cookie in the headers."""
        status, received, answer = self.send(headers, method, path, body)
        assert status < 400, (method, path, status, answer)
        for cookie in received.get_all("Set-Cookie", []):
            if cookie.startswith("gafaelfawr="):
                headers["Cookie"] = cookie.split(";")[0]
        return answer or received

    def sign_in(self, username, scopes):
        browser = {}
        self.do(browser, "GET", "/login?" + urlsplit(self.cli("login-link", username, "--scope", scopes)).query)
        browser["X-CSRF-Token"] = self.do(browser, "GET", API + "/login")["csrf"]
        return browser

    def log_in(self, settings):
        """Runs the site with a provider for one login."""
        with tempfile.NamedTemporaryFile("w") as file:
            yaml.safe_dump(yaml.safe_load((HERE / "gafaelfawr.yaml").read_text()) | settings, file)
            with self.running("--config-path", file.name):
                browser = {"Host": "data.example.org", "X-Forwarded-Proto": "https"}
                asked = parse_qs(urlsplit(self.do(browser, "GET", "/login?rd=https://data.example.org/")["Location"]).query)
                self.do(browser, "GET", "/login?" + urlencode({"code": asked.get("nonce", ["any"])[0], "state": asked["state"][0]}))
                return {"Cookie": browser["Cookie"]}


def fill(site, browsers):
    """Uses every feature that stores something. Returns the requests that read it all back."""
    root = site.sign_in("root", "admin:token,user:token,read:all")
    ada = site.sign_in("ada", "user:token,read:all,write:all")
    helper = site.sign_in("root", "admin:token,user:token")
    holders, delegations = [root, ada, helper, *browsers], []

    def api(who, method, path, body=None):
        return site.do(who, method, API + path, body)

    def create(username, **fields):
        kind = {"token_type": "service"} if username.startswith("bot-") else {"token_type": "user", "token_name": "main"}
        token = api(root, "POST", "/tokens", {"username": username, "scopes": ["read:all"]} | kind | fields)["token"]
        holders.append(bearer(token))
        return token

    def delegate(parent, query):
        delegations.append((parent, "GET", "/ingress/auth?" + query))
        holders.append(bearer(site.send(*delegations[-1])[1]["X-Auth-Request-Token"]))
        return holders[-1]

    portal = "delegate_to=portal&delegate_scope=read:all"
    delegate(delegate(ada, "notebook=true"), portal)
    delegate(ada, portal)
    laptop = api(ada, "POST", "/users/ada/tokens", {"token_name": "laptop", "scopes": ["read:all", "write:all"]})["token"]
    holders.append(bearer(laptop) | {"X-Forwarded-For": "2001:db8::7"})
    delegate(holders[-1], "notebook=true")
    api(root, "PATCH", "/users/ada/tokens/" + laptop[3:25], {"token_name": "portátil, \"李\"", "scopes": ["read:all"], "expires": YEAR_2200})
    delegate(bearer(create("bot-ingest")), portal)
    create("bea", name="Béa O'Neil", email="bea@example.org", uid=4000000000, gid=71, groups=[{"name": "science", "id": 71}])
    create("cyd", groups=[{"name": "science", "id": 71}, {"name": "optics", "id": 72}])
    create("frozen")
    create("leaving")
    api(root, "DELETE", "/users/gone/tokens/" + create("gone")[3:25])
    api(root, "PUT", "/users/frozen/account", {"frozen": True, "reason": "Lost a laptop"})
    api(root, "PUT", "/users/leaving/account", {"expires": YEAR_2200, "reason": "Visitor"})
    api(helper, "PUT", "/impersonation", {"username": "bea"})
    delegate(helper, "notebook=true")
    for username in ("ada", "bea"):
        api(root, "POST", "/admins", {"username": username})
    api(root, "DELETE", "/admins/bea")
    quota = {"default": {"api": {"tap": 50}, "notebook": {"cpu": 1.5, "memory": 8}}, "groups": {"science": {"api": {"tap": 7}}}, "bypass": ["staff"]}
    if FORMAT >= 2:
        quota["default"]["disk"] = {"/home": 32212254720}
        create("d.o_t")
        create("deleted")
        api(root, "DELETE", "/users/deleted")
        api(root, "POST", "/oidc-clients", {"return_uri": CALLBACK + "?a=b", "notes": "Two\nlines"})
        hub = bearer(create("bot-hub"))
        for number in range(35):
            delegations.append((hub, "GET", f"/ingress/auth?delegate_to=service{number}"))
            site.do(*delegations[-1])
    api(root, "PUT", "/quota-overrides", quota)

    secret = api(root, "POST", "/oidc-clients", {"id": "wiki", "return_uri": CALLBACK, "required_scopes": ["read:all"], "description": "The wiki"})["secret"]
    wiki = {"Authorization": "Basic " + base64.b64encode(f"wiki:{secret}".encode()).decode()}
    request = urlencode({"client_id": "wiki", "redirect_uri": CALLBACK, "response_type": "code", "scope": "openid groups"})
    code = parse_qs(urlsplit(site.do(ada, "GET", "/auth/openid/login?" + request)["Location"]).query)["code"][0]
    grant = urlencode({"grant_type": "authorization_code", "code": code, "redirect_uri": CALLBACK})
    access = site.do(wiki, "POST", "/auth/openid/token", grant)["access_token"]
    holders.append(bearer(access))
    identities = [(who, "GET", API + path) for who in holders for path in ("/token-info", "/user-info")]
    for each in identities:  # Allocates the IDs.
        site.send(*each)

    # The histories come first, since the other requests add to them.
    users = ("ada", "bea", "bot-ingest", "cyd", "frozen", "gone", "leaving", "root")
    lists = ["/admins", "/quota-overrides", "/oidc-clients", "/users/frozen/account", "/users/leaving/account"]
    return [
        *((bearer(BOOTSTRAP), "GET", f"{API}/history/{name}") for name in ("token-auth", "token-changes", "admins")),
        *((root, "GET", API + path) for path in lists + [f"/users/{name}/tokens" for name in users]),
        *identities,
        *delegations,
        (ada, "GET", API + "/login"),
        (helper, "GET", API + "/impersonation"),
        (wiki, "POST", "/auth/openid/introspect", "token=" + access),
        (bearer(access), "GET", "/auth/openid/userinfo"),
        ({}, "GET", "/.well-known/jwks.json"),
    ]


def record(site, folder, dump):
    (HERE / folder).mkdir(exist_ok=True)
    site.cli("init")
    with providers.settings() as each:
        browsers = [site.log_in(settings) for settings in each if FORMAT >= 2]
    with site.running():
        requests = fill(site, browsers)
    for name, text in dump().items():
        (HERE / folder / name).write_text(text)
    with site.running(), (HERE / folder / "answers.jsonl").open("w") as out:
        for headers, method, path, *form in requests:
            status, received, answer = site.send(headers, method, path, *form)
            assert status in (200, 401, 403), (path, status, answer)
            exchange = {"path": path, "headers": headers, "form": form[0] if form else None, "status": status}
            exchange |= {"child": received["X-Auth-Request-Token"], "body": answer if status == 200 else None}
            print(json.dumps({name: value for name, value in exchange.items() if value is not None}, ensure_ascii=False), file=out)


def standalone(home):
    def dump():
        return {"sqlite.sql": "\n".join(sqlite3.connect(f"{home}/data/gafaelfawr.db").iterdump()) + "\n"}

    record(Site({"DATA_DIR": f"{home}/data"}), "standalone", dump)


def shared(home):
    postgres, redis = free_port(), free_port()
    secrets = {"SESSION_SECRET": run(RELEASE, "generate-session-secret").strip(), "OIDC_SERVER_KEY": run(RELEASE, "generate-key")}

    def ask(*words):
        return run("redis-cli", "-p", redis, *words).strip()

    def dump():
        sql = run("pg_dump", "-h", "127.0.0.1", "-p", postgres, "-U", "postgres", "--inserts", "--no-owner", "--no-privileges")
        lines = [line for line in sql.splitlines() if line and not re.match(r"--|\\|SET ", line)]
        keys = {key: {"value": ask("GET", key), "expires": int(ask("EXPIRETIME", key))} for key in sorted(ask("KEYS", "*").split())}
        texts = {"redis.json": keys, "secrets.json": secrets}
        return {"postgres.sql": "\n".join(lines) + "\n"} | {name: json.dumps(value, indent=1) + "\n" for name, value in texts.items()}

    owner = {}
    if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
        shutil.chown(home, "postgres")
        owner = {"user": "postgres", "cwd": home}
    run("initdb", "-D", f"{home}/postgres", "-U", "postgres", "-A", "trust", "-E", "UTF8", "-N", **owner)
    with (
        serving(postgres, "postgres", "-D", f"{home}/postgres", "-h", "127.0.0.1", "-p", postgres, "-k", "", **owner),
        serving(redis, "redis-server", "--bind", "127.0.0.1", "--port", redis, "--save", ""),
    ):
        urls = {"DATABASE_URL": f"postgresql://postgres@127.0.0.1:{postgres}/postgres", "REDIS_PERSISTENT_URL": f"redis://127.0.0.1:{redis}/0"}
        record(Site(secrets | urls), "shared", dump)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        standalone(scratch)
        shared(scratch)
