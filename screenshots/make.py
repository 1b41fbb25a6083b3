"""Drives the window at 1024x700 and photographs it. Places are in pixels, so look at the result."""

import time

from harness import ROOT, Site, wait_until

TABS = {
    "en": {"status": 272, "download": 352, "data": 425, "clock": 520, "schedule": 645, "console": 730, "device": 332, "report": 462},
    "it": {"status": 270, "download": 360, "data": 447, "clock": 545, "schedule": 660, "console": 745, "device": 345, "report": 480},
}


def tour(language, site):
    def click(x, y):
        site.output("xdotool", "mousemove", x, y, "sleep", 0.2, "click", 1, "sleep", 0.8)

    def tab(name):
        click(TABS[language][name], 165)

    def picture(name, pointer=(600, 20)):
        site.output("xdotool", "mousemove", *pointer, "sleep", 0.8)
        site.output("import", "-window", "root", "-strip", ROOT / "screenshots" / f"{name}-{language}.png")

    process, _ = site.start_window("--lang", language)
    picture("first-start")
    process.terminate()
    process.wait()

    process, _ = site.start_window("--demo", "--lang", language)
    time.sleep(2)
    click(100, 324)
    tab("status")
    click(910, 528)
    click(330, 390)
    time.sleep(20)
    picture("configure")
    process.terminate()
    process.wait()

    _, window = site.start_window("--demo", "--lang", language)
    site.press(window, "ctrl+d")
    wait_until(lambda: any(log.stat().st_size for log in site.folder.glob("*/serra01.dat")), "the download")
    time.sleep(12)
    picture("status")
    click(983, 215)
    tab("data")
    click(830, 215)
    picture("export")
    site.press(window, "Escape")
    time.sleep(1)
    click(335, 215)
    picture("table")

    click(100, 324)
    tab("data")
    time.sleep(2)
    picture("chart", pointer=(760, 400))
    click(740, 215)
    picture("report-form")
    click(810, 552)
    (report,) = wait_until(lambda: list(site.folder.glob("*/data/*.pdf")), "the report")
    site.output("pdftoppm", "-r", 70, "-png", report, site.folder / "page")
    site.output("convert", *sorted(site.folder.glob("page-*.png")), "-bordercolor", "#ccc", "-border", 1, "+append", "-strip", ROOT / "screenshots" / f"report-{language}.png")
    site.press(window, "Escape")
    time.sleep(1)
    click(514, 215)
    picture("channels")
    click(78, 499)
    time.sleep(2)
    picture("compare")

    click(100, 274)
    tab("schedule")
    picture("schedule")
    site.press(window, "ctrl+k")
    tab("clock")
    picture("clock")
    site.press(window, "ctrl+k")
    tab("console")
    picture("console")

    click(100, 377)
    site.press(window, "ctrl+k")
    time.sleep(3)
    click(360, 366)
    picture("sdi-files")
    tab("device")
    picture("sdi-device")

    click(100, 429)
    site.press(window, "ctrl+k")
    time.sleep(20)
    picture("gmt-slaves")
    site.press(window, "ctrl+k")

    site.output("xdotool", "mousemove", 100, 400, "click", "--repeat", 9, 5, "sleep", 1)
    click(100, 352)
    site.press(window, "ctrl+k")
    time.sleep(6)
    site.press(window, "ctrl+d")
    wait_until(lambda: any(log.stat().st_size for log in site.folder.glob("*/*-daily.dat")), "the daily log")
    time.sleep(3)
    click(983, 215)
    picture("rtu-status")
    tab("report")
    picture("rtu-report")
    site.press(window, "ctrl+k")

    click(100, 404)
    site.press(window, "ctrl+k")
    time.sleep(20)
    picture("babuc-values")

    click(100, 457)
    site.press(window, "ctrl+k")
    time.sleep(3)
    picture("modbus-values")
    click(350, 165)
    click(650, 230)
    site.output("xdotool", "key", "ctrl+a", "type", "30001")
    site.press(window, "Return")
    time.sleep(2)
    picture("modbus-registers")
    site.press(window, "ctrl+k")

    site.press(window, "ctrl+h")
    click(945, 90)
    site.output("xdotool", "mousemove", 100, 400, "click", "--repeat", 9, 4, "sleep", 1)
    time.sleep(12)
    picture("overview")
    click(100, 133)
    picture("alerts")
    click(400, 137)
    picture("messages")
    click(100, 82)
    site.press(window, "F1")
    picture("help")


for language in TABS:
    with Site() as site:
        site.start_screen()
        tour(language, site)
