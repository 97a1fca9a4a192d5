"""Wine makes a console of a terminal. The first program in it is alone there, as after a double click."""

import os
import pty
import re
import select
import subprocess
import termios
import time
import urllib.request

from support import EXE, PATIENCE_SECONDS, ProjectTest, on_windows


class Console(ProjectTest):
    def open_console(self, *words: str) -> subprocess.Popen[bytes]:
        self.terminal, inside = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        termios.tcsetwinsize(inside, (60, 200))
        command = ["setsid", "--ctty", "wine", *words]
        process = subprocess.Popen(
            command, cwd=self.folder, env=self.environment, stdin=inside, stdout=inside, stderr=inside
        )
        os.close(inside)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        self.shown = b""
        return process

    def wait_for(self, pattern: str) -> str:
        while True:
            # The console moves the cursor where it could write spaces.
            text = re.sub(r"\x1b\[\d*C", " ", self.shown.decode(errors="replace"))
            if found := re.search(pattern, re.sub(r"\x1b\[[?\d;]*[A-Za-z]", "", text)):
                return found[0]
            self.assertTrue(select.select([self.terminal], [], [], PATIENCE_SECONDS)[0], text)
            try:
                self.shown += os.read(self.terminal, 4096)
            except OSError:
                self.fail(f"the console closed without {pattern}:\n{text}")

    def test_a_double_click_opens_the_workbench_in_the_browser(self) -> None:
        self.set_registry(r"HKCR\http\shell\open\command", "/ve", "/d", 'neighbour.exe browse "%1"')
        self.open_console(EXE)
        address = self.wait_for(r"http://127\.0\.0\.1:\d+/\?key=\w{32}")
        browsed, end = self.folder / "browsed.txt", time.monotonic() + PATIENCE_SECONDS
        while not (browsed.exists() and browsed.read_text()) and time.monotonic() < end:
            time.sleep(0.1)
        self.assertEqual(browsed.read_text(), address)
        browser = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor())
        with browser.open(address, timeout=PATIENCE_SECONDS) as page:
            self.assertIn("Projekt", page.read().decode())

    def test_an_error_stays_until_enter_is_pressed_and_keeps_its_umlauts(self) -> None:
        process = self.open_console(EXE, "app", "Wärme €", "--lang", "de")
        self.wait_for("Den Ordner Wärme € gibt es nicht")
        self.wait_for("um dieses Fenster zu schließen")
        self.assertRaises(subprocess.TimeoutExpired, process.wait, 1)
        os.write(self.terminal, b"\r")
        self.assertEqual(process.wait(PATIENCE_SECONDS), 1)

    def test_another_command_waits_for_no_key(self) -> None:
        self.assertEqual(self.open_console(EXE, "build").wait(PATIENCE_SECONDS), 1)

    def test_in_a_shell_no_arguments_give_the_help(self) -> None:
        process = self.open_console("cmd", "/c", on_windows(EXE))
        self.wait_for("Commands:")
        self.assertEqual(process.wait(PATIENCE_SECONDS), 2)
