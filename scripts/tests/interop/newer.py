"""Stage 06 answers as Redis 7.0 does. Here is all that Redis 8.8 and Valkey 9.1 do otherwise.

None of it applies to 7.0. Each use is counted, and the run ends with the counts.
"""
import re
from collections import Counter

from servers import is_newer, peer
from wire import Command, Reply

BOTH = "Redis Valkey"
excused: Counter[str] = Counter()

# Who, what is different, and patterns for the start of the request, their reply and ours.
REPLIES = [
    ("Redis", "an unknown command's error lists no arguments if there are none", rb"",
     rb"(-ERR unknown command '.*')\r", rb"\1, with args beginning with: \r"),
    (BOTH, "HELLO's NOAUTH error mentions <proto>", rb"HELLO",
     rb"(-NOAUTH .* HELLO )<proto> (.*)", rb"\1\2"),
    (BOTH, "SCAN refuses an empty cursor", rb"SCAN  [A-Z]", rb"-ERR invalid cursor", rb".*"),
    (BOTH, "SCAN takes a cursor after a space", rb"SCAN  0", rb".*", rb"-ERR invalid cursor"),
    ("Valkey", "SCAN refuses an unknown type", rb"SCAN", rb"-ERR unknown type name 'nosuch'",
     rb"\*2\r\n\$1\r\n0\r\n\*0|-ERR syntax error"),
    ("Valkey", "READONLY and READWRITE need no cluster", rb"READ(ONLY|WRITE)\Z", rb"\+OK",
     rb"-ERR This instance has cluster support disabled"),
    ("Valkey", "WAIT's error on a replica does not mention Redis 4.0", rb"WAIT",
     rb"(-ERR WAIT .* note that )(if .*)", rb"\1since Redis 4.0 \2"),
    ("Valkey", "the error names the command that MULTI refuses", rb"SHUTDOWN",
     rb"(-ERR Command )'shutdown' (.*)", rb"\1\2"),
    ("Valkey", "NOAUTH comes before an unknown name or a wrong length", rb"",
     rb"-(?:EXECABORT .*: )?NOAUTH Auth",
     rb"-(?:ERR|EXECABORT .*:) (?:unknown (?:sub)?command|wrong number of arguments)"),
]

# The same for damaged input, where the request's pattern may match anywhere. After one of these
# the two servers are no longer reading the same requests.
PARSING = [
    ("Redis", "an argument's length line has no limit", rb"\$\d{65536}", rb"\Z",
     rb"-ERR Protocol error: too big bulk count"),
    ("Valkey", "the two bytes that end a line or an argument must be CRLF", rb"\*",
     rb"-ERR Protocol error: invalid CRLF", rb".*"),
    ("Valkey", "an inline word may go on after its closing quote, or end in an escaped one",
     rb"[\"']\S|\\[\"']", rb".*", rb"-ERR Protocol error: unbalanced quotes"),
    ("Valkey", "an inline word keeps a vertical tab after its closing quote", rb"[\"']\v",
     rb".*[\v ]", rb"[^\v]*\Z"),
    ("Valkey", "an inline word loses the byte 0xff", rb"\xff", rb"[^\xff]*\Z", rb".*\xff"),
]


def excuse(who: str, why: str) -> bool:
    applies = is_newer() and peer()[0] in who
    if applies:
        excused[why] += 1
    return applies


def matches(theirs: bytes, ours: bytes, expected: Reply, got: Reply) -> bool:
    """If theirs has groups, ours is not a pattern but the text to be made from them."""
    found = re.match(theirs, bytes(expected), re.S)
    if found and found.groups():
        return bytes(got).startswith(found.expand(ours))
    return bool(found and re.match(ours, bytes(got), re.S))


def explains_reply(command: Command, expected: Reply, got: Reply) -> bool:
    sent = b" ".join(command).upper()
    return any(re.match(request, sent) and matches(theirs, ours, expected, got)
               and excuse(who, why) for who, why, request, theirs, ours in REPLIES)


def explains_parsing(sent: bytes, expected: Reply, got: Reply) -> bool:
    return any(re.search(request, sent) and matches(theirs, ours, expected, got)
               and excuse(who, why) for who, why, request, theirs, ours in PARSING)


def must_leave_out(command: Command, in_multi: bool, logged_in: bool) -> bool:
    """These would leave the two servers in different states, so neither is sent them."""
    name, *rest = (word.upper() for word in command)
    if in_multi and name == b"MULTI" and not rest:
        return excuse("Valkey", "not sent: MULTI inside MULTI, which dooms the transaction")
    if in_multi and (name == b"AUTH" or name == b"HELLO" and b"AUTH" in rest):
        if excuse("Redis", "not sent: a login inside MULTI, which gets no reply if it fails"):
            return True
    if name == b"HELLO" and rest[1:2] == [b"SETNAME"] and not logged_in:
        return excuse(BOTH, "not sent: HELLO with SETNAME before a login, which sets no name")
    if name == b"HELLO" and len(rest) > 3 and not re.fullmatch(
            rb"\S+ AUTH \S+ \S*( SETNAME [!-~]*)?", b" ".join(rest)):
        return excuse(BOTH, "not sent: HELLO with a bad last option, which cancels the first")
    return False
