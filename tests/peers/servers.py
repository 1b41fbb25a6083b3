"""Loopback servers that take Campo's messages: aiosmtpd for mail, and stand-ins for the web services.

The stand-ins are written from ntfy's page on publishing and from Telegram's Bot API, and refuse what those refuse.
"""

import email
import email.header
import email.policy
import http.server
import json
import logging
import re
import ssl
import subprocess
import threading

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

logging.getLogger("mail.log").disabled = True


def certificate(site, name="localhost", trusted=True):
    """A server's TLS context. Its authority is the only one that the site's programs trust, or else unknown to them."""
    def openssl(*arguments):
        key = "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-days", "2"
        subprocess.run(["openssl", "req", "-x509", *key, *arguments], cwd=site.folder, check=True, capture_output=True)

    for authority in "trusted", "unknown":
        if not (site.folder / f"{authority}.pem").exists():
            openssl("-subj", f"/CN={authority}", "-keyout", f"{authority}.key", "-out", f"{authority}.pem")
    site.environment["SSL_CERT_FILE"] = str(site.folder / "trusted.pem")
    authority = "trusted" if trusted else "unknown"
    extensions = "-addext", f"subjectAltName=DNS:{name}", "-addext", "basicConstraints=critical,CA:FALSE"
    openssl("-subj", f"/CN={name}", "-CA", f"{authority}.pem", "-CAkey", f"{authority}.key", *extensions, "-keyout", "server.key", "-out", "server.pem")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(site.folder / "server.pem", site.folder / "server.key")
    return context


class MailServer:
    """`tls` wraps the connection, and `starttls` is offered within it. With `password` it insists on a log-in."""

    def __init__(self, site, tls=None, starttls=None, password=None):
        self.port, self.password, self.mails, self.logins = site.reserve_port(), password, [], []
        # It offers to take a password in clear too, so that a client that would send one is found out.
        options = {"authenticator": self.authenticate, "auth_require_tls": False, "tls_context": starttls}
        controller = Controller(self, hostname="127.0.0.1", port=self.port, ssl_context=tls, ready_timeout=30, **options)
        controller.start()
        site.callback(controller.stop)

    def authenticate(self, server, session, envelope, mechanism, login):
        self.logins.append((login.login.decode(), login.password.decode()))
        return AuthResult(success=login.password.decode() == self.password, handled=False)

    async def handle_DATA(self, server, session, envelope):
        if self.password and not session.authenticated:
            return "530 5.7.0 Authentication required"
        self.mails.append((envelope.rcpt_tos, email.message_from_bytes(envelope.content, policy=email.policy.default)))
        return "250 OK"


class WebServer:
    """A webhook. `script` lists the statuses of the first answers, and `hangs` keeps every answer back."""

    def __init__(self, site, tls=None, script=(), hangs=False):
        self.taken, self.requests, self.script, released = [], 0, list(script), threading.Event()
        owner = self

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"]))
                owner.requests += 1
                if hangs:
                    released.wait()
                    return
                status, answer = (owner.script.pop(0), {"echo": self.path}) if owner.script else owner.answer(self.path, self.headers, body)
                self.send_response(status)
                self.send_header("Location", "/elsewhere")
                self.send_header("Content-Length", len(json.dumps(answer)))
                self.end_headers()
                self.wfile.write(json.dumps(answer).encode())

            def log_message(self, *_):
                pass

        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        self.url = f"https://localhost:{server.server_port}" if tls else f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        for ending in server.server_close, server.shutdown, released.set:
            site.callback(ending)

    def answer(self, path, headers, body):
        if headers.get_content_type() != "application/json":
            return 415, {}
        self.taken.append(json.loads(body))
        return 200, {}


class Ntfy(WebServer):
    """A topic whose name begins with `private` needs the token `tk_right`."""

    def answer(self, path, headers, body):
        if not re.fullmatch(r"/[-_A-Za-z0-9]{1,64}", path):
            return 404, {"http": 404, "error": "page not found"}
        if path.startswith("/private") and headers["Authorization"] != "Bearer tk_right":
            return 403, {"http": 403, "error": "forbidden"}
        if len(body) > 4096 or headers.get("Priority", "3") not in "1 2 3 4 5 min low default high max urgent".split():
            return 400, {"http": 400, "error": "invalid request"}
        title = str(email.header.make_header(email.header.decode_header(headers["Title"])))
        self.taken.append({"topic": path[1:], "title": title, "message": body.decode(), "priority": headers["Priority"]})
        return 200, {"id": "a", "event": "message", **self.taken[-1]}


class Telegram(WebServer):
    TOKEN, CHAT = "123456:ABC-secret_ghIkl", "-1001"

    def answer(self, path, headers, body):
        def refusal(code, description):
            return code, {"ok": False, "error_code": code, "description": description}

        if path != f"/bot{self.TOKEN}/sendMessage":
            return refusal(401, "Unauthorized") if re.fullmatch(r"/bot\d+:[-\w]+/sendMessage", path) else refusal(404, "Not Found")
        message = json.loads(body) if headers.get_content_type() == "application/json" else {}
        if str(message.get("chat_id")) != self.CHAT:
            return refusal(400, "Bad Request: chat not found")
        if not 1 <= len(message.get("text", "")) <= 4096:
            return refusal(400, "Bad Request: message is too long")
        self.taken.append(message)
        return 200, {"ok": True, "result": {"message_id": len(self.taken), "text": message["text"]}}
