"""What redrawing the Overview costs with 200 stations, beside 10. Xvfb, so drawing is in software."""

import time

from harness import Site, card, processor_seconds

STEPS = 200

for count in 10, 200:
    with Site("release") as site:
        for number in range(count):
            (site.folder / f"{number}.dat").write_bytes(card(2000))
            site.cli("station", "add", f"Serra {number}", "--kind", "dlg", "--port", "demo://", "--file", f"{number}.dat", "--limit", "Temp(C)=..15")
        site.start_screen()
        process, window = site.start_window()
        site.press(window, "ctrl+h")
        site.output("xdotool", "mousemove", 600, 100)
        time.sleep(5)
        # The pointer moves over the heading, where nothing is animated, so that each step asks for the same frames.
        before = processor_seconds(process), processor_seconds(process, main_thread=True)
        for step in range(STEPS):
            site.output("xdotool", "mousemove", 600 + step % 2 * 20, 100, "sleep", 0.15)
        whole, own = processor_seconds(process) - before[0], processor_seconds(process, main_thread=True) - before[1]
        print(f"{count} stations: {1000 * own / STEPS:.1f} ms of the window's thread for each move of the pointer, {1000 * whole / STEPS:.1f} ms with drawing")
