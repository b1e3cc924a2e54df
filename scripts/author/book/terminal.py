"""A shell on a pseudo-terminal, and what it has shown since something was last typed."""

import codecs
import os
import pty
import re
import signal
import termios

from matching import tidy
from transcript import PROMPT

SHELL_PROMPT = "\ue000"  # a private-use character, so that no output is taken for the prompt
STATUS_LINE = re.compile(r"^[^\n]*\r\x1b\[K(?:[^\n]*\Z)?", re.M)  # erased, or about to be
INVISIBLE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|[\x00-\x08\x0b-\x1f\x7f]")


class Terminal:
    def __init__(self) -> None:
        self.expected: list[str] = []
        self.recent = ""
        self.history = ""
        self.key_echo = ""  # such as ^C
        self.at_shell = False
        self.decoder = codecs.getincrementaldecoder("utf-8")("replace")
        pid, self.fd = pty.fork()
        if pid == 0:
            become_shell()

    def fileno(self) -> int:
        return self.fd

    def read(self) -> None:
        text = self.decoder.decode(os.read(self.fd, 65536))
        self.at_shell |= SHELL_PROMPT in text
        self.recent += text
        self.history += text

    def type(self, keys: str) -> None:
        self.recent = ""
        self.expected = [keys.rstrip("\n")] if keys.endswith("\n") else []  # the terminal's echo
        self.key_echo = "" if self.expected else "^" + chr(ord(keys) + 64)
        self.at_shell = False
        os.write(self.fd, keys.encode())

    def at_program_prompt(self) -> bool:
        return re.search(rf"^{PROMPT} $", INVISIBLE.sub("", self.recent), re.M) is not None

    def lines(self) -> list[str]:
        text = STATUS_LINE.sub("", self.recent)
        text = INVISIBLE.sub("", text).replace(SHELL_PROMPT, "\n")
        text = text.replace(self.key_echo, "", 1)
        return tidy(re.sub(rf"^{PROMPT} ", "", text, flags=re.M).split("\n"))

    def screen(self) -> str:
        return INVISIBLE.sub("", self.history).replace(SHELL_PROMPT, "$ ")


def become_shell() -> None:
    # Python and make ignore some signals, and a child would inherit that.
    for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGPIPE):
        signal.signal(number, signal.SIG_DFL)
    modes = termios.tcgetattr(0)
    modes[3] |= termios.NOFLSH  # or Ctrl-C would discard output that has not been read yet
    termios.tcsetattr(0, termios.TCSANOW, modes)
    termios.tcsetwinsize(0, (1000, 200))
    os.execvpe("bash", ["bash", "--norc", "--noprofile", "--noediting"], {
        "PATH": os.environ["PATH"], "HOME": os.getcwd(), "LANG": "C.UTF-8", "TERM": "dumb",
        "PS1": SHELL_PROMPT, "PS2": "",
    })
