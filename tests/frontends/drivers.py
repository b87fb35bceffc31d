"""The two front ends, worked from outside as a person would work them.

Each lives in a folder of its own, which is also its home. Nothing here waits for a fixed time.
"""
import os
import select
import shlex
import struct
import subprocess
import time
from pathlib import Path

PATIENCE = 120  # seconds; it is used up only when something is wrong


def wait_for(condition, describe):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {describe()}")
        time.sleep(0.03)
    return result


class FrontEnd:
    def __init__(self, nascom, folder):
        self.nascom = str(nascom)
        self.folder = Path(folder)
        unwanted = ("DISPLAY", "WAYLAND_DISPLAY", "XDG_STATE_HOME", "TMUX", "SDL_VIDEODRIVER")
        self.environment = {k: v for k, v in os.environ.items() if k not in unwanted}
        self.environment.update(HOME=str(folder), LC_ALL="C.UTF-8", SHELL="/bin/sh")

    def overlook_leaks(self):
        self.environment["ASAN_OPTIONS"] = os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"

    def run(self, *command, **options):
        return subprocess.run(command, env=self.environment, cwd=self.folder, timeout=PATIENCE,
                              encoding="utf-8", stdout=subprocess.PIPE, **options)

    def wait_for_text(self, text):
        wait_for(lambda: text in self.screen(), lambda: f"{text!r} in\n{self.screen()}")

    def wait_for_file(self, name):
        path = self.folder / name
        wait_for(lambda: path.exists() and path.stat().st_size > 0, lambda: name)
        return path

    def enter(self, line):
        self.type(line)
        self.press("Enter")


class Terminal(FrontEnd):
    """Keys have tmux's names. The shell that starts the program notes how it left things."""

    def tmux(self, *arguments, **options):
        return self.run("tmux", "-u", "-f", "/dev/null", "-S", self.folder / "socket", *arguments,
                        check=True, **options).stdout

    def start(self, *arguments):
        self.note("status").unlink(missing_ok=True)
        command = shlex.join(["sh", "-c", 'echo $$ >.pid; exec "$@"', "-", self.nascom, *arguments])
        script = (f"ulimit -c 0; stty -g >.before; {command}; status=$?; stty -g >.after; "
                  "echo $status >.status; exec cat")
        if (self.folder / "socket").exists():
            self.tmux("respawn-pane", "-k", script)
        else:
            self.tmux("new-session", "-d", "-x", "80", "-y", "24", script)

    def wait_until_up(self):
        self.wait_for_text("F1 help")

    def note(self, name):
        return self.folder / f".{name}"

    def pid(self):
        return int(self.wait_for_file(".pid").read_text())

    def wait_for_exit(self):
        return int(self.wait_for_file(".status").read_text())

    def stop(self):
        if (self.folder / "socket").exists():
            if not self.note("status").exists():
                os.kill(self.pid(), 9)
                self.wait_for_exit()
            self.tmux("kill-server")

    def type(self, text):
        self.tmux("send-keys", "-H", *(f"{byte:x}" for byte in text.encode()))

    def press(self, *keys):
        self.tmux("send-keys", *keys)

    def paste(self, text):
        self.tmux("load-buffer", "-", input=text)
        self.tmux("paste-buffer", "-p")

    def screen(self):
        """Without the border, and with the two signs that the Nascom draws unlike ASCII."""
        rows = self.tmux("capture-pane", "-p").replace("↑", "^").replace("£", "#").split("\n")
        return "\n".join(row.strip().strip("│").rstrip() for row in rows)


class Window(FrontEnd):
    """Takes the same names for keys. Its screen is read by copying it to the clipboard."""

    def __init__(self, nascom, folder):
        super().__init__(nascom, folder)
        self.process = None
        # Key repeat is off, or a busy machine would turn one press into several.
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", "1024x768x24", "-fbdir", folder, "-r",
             "-nolisten", "tcp", "-noreset", "-nocursor"],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        assert select.select([self.server.stdout], [], [], PATIENCE)[0], "Xvfb did not start"
        self.environment.update(
            DISPLAY=f":{int(self.server.stdout.readline())}", SDL_AUDIODRIVER="disk",
            SDL_DISKAUDIOFILE="sound.raw", DBUS_SESSION_BUS_ADDRESS="disabled:")
        self.overlook_leaks()  # SDL and Xlib keep memory to the end

    def xdotool(self, *arguments):
        return self.run("xdotool", *arguments, check=True).stdout

    def start(self, *arguments, terminal=None):
        self.process = subprocess.Popen([self.nascom, *arguments], env=self.environment,
                                        cwd=self.folder, stdin=terminal or subprocess.DEVNULL,
                                        stdout=terminal)

    def title(self):
        return self.xdotool("getwindowname", self.window).strip()

    def wait_until_up(self):
        wait_for(lambda: len(self.colours()) > 2, lambda: "the window")
        self.window = self.xdotool("search", "--name", "Nascom$").strip()
        self.xdotool("windowfocus", "--sync", self.window)

    def pid(self):
        return self.process.pid

    def wait_for_exit(self):
        status = self.process.wait(PATIENCE)
        wait_for(lambda: len(self.colours()) == 1, lambda: "the window to go")
        return 128 - status if status < 0 else status

    def stop(self):
        if self.process:
            self.process.kill()
            self.process.wait()
        self.server.terminate()
        self.server.communicate()

    def type(self, text):
        """A busy server may stamp a key's release and its next press with one time, which is how
        it marks a repeat. So no run of xdotool types a character twice."""
        while text:
            length = 1
            while length < len(text) and text[length].lower() not in text[:length].lower():
                length += 1
            self.xdotool("type", "--delay", "2", "--", text[:length])
            text = text[length:]

    def press(self, *keys):
        self.xdotool("key", *(key.replace("C-", "ctrl+").replace("S-", "shift+")
                              .replace("Enter", "Return").replace("Page", "Page_") for key in keys))

    def clipboard(self):
        return self.run("xclip", "-selection", "clipboard", "-o", stderr=subprocess.DEVNULL).stdout

    def paste(self, text):
        self.screen()
        owner = subprocess.Popen(["xclip", "-selection", "clipboard", "-quiet"],
                                 env=self.environment, stdin=subprocess.PIPE,
                                 stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        owner.stdin.write(text.encode())
        owner.stdin.close()
        wait_for(lambda: self.clipboard() == text, lambda: "the clipboard")
        self.press("C-S-v", "C-S-c")
        owner.wait(PATIENCE)  # it ends when the window has pasted, and then taken the clipboard

    def screen(self):
        self.xdotool("key", "37+50+54")  # Ctrl-Shift-C, by position, which any layout has
        return self.clipboard()

    def pixels(self):
        """The whole display, from the XWD file that Xvfb draws in."""
        dump = (self.folder / "Xvfb_screen0").read_bytes()
        header = struct.unpack(">20I", dump[:80])
        return memoryview(dump[header[0] + 12 * header[19]:]).cast("I")

    def colours(self):
        return {pixel & 0xFFFFFF for pixel in set(self.pixels())}
