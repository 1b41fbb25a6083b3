"""What `src/system/windows.rs` asks of Windows, as far as Wine can show it. That module says what it cannot."""

import datetime
import json
import subprocess
import unittest
import zoneinfo

from gateway import ID, call_in
from harness import ROOT, TARGET, card, modem_takes_commands, wait_until
from wine import Wine

PROGRAMS = TARGET / "windows/x86_64-pc-windows-gnu/release"
CARD = card(2000)

# `hold FILE` keeps a file open as a virus scanner does, from when it makes C:\held until that is removed.
HOLD = r"""
#include <windows.h>
int main(int count, char **words) {
    if (CreateFileA(words[1], GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, 0, OPEN_EXISTING, 0, 0) == INVALID_HANDLE_VALUE) return 1;
    CloseHandle(CreateFileA("C:\\held", GENERIC_WRITE, 0, 0, CREATE_ALWAYS, 0, 0));
    while (GetFileAttributesA("C:\\held") != INVALID_FILE_ATTRIBUTES) Sleep(10);
    return 0;
}
"""

# `console EVENT` does to campo-cli what a console does: it runs the handlers on a new thread, and after a
# CTRL_CLOSE_EVENT it ends the process when they return or five seconds have passed.
CONSOLE = r"""
#include <windows.h>
#include <tlhelp32.h>
int main(int count, char **words) {
    PROCESSENTRY32 entry = {sizeof entry};
    HANDLE all = CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0);
    for (BOOL more = Process32First(all, &entry); more; more = Process32Next(all, &entry)) {
        if (lstrcmpiA(entry.szExeFile, "campo-cli.exe")) continue;
        HANDLE process = OpenProcess(PROCESS_ALL_ACCESS, FALSE, entry.th32ProcessID);
        void *handlers = GetProcAddress(GetModuleHandleA("kernelbase"), "CtrlRoutine");
        INT_PTR event = atoi(words[1]);
        HANDLE thread = handlers ? CreateRemoteThread(process, 0, 0, handlers, (void *)event, 0, 0) : 0;
        if (!thread) return 2;
        WaitForSingleObject(thread, 5000);
        if (event == CTRL_CLOSE_EVENT) TerminateProcess(process, 99);
        return 0;
    }
    return 1;
}
"""
CTRL_C_EVENT, CTRL_CLOSE_EVENT = 0, 2


def build():
    subprocess.run([ROOT / "installer/build", "windows"], check=True)


class System(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        build()

        def ports(site):
            cls.modem = site.simulate(CARD, "--modem", "--baud", 9600)
            return {"COM14": cls.modem, "COM15": site.simulate(None)}

        cls.wine = cls.enterClassContext(Wine(ports))
        cls.drive = cls.wine.drive
        cls.wine.windows |= {"CAMPO_HOME": r"C:\campo", "TZ": "Europe/Rome"}
        cls.wine.compile(HOLD, cls.drive / "hold.exe")
        cls.wine.compile(CONSOLE, cls.drive / "console.exe")
        (cls.drive / "log.dat").write_bytes(card(3))

    def cli(self, *arguments, status=0):
        return self.wine.run(PROGRAMS / "campo-cli.exe", *arguments, status=status)

    def await_rows(self, name):
        wait_until(lambda: (self.drive / name).exists() and (self.drive / name).stat().st_size, "the first rows", seconds=120)

    def call(self, name):
        running = self.wine.launch(PROGRAMS / "campo-cli.exe", "dlg", "download", "--port", "COM14", "--phone", 345, "--file", rf"C:\{name}")
        self.await_rows(name)
        return running

    def assert_hung_up_in_mid_download(self, name):
        self.assertTrue(modem_takes_commands(self.modem), "the call is still up")
        self.assertTrue(CARD.startswith((self.drive / name).read_bytes() + b"\r\n"))

    def test_ctrl_c_ends_the_call(self):
        running = self.call("interrupted.dat")
        self.wine.run("console.exe", CTRL_C_EVENT)
        self.assertEqual(running.wait(30), 1)
        self.assert_hung_up_in_mid_download("interrupted.dat")

    def test_closing_the_console_waits_for_the_hang_up(self):
        running = self.call("closed.dat")
        self.wine.run("console.exe", CTRL_CLOSE_EVENT)
        running.wait(30)
        self.assert_hung_up_in_mid_download("closed.dat")

    def test_a_shutdown_waits_for_the_command_line_to_hang_up(self):
        running = self.call("shutdown.dat")
        self.wine.run("wineboot", "--end-session", "--kill")
        running.wait(30)
        self.assert_hung_up_in_mid_download("shutdown.dat")

    def test_a_shutdown_waits_for_the_window_to_hang_up(self):
        self.cli("station", "add", "Lontana", "--kind", "dlg", "--port", "COM14", "--phone", 345, "--file", r"C:\window.dat", "--every", "6h")
        self.addCleanup(self.cli, "station", "remove", "Lontana")
        running = self.wine.launch(PROGRAMS / "campo.exe")
        self.await_rows("window.dat")
        self.wine.run("wineboot", "--end-session", "--kill")
        running.wait(30)
        self.assert_hung_up_in_mid_download("window.dat")

    def test_windows_is_asked_to_stay_awake_for_a_device_only(self):
        def asks(*arguments):
            return "NtSetThreadExecutionState (0x80000001" in self.wine.run(PROGRAMS / "campo-cli.exe", *arguments, WINEDEBUG="-all,warn+ntdll")

        self.assertEqual([asks("dlg", "status", "--port", "COM15"), asks("data", "info", "log.dat")], [True, False])

    def test_the_time_is_that_of_windows_where_jiff_would_differ(self):
        self.cli("station", "add", "Ora", "--kind", "dlg", "--port", "demo://", "--file", r"C:\ora.dat")
        self.cli("collect", "Ora")
        # Within Wine this TZ is read by jiff alone.
        program = self.drive / "campo-cli.exe"
        program.symlink_to(PROGRAMS / "campo-cli.exe")
        printed = self.wine.run("cmd", "/c", r"set TZ=JST-9&& C:\campo-cli.exe station history Ora --json")
        start = datetime.datetime.fromisoformat(json.loads(printed)["history"][0]["start"])
        in_rome = datetime.datetime.now(zoneinfo.ZoneInfo("Europe/Rome")).replace(tzinfo=None)
        self.assertLess(abs(start - in_rome), datetime.timedelta(minutes=10))

    def hold(self, path):
        """Returns the function that lets go of it."""
        holder = self.wine.launch(self.drive / "hold.exe", "C:/" + str(path.relative_to(self.drive)))
        wait_until((self.drive / "held").exists, "the holder")

        def release():
            (self.drive / "held").unlink(missing_ok=True)
            holder.wait(30)

        self.addCleanup(release)
        return release

    def test_a_file_that_is_held_for_a_moment_is_replaced(self):
        target = self.drive / "brief/out.txt"
        target.parent.mkdir()
        target.write_text("old")
        release = self.hold(target)
        running = self.wine.launch(PROGRAMS / "campo-cli.exe", "data", "export", r"C:\log.dat", "--out", r"C:\brief\out.txt")
        wait_until(lambda: any(fresh.stat().st_size for fresh in target.parent.glob(".campo-*")), "the new file")
        with self.assertRaises(subprocess.TimeoutExpired):
            running.wait(0.5)
        release()
        self.assertEqual((running.wait(30), target.read_text().count("2025-03-01")), (0, 3))

    def test_a_file_that_stays_held_is_reported_as_in_use(self):
        (self.drive / "open.txt").write_text("old")
        release = self.hold(self.drive / "open.txt")
        self.assertIn("in use by another program", self.cli("data", "export", "log.dat", "--out", "open.txt", status=1))
        release()
        self.assertEqual(((self.drive / "open.txt").read_text(), list(self.drive.glob(".campo-*"))), ("old", []))

        self.cli("station", "add", "Tenuta", "--kind", "dlg", "--port", "demo://", "--file", r"C:\tenuta.dat")
        self.cli("collect", "Tenuta")
        for held in *self.drive.glob("campo/history/tenuta-*.toml"), self.drive / "campo/settings.toml":
            release = self.hold(held)
            self.assertIn("in use by another program", self.cli("station", "remove", "Tenuta", status=1))
            release()
            self.assertIn("Tenuta", self.cli("station", "list"))

    def test_a_table_goes_into_a_workbook_and_comes_back(self):
        (self.drive / "buoy.txt").write_bytes((ROOT / "tests/fixtures/tables/date-in-parts.txt").read_bytes())
        self.cli("data", "export", "buoy.txt", "--out", "buoy.xlsx")
        info = json.loads(self.cli("data", "info", "buoy.xlsx", "--json"))
        self.assertEqual((info["rows"], info["first"], info["channels"][1]["max"]), (3, "2024-02-29T22:50:00", 1016.2))

    def test_a_csv_file_has_the_list_separator_unless_a_flag_chooses(self):
        def row(*options):
            self.cli("data", "export", "log.dat", "--out", "out.csv", *options)
            return (self.drive / "out.csv").read_text().splitlines()[1][:25]

        for decimal, separator, expected in (",", ",", "2025-03-01;00:00:00;15,0;"), (".", ";", "2025-03-01;00:00:00;15.0;"):
            for name, value in ("sDecimal", decimal), ("sList", separator):
                self.wine.run("reg", "add", r"HKCU\Control Panel\International", "/v", name, "/d", value, "/f")
            self.assertEqual(row(), expected)
        self.assertEqual([row("--decimal", "point"), row("--lang", "en")], ["2025-03-01,00:00:00,15.0,"] * 2)

    def test_the_name_of_a_device_is_never_a_data_file(self):
        self.cli("station", "add", "aux", "--kind", "dlg", "--port", "demo://", "--every", "6h")
        self.addCleanup(self.cli, "station", "remove", "aux")
        self.cli("dlg", "download", "--station", "aux")
        self.assertIn(b"SERRA 01", (self.drive / "campo/data/_aux.dat").read_bytes())
        for name in "NUL", r"C:\con.dat", r"\\.\COM15":
            self.assertIn("not a file", self.cli("dlg", "download", "--port", "demo://", "--file", name, status=1))

    def test_a_gap_is_closed_by_a_gateway_that_calls_in_or_from_the_card(self):
        server = f"127.0.0.1:{self.wine.reserve_port()}"
        logger = self.wine.simulate(card(100), "--listen", "127.0.0.1:0", "--read-time", 0)
        (self.drive / "sd").mkdir()
        (self.drive / "sd/DLGDATA.DAT").write_bytes(card(100))
        for file in "by-line.dat", "by-card.dat":
            self.cli("dlg", "download", "--port", logger, "--file", file, "--since", "2025-03-01T01:30:00")
            self.assertEqual((self.drive / file).read_bytes().count(b"/2025"), 10)
        self.cli("dlg", "import", r"C:\sd", "--file", "by-card.dat")
        call_in(self.wine, server, logger)
        self.cli("dlg", "download", "--port", f"listen://{server}/{ID}", "--file", "by-line.dat", "--fill")
        self.assertEqual({path.name: path.read_bytes() for path in self.drive.glob("by-*")}, dict.fromkeys(["by-line.dat", "by-card.dat"], card(100)))
