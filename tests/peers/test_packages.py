"""The four packages, installed and used as their users would."""

import json
import os
import re
import shlex
import subprocess
import unittest
import unittest.mock
import zipfile

from harness import ROOT, TARGET, Site, card, wait_until
from wine import Wine

VERSION = re.search(r'^version = "(.*)"', (ROOT / "Cargo.toml").read_text(), re.MULTILINE)[1]
DIST = TARGET / "dist"
CARD = card(300)
AS_ROOT = [] if os.geteuid() == 0 else ["sudo"]


def output(*command, **options):
    ended = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout


def window_of(site, width):
    """Campo's own window is 1024 wide, and a message box far less."""
    found = site.output("xdotool", "search", "--onlyvisible", "--name", "^Campo$").split()
    widths = {window: re.search(r"WIDTH=(\d+)", site.output("xdotool", "getwindowgeometry", "--shell", window)) for window in found}
    return next((window for window, found in widths.items() if found and int(found[1]) in width), None)


class Notices(unittest.TestCase):
    def test_the_licences_are_those_of_this_build(self):
        current = output(ROOT / "installer/licences")
        self.assertTrue(current == (ROOT / "assets/third-party.txt").read_text(), "run: installer/licences >assets/third-party.txt")


class Linux(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        output(ROOT / "installer/build", "linux")

    def setUp(self):
        self.site = self.enterContext(Site())
        self.port = self.site.simulate(CARD)
        self.home = self.site.folder / "grower"
        self.home.mkdir()
        for path, mode in (self.site.folder, 0o755), (self.home, 0o777), (self.port, 0o666):
            os.chmod(path, mode)

    def as_grower(self, *command):
        """The command for a user who is not root, with nothing in the environment from here."""
        plain = ["env", "-i", "-C", self.home, f"HOME={self.home}", "PATH=/usr/bin", f"DISPLAY={self.site.environment.get('DISPLAY', '')}", *command]
        return ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", *plain] if os.geteuid() == 0 else plain

    def test_the_deb_installs_and_both_programs_download(self):
        self.addCleanup(output, *AS_ROOT, "dpkg", "--purge", "campo")
        output(*AS_ROOT, "apt-get", "install", "-y", "--no-install-recommends", DIST / f"campo_{VERSION}_amd64.deb")
        output(*self.as_grower("campo-cli", "dlg", "download", "--port", self.port, "--file", "a.dat"))
        self.assertEqual((self.home / "a.dat").read_bytes(), CARD)
        self.assertNotEqual((self.home / "a.dat").stat().st_uid, 0)

        output(*self.as_grower("campo-cli", "station", "add", "Serra", "--kind", "dlg", "--port", self.port, "--file", "b.dat"))
        self.site.start_screen(manager=True)
        self.site.start(*self.as_grower("campo"))
        self.site.press(wait_until(lambda: window_of(self.site, range(900, 1100)), "the window"), "ctrl+d")
        wait_until(lambda: (self.home / "b.dat").exists() and (self.home / "b.dat").read_bytes() == CARD, "the download")

    def test_the_tarball_runs_from_anywhere_and_its_desktop_files_are_valid(self):
        output("tar", "-xzf", DIST / f"campo-{VERSION}-linux-x64.tar.gz", "-C", self.home)
        tree = (self.home / f"campo-{VERSION}").rename(self.home / "my programs")
        output(*self.as_grower(tree / "campo-cli", "dlg", "download", "--port", self.port, "--file", "a.dat"))
        self.assertEqual((self.home / "a.dat").read_bytes(), CARD)

        self.assertEqual(output("desktop-file-validate", tree / "share/applications/campo.desktop"), "")
        output("appstreamcli", "validate", "--no-net", *tree.glob("share/metainfo/*.xml"))
        self.assertIn("resume", output("zcat", tree / "share/man/man1/campo-cli-sdi-get.1.gz"))
        script = '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); $(complete -p $1 | grep -o "_campo[^ ]*") $1 ${@: -1} ${@: -2:1}; echo $COMPREPLY'
        for typed, offered in ("gm", "gmt"), ("gmt sc", "scan"), ("dlg clear-alarms --ph", "--phone"):
            self.assertEqual(output("bash", "-c", script, tree / "share/bash-completion/completions/campo-cli", "campo-cli", *typed.split()), offered + "\n")


class Windows(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        output(ROOT / "installer/build", "windows")
        ports = lambda site: {"COM14": site.simulate(CARD), "COM15": site.start_simulator("gmt"), "COM16": site.start_simulator("sdi")}
        cls.wine = cls.enterClassContext(Wine(ports))

    def portable(self, name):
        zipfile.ZipFile(DIST / f"campo-{VERSION}-windows-x64.zip").extractall(self.wine.drive / name)
        return self.wine.drive / name / f"campo-{VERSION}"

    def test_install_download_upgrade_and_uninstall(self):
        wine, setup = self.wine, DIST / f"campo-{VERSION}-setup.exe"
        shortcuts = lambda: sorted(link.parent.name for pattern in ("Desktop", "AppData/**") for link in wine.user.glob(pattern + "/Campo.lnk"))
        wine.run(setup, "/S")
        programs = wine.user / "AppData/Local/Programs/Campo"
        self.assertEqual(shortcuts(), ["Programs"])
        wine.run(programs / "campo-cli.exe", "dlg", "download", "--port", "COM14", "--file", r"C:\serra.dat")
        self.assertEqual((wine.drive / "serra.dat").read_bytes(), CARD)

        beside = programs / "serra.dat"
        wine.run(programs / "campo-cli.exe", "station", "add", "Serra", "--kind", "dlg", "--port", "COM14", "--file", beside.relative_to(wine.drive))
        running = wine.launch(programs / "campo.exe")
        window = wait_until(lambda: window_of(wine, range(900, 1100)), "the window")
        wine.press(window, "ctrl+d")
        wait_until(lambda: beside.exists() and beside.read_bytes() == CARD, "the window's download")
        wine.run(setup, "/S", status=2)
        wine.press(window, "ctrl+q")
        self.assertEqual(running.wait(60), 0)

        wine.run(setup, "/S", "/DESKTOP")
        self.assertEqual(shortcuts(), ["Desktop", "Programs"])
        self.assertIn("Serra", wine.run(programs / "campo-cli.exe", "station", "list"))
        wine.run(programs / "uninstall.exe", "/S")
        wait_until(lambda: list(programs.iterdir()) == [beside] and not shortcuts(), "the removal")
        self.assertEqual(beside.read_bytes(), CARD)
        self.assertIn("Serra", (wine.user / "AppData/Roaming/Campo/config/settings.toml").read_text())

    def test_the_zip_keeps_its_settings_and_data_when_it_is_moved(self):
        folder = self.portable("stick")
        (folder / "settings").mkdir()
        self.wine.run(folder / "campo-cli.exe", "station", "add", "Mobile", "--kind", "dlg", "--port", "COM14", "--file", (folder / "settings/a.dat").relative_to(self.wine.drive))
        moved = folder.rename(self.wine.drive / "other stick")
        self.wine.run(moved / "campo-cli.exe", "dlg", "download", "--station", "Mobile")
        self.assertEqual((moved / "settings/a.dat").read_bytes(), CARD)

    def test_the_other_devices_work_even_on_a_port_without_seven_bits(self):
        cli = self.portable("devices") / "campo-cli.exe"
        self.assertEqual(json.loads(self.wine.run(cli, "gmt", "info", "--port", "COM15", "--json"))["model"], "GMT HAC2")
        (self.wine.drive / "up.bin").write_bytes(bytes(range(256)) * 9)
        self.wine.run(cli, "sdi", "put", "up.bin", "/", "--port", "COM16")
        self.wine.run(cli, "sdi", "get", "up.bin", "down.bin", "--port", "COM16")
        self.assertEqual((self.wine.drive / "down.bin").read_bytes(), bytes(range(256)) * 9)

    def test_without_any_graphics_both_renderers_are_tried_and_a_message_box_says_so(self):
        folder = self.portable("blind")
        nowhere = {"LIBGL_DRIVERS_PATH": "/nonexistent", "VK_ICD_FILENAMES": "/nonexistent"}
        running = self.wine.launch(folder / "campo.exe", **nowhere)
        box = wait_until(lambda: window_of(self.wine, range(100, 900)), "the message box")
        self.assertIn('trying = "dx12"', (folder / "settings/graphics.toml").read_text())
        self.assertEqual(running.wait(60), 1)
        self.wine.press(box, "Return")
        wait_until(lambda: not window_of(self.wine, range(100, 900)), "its closing")

    def test_when_one_renderer_fails_the_other_opens_the_window(self):
        folder = self.portable("second")
        (folder / "settings").mkdir()
        (folder / "settings/graphics.toml").write_text('version = 1\nworked = "dx12"\n')
        without_dx12 = "d3d12," + self.wine.windows["WINEDLLOVERRIDES"]
        self.assertEqual(self.wine.launch(folder / "campo.exe", WINEDLLOVERRIDES=without_dx12).wait(60), 0)
        self.assertEqual((folder / "settings/graphics.toml").read_text(), 'version = 1\nworked = "opengl"\n')
        self.wine.press(wait_until(lambda: window_of(self.wine, range(900, 1100)), "the window"), "ctrl+q")
        wait_until(lambda: not window_of(self.wine, range(900, 1100)), "its closing")

    def test_the_program_has_its_resources_no_console_and_needs_no_runtime(self):
        program = self.portable("looked at") / "campo.exe"
        headers, content = output("x86_64-w64-mingw32-objdump", "-p", program), program.read_bytes()
        self.assertIn("(Windows GUI)", headers)
        self.assertFalse([name for name in re.findall(r"DLL Name: (\S+)", headers) if re.match("lib|vcruntime|msvcp", name, re.IGNORECASE)])
        for resource in b"PerMonitorV2", "ProductVersion".encode("utf-16-le"), VERSION.encode("utf-16-le"), (ROOT / "assets/icon.ico").read_bytes()[-500:]:
            self.assertTrue(resource in content, resource[:40])

    def test_the_service_starts_in_the_background_and_follows_an_upgrade_and_the_removal(self):
        wine, setup = self.wine, DIST / f"campo-{VERSION}-setup.exe"
        programs, log, key = wine.drive / "watch", wine.drive / "bus.dat", r"HKCU\Software\Microsoft\Windows\CurrentVersion\Run"
        cli = lambda *arguments: json.loads(wine.run(programs / "campo-cli.exe", *arguments, "--json"))
        starts = lambda: log.read_bytes().count(b"Campo GMT") if log.exists() else 0
        wine.run(setup, "/S", r"/D=C:\watch")
        cli("station", "add", "Bus", "--kind", "gmt", "--port", "COM15", "--file", r"C:\bus.dat", "--record", "1s")
        self.addCleanup((wine.user / "AppData/Roaming/Campo/config/settings.toml").unlink)
        self.assertEqual(cli("service", "install"), {"installed": True, "running": True, "work": unittest.mock.ANY})
        wait_until(lambda: starts() == 1, "the recording")
        self.assertEqual(wine.output("xdotool", "search", "--onlyvisible", "--name", "[Cc]ampo"), "")

        # Wine runs no Run key of the user's, so the test does what a log-in would.
        self.assertFalse(cli("service", "stop")["running"])
        command = re.search(r"campo-watch\s+REG_SZ\s+(.*\S)", wine.run("reg", "query", key))[1]
        self.assertEqual(command, r'"C:\watch\campo.exe" --serve')
        wine.launch(*shlex.split(command.replace("\\", "/")))
        wait_until(lambda: starts() == 2, "the recording after a log-in")

        wine.run(setup, "/S", r"/D=C:\watch")
        wait_until(lambda: starts() == 3, "the recording after the upgrade")
        self.assertTrue(cli("service", "status")["running"])
        wine.run(programs / "uninstall.exe", "/S")
        wait_until(lambda: not programs.exists() or not list(programs.iterdir()), "the removal")
        self.assertNotIn("campo", wine.run("reg", "query", key))
        self.assertNotIn("campo", wine.run("tasklist"))
