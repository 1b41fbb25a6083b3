"""An SL-Data in configuration mode on a pseudo-terminal, modelled on its manual and sharing nothing with Campo's own
simulator. Its English has other words than that one's, and it prints a few characters at a time."""

import datetime
import os
import pty
import select
import termios
import threading
import time
import tty

TEXT = "".join(map(chr, range(32, 127)))
STAMP = "%d/%m/%Y %H:%M:%S"


class Logger:
    """`eeprom` holds each answer as it was typed. `spoil` may change or drop a key on its way in."""

    def __init__(self, language="I", enter=True, erase="\b \b", delay=0.0, outputs=(1, 2), digital=(1, 2), analog=(1, 4), spoil=lambda key: key):
        self.enter, self.erase, self.delay, self.spoil = enter, erase, delay, spoil
        self.outputs, self.digital, self.analog = outputs, digital, analog
        self.eeprom = {"language": language, "period": "D", "title": "Grifo Italian Technology", "filter": "D"}
        self.saves, self.clock_ahead_of_utc, self.logging, self.relays, self.switchings = 0, None, False, set(), []
        self._ended = False

    def __enter__(self):
        self._master, self._slave = pty.openpty()
        tty.setraw(self._slave)
        self.port = os.ttyname(self._slave)
        self._thread = threading.Thread(target=self._run)
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._ended = True
        self._thread.join()
        os.close(self._master)
        os.close(self._slave)

    def lose_what_was_printed(self):
        """A real port keeps nothing that came before it was opened."""
        received = b""
        while not received.endswith(b"= " + self.eeprom["language"].encode()):
            received += os.read(self._slave, 100)
        termios.tcflush(self._slave, termios.TCIFLUSH)

    def _print(self, text):
        for start in range(0, len(text), 16):
            os.write(self._master, text[start : start + 16].encode())
            time.sleep(0.002)

    def _key(self, seconds=float("inf")):
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            if self._ended:
                raise EOFError
            if select.select([self._master], [], [], 0.02)[0] and (key := self.spoil(os.read(self._master, 1).decode("latin-1"))):
                return key
        return None

    def _line(self, prompt, value, allowed=TEXT, longest=7):
        self._print(prompt)
        self._print(value)
        while (key := self._key()) != "\r":
            if key == "\b" and value:
                value = value[:-1]
                self._print(self.erase)
            elif key in allowed and len(value) < longest:
                value += key
                self._print(key)
            else:
                self._print("\a")
        return value

    def _letter(self, prompt, value, allowed):
        if self.enter:
            return self._line(prompt, value, allowed, 1) or value
        self._print(prompt + value)
        while (key := self._key()) not in allowed + "\r":
            self._print("" if key == "\b" else "\a")
        self._print("" if key == "\r" else key)
        return value if key == "\r" else key

    def _pass(self, ram):
        def text(key, prompt, default, allowed=TEXT, longest=7):
            ram[key] = self._line(prompt, ram.get(key, default), allowed, longest)

        def letter(key, prompt, allowed):
            ram[key] = self._letter(prompt, ram.get(key, allowed[0]), allowed)
            return ram[key]

        def pair(key, first, second):
            text(key + ".from", f"\r\n     {first}= ", "0.000000", "-.0123456789", 8)
            text(key + ".to", f"   {second}= ", "100.0000", "-.0123456789", 8)

        italian = letter("language", "\r\nSelect language - Selezionare lingua: English/Italiano (E/I)= ", "EI") == "I"
        say = lambda it, en: it if italian else en
        self._print("\r\nDLG GAB H844 + GMM AM328 - Ver 1.1\r\n\r\n" + say("Tempi Acquisizione disponibili:", "Sampling times:") + "\r\nA:1 sec  B:2 sec ... R:24 ore  S:altro")
        if letter("period", "\r\n" + say("Scelta", "Your pick") + " (A..S)= ", "ABCDEFGHIJKLMNOPQRS") == "S":
            text("seconds", "\r\n1 <= sec <= 65535\r\n" + say("Secondi: ", "Seconds: "), "10", "0123456789", 5)
        text("title", "\r\n" + say("Intestazione tabella dati:", "Heading of data table:") + "\r\n", "", longest=64)
        for name in (f"OUT{number}" for number in self.outputs):
            text(name, "\r\n" + say(f"Uscita Digitale {name} - Nome= ", f"Name of relay {name} = "), name)
        for name in (f"IN{number}" for number in self.digital):
            text(name, "\r\n" + say(f"Ingresso Digitale {name} - Nome= ", f"Name of input {name} = "), name)
            if letter(name + ".type", "\r\n     " + say("Tipo Booleano/Contatore/Frequenza", "Kind") + " (B/C/F)= ", "BCF") != "B":
                pair(name + ".scale", say("Inizio scala", "Low"), say("Fine scala", "High"))
                self._print("\r\n     0 <= " + say("Conteggi", "Pulses") + " <= 65535")
                pair(name + ".pulses", say("Conteggi Inizio", "Pulses low"), say("Conteggi Fine", "Pulses high"))
        for name in (f"AIN{number}" for number in self.analog):
            text(name, "\r\n\r\n" + say(f"Ingresso Analogico {name} - Nome= ", f"Name of input {name} = "), name)
            letter(name + ".type", "\r\n     A:0..5V B:0..20V C:0..20 mA D:4..20 mA (A..D)= ", "ABCD")
            pair(name + ".scale", say("Inizio scala", "Low"), say("Fine scala", "High"))
        letter("filter", "\r\n" + say("Acquisizioni Analogiche: Dirette/Filtrate", "Analog: Direct/Filtered") + " (D/F)= ", "DF")
        typed = self._line("\r\n" + say("Inserire data ed ora attuali (gg/mm/aaaa oo:mm:ss)= ", "Date and time= "), "01/01/2000 00:00:00", "0123456789/: ", 19)
        answers = say("SN", "YN")
        question = lambda words: self._letter(f"\r\n{words} ({answers[0]}/N)= ", "N", answers) != "N"
        if not question(say("Uscita configurazione con dati inseriti: Si/No", "Leave with these data: Yes/No")):
            return False
        self.clock_ahead_of_utc = datetime.datetime.strptime(typed, STAMP).replace(tzinfo=datetime.UTC).timestamp() - time.time()
        self._print("\r\n" + say("Salvataggio configurazione in corso...", "Storing..."))
        time.sleep(0.8)
        self.eeprom, self.saves = ram, self.saves + 1
        if question(say("Configurazione salvata.\r\n\r\nEsecuzione test funzionale: Si/No", "Stored.\r\nTry it out: Yes/No")):
            self._test()
        return True

    def _test(self):
        for prefix, numbers, value in ("AIN", self.analog, "-{}.25"), ("IN", self.digital, "{}"):
            self._print("\r\n\r\nTest\r\n" + "\t".join(f"{prefix}{number}" for number in numbers) + "\r\n" + "\t".join(self.eeprom[f"{prefix}{number}"] for number in numbers) + "\r\n")
            while not self._key(0.05):
                self._print("\t".join(value.format(number) for number in numbers) + "\r")
        self._print("\r\n\r\nTest\r\n" + " ".join(f"{number}->OUT{number}" for number in self.outputs) + "\r\n")
        while (key := self._key()) != "E":
            self.relays ^= {key}
            self.switchings.append(key)
        self._print("\r\nTest (RTC)\r\n")
        while not self._key(0.2):
            self._print("\r" + datetime.datetime.now().strftime(STAMP))

    def _run(self):
        try:
            deadline = time.monotonic() + self.delay
            while self._key(deadline - time.monotonic()):
                pass
            ram = dict(self.eeprom)
            while not self._pass(ram):
                pass
            self.logging = True
        except EOFError:
            pass
