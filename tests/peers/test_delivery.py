"""Alerts on their way out, to servers on loopback."""

import json
import os
import pty
import subprocess
import unittest

from harness import Site, read_until, recent_card, wait_until
from servers import MailServer, Ntfy, Telegram, WebServer, certificate

# Each part of these names means something in a header, in markup or in JSON.
STATION, CHANNEL = 'Serra <b>"è"</b> =?utf-8?q?x?=', "T<i>&\\(C)"
PASSWORD = "pa55 w0rd-è"


class Delivery(unittest.TestCase):
    def setUp(self):
        self.site = self.enterContext(Site())

    def add_frosty_station(self, values=(9, 3, -1.8, 8, 12)):
        port = self.site.simulate(recent_card(values, CHANNEL))
        self.site.cli("station", "add", STATION, "--kind", "dlg", "--port", port, "--file", self.site.log, "--limit", f"{CHANNEL}=5..35")

    def add(self, name, *options, secret=None):
        if secret:
            (self.site.folder / "secret").write_text(secret + "\r\n")
            options = (*options, "--secret-file", "secret")
        return self.site.cli("notify", "add", name, *options)

    def add_mail(self, name, url, secret=None):
        self.add(name, "--email", "grower@example.org", "--from", "campo@example.org", "--smtp", url, secret=secret)

    def assert_kept_secret(self, secret, *results):
        stored = [file.read_text() for file in self.site.folder.rglob("*") if file.suffix in (".log", ".toml") and file.name != "destinations.toml"]
        self.assertNotIn(secret, json.dumps([stored, self.site.cli("notify", "list"), results], ensure_ascii=False))
        self.assertEqual((self.site.folder / "destinations.toml").stat().st_mode & 0o077, 0)

    def test_mail_with_and_without_tls_and_a_password(self):
        self.add_frosty_station()
        servers = {
            "smtp": MailServer(self.site),
            "smtps": MailServer(self.site, tls=certificate(self.site), password=PASSWORD),
            "smtp+starttls": MailServer(self.site, starttls=certificate(self.site), password=PASSWORD),
        }
        for scheme, server in servers.items():
            self.add_mail(scheme, f"{scheme}://localhost:{server.port}", server.password)
        result = self.site.cli("collect", "--lang", "it", "--trace", "trace.log")
        for scheme, server in servers.items():
            ((recipients, mail),) = server.mails
            self.assertEqual((recipients, mail.get_content_type()), (["grower@example.org"], "text/plain"), scheme)
            self.assertEqual(mail["Subject"], "Campo: 1 avviso da " + STATION.replace("=?", "= ?"))
            self.assertIn(f"{STATION}: {CHANNEL} a -1,8", mail.get_content())
            self.assertEqual(server.logins, [("campo@example.org", PASSWORD)] if server.password else [])
        self.assert_kept_secret(PASSWORD, result)

    def test_no_mail_or_password_goes_to_a_server_that_cannot_be_trusted(self):
        cases = [
            ("smtps", MailServer(self.site, tls=certificate(self.site, trusted=False)), "send-certificate"),
            ("smtps", MailServer(self.site, tls=certificate(self.site, name="other.example.org")), "send-certificate"),
            ("smtp+starttls", MailServer(self.site, starttls=certificate(self.site, trusted=False)), "send-certificate"),
            ("smtp+starttls", MailServer(self.site), "send-no-tls"),
            ("smtps", MailServer(self.site), "send-no-tls"),
        ]
        for number, (scheme, server, code) in enumerate(cases):
            self.add_mail(number, f"{scheme}://localhost:{server.port}", PASSWORD)
            self.assertEqual((self.site.refusal("notify", "test", number)["code"], server.mails, server.logins), (code, [], []), number)
        self.site.environment["CAMPO_SECRET"] = PASSWORD
        plain = "notify", "add", "plain", "--email", "a@example.org", "--from", "b@example.org", "--smtp", "smtp://localhost"
        self.assertEqual(self.site.refusal(*plain, status=2)["code"], "secret-in-clear")

    def test_a_wrong_or_missing_password_is_named(self):
        server = MailServer(self.site, tls=certificate(self.site), password=PASSWORD)
        for name, secret in ("wrong", "not-the-one"), ("missing", None):
            self.add_mail(name, f"smtps://localhost:{server.port}", secret)
            self.assertEqual(self.site.refusal("notify", "test", name)["code"], "send-unauthorised")

    def test_a_password_is_asked_for_and_not_shown(self):
        server = MailServer(self.site, tls=certificate(self.site), password="typed-unseen")
        command = [self.site.programs / "campo-cli", "notify", "add", "M", "--email", "a@example.org", "--from", "b@example.org", "--smtp", f"smtps://localhost:{server.port}"]
        terminal, far_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        self.addCleanup(os.close, far_end)
        process = self.site.start("setsid", "--ctty", "--wait", *command, stdin=far_end, stdout=far_end, stderr=far_end)
        self.assertIn(b"Password:", read_until(terminal, b"Password:", 30))
        wait_until(lambda: not pty.tcgetattr(far_end)[3] & 8, "the echo to be off")
        os.write(terminal, b"typed-unseen\n")
        self.assertNotIn(b"typed-unseen", read_until(terminal, b"added", 30))
        self.assertEqual(process.wait(30), 0)
        self.site.cli("notify", "test", "M")
        self.assertEqual(len(server.mails), 1)

    def test_ntfy_and_telegram_get_one_message_each_however_many_alerts(self):
        self.add_frosty_station([9, -1.8] * 120 + [9])
        ntfy, telegram = Ntfy(self.site, tls=certificate(self.site)), Telegram(self.site, tls=certificate(self.site))
        self.add("N", "--ntfy", f"{ntfy.url}/private-hard-to-guess", secret="tk_right")
        self.add("T", "--telegram", Telegram.CHAT, "--server", telegram.url, secret=Telegram.TOKEN)
        result = self.site.cli("collect")
        ((push,), (chat,)) = ntfy.taken, telegram.taken
        self.assertEqual((push["title"], push["priority"]), (f"Campo: 120 alerts from {STATION}", "high"))
        self.assertNotIn("parse_mode", chat)
        for text in push["message"], chat["text"]:
            self.assertIn(f"{STATION}: {CHANNEL} fell to -1.8", text)
            self.assertTrue(text.endswith(f"and {120 - text.count('fell to')} more."), text)
        for secret in "tk_right", "secret_ghIkl", "hard-to-guess":
            self.assert_kept_secret(secret, result)

    def test_each_refusal_of_a_web_service_has_its_remedy_and_tells_no_secret(self):
        ntfy, telegram = Ntfy(self.site), Telegram(self.site)
        to_chat = lambda chat, server=telegram: ("--telegram", chat, "--server", server.url)
        cases = [
            (("--ntfy", f"{ntfy.url}/private"), "tk_wrong", "send-unauthorised"),
            (to_chat(Telegram.CHAT), "1:wrong-token", "send-unauthorised"),
            (to_chat("77"), Telegram.TOKEN, "send-not-found"),
            (to_chat("77", Telegram(self.site, script=[429])), Telegram.TOKEN, "send-too-many"),
            (to_chat("77", Telegram(self.site, script=[200])), Telegram.TOKEN, "send-garbled"),
            (("--webhook", WebServer(self.site, script=[302]).url), "hook-token", "send-refused"),
            (("--webhook", WebServer(self.site, tls=certificate(self.site, trusted=False)).url), "hook-token", "send-certificate"),
            (("--webhook", f"http://127.0.0.1:{self.site.reserve_port()}"), "hook-token", "send-unreachable"),
        ]
        for number, (options, secret, code) in enumerate(cases):
            self.add(number, *options, secret=secret)
            refusal = self.site.refusal("notify", "test", number)
            self.assertEqual((refusal["code"], bool(refusal["remedy"])), (code, True), number)
            self.assert_kept_secret(secret, refusal)

    def test_a_webhook_that_fails_changes_no_exit_status_and_gets_the_alert_later_once(self):
        self.add_frosty_station()
        hook = WebServer(self.site, script=[503])
        self.add("W", "--webhook", hook.url)
        self.assertIn("503", self.site.cli("collect")["warnings"][0])
        for _ in range(2):
            self.assertNotIn("warnings", self.site.cli("collect"))
        listed = self.site.cli("alerts", "list")["alerts"]
        self.assertEqual([message["alerts"] for message in hook.taken], [listed])
        self.assertEqual([(alert["station"], alert["channel"], alert["extreme"]) for alert in listed], [(STATION, CHANNEL, -1.8)])

    def test_a_text_message_goes_through_the_modem_that_dialled(self):
        port = self.site.simulate(recent_card([9, -1.8, 9], 'T";à'), "--modem", "--sim-pin", "4321")
        self.site.cli("station", "add", "Serra", "--kind", "dlg", "--port", port, "--phone", 345, "--pin", 4321, "--file", self.site.log, "--limit", 'T";à=5..')
        self.add("S", "--sms", "+39 333 1234567", "--port", port)
        self.assertNotIn("warnings", self.site.cli("collect", "--trace", "trace"))
        sent = b"".join(data for _, direction, data in self.site.trace() if direction == ">")
        self.assertRegex(sent, rb"AT\+CMGS=\"\+393331234567\"\rCampo: Serra: T'a -1\.8 \([\d/: ]+\)\x1a$")

    def test_a_desktop_shows_the_alert_as_text(self):
        self.add_frosty_station()
        self.add("PC", "--desktop")
        self.assertEqual(self.site.refusal("notify", "test", "PC")["code"], "send-no-desktop")
        self.site.start_screen()
        bus = self.site.start("dbus-daemon", "--session", "--print-address", f"--address=unix:path={self.site.folder}/bus", stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.site.environment["DBUS_SESSION_BUS_ADDRESS"] = bus.stdout.readline().strip()
        printed = self.enterContext(open(self.site.folder / "shown", "w"))
        self.site.start("stdbuf", "-oL", "dunst", "-print", stdout=printed, stderr=subprocess.DEVNULL)
        owner = "dbus-send", "--session", "--print-reply", "--dest=org.freedesktop.DBus", "/", "org.freedesktop.DBus.ListNames"
        wait_until(lambda: "Notifications" in self.site.output(*owner), "the notification server")
        self.assertNotIn("warnings", self.site.cli("collect"))
        wait_until(lambda: "T&lt;i&gt;&amp;\\(C) fell to -1.8" in (self.site.folder / "shown").read_text(), "the notification")
