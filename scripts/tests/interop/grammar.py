"""Random commands, right and wrong, whose replies do not depend on how fast they are played."""
from random import Random

from wire import Command, words

PASSWORD = "sesame"
KEYS = [b"a", b"b", b"ab", b"list", b"", b"A-]", b"k*\\", b"caf\xc3\xa9 \r\n"]
LIMITS = words("9223372036854775807 9223372036854775806 -9223372036854775808 -9223372036854775807")
NOT_NUMBERS = [b"", b" 1", b"1 ", *words("x 1.5 +1 01 -0 - 1e3 0x10 9223372036854775808")]

# A word in lower case stands for one of its choices. Every deadline is long past or far off.
CHOICES = {
    "key": KEYS,
    "value": [*words("0 1 -1 41 hello"), *LIMITS, b"", b"007", b" 1", b"\"\\\t\a\x1b\xff\r\n",
              b"long" * 50],
    "number": words("0 1 1 2 3 -1 -1 -2 -3 100 -100 4294967296") * 3 + LIMITS + NOT_NUMBERS,
    "span": words("5000000 70000000 900000000") * 8 + LIMITS + NOT_NUMBERS
    + words("0 -1 -5000000 -9223372036854775 -9223372036854776"),
    "date": words("1 4000000000000 5000000000123") * 8 + words("0 -1") + LIMITS + NOT_NUMBERS,
    "timeout": words("0.001 0.002 .001 1e-3") * 3 + [b"", b" 1", *words("-1 -0.5 x 1x nan -inf")],
    "condition": words("NX XX nx xx maybe"),
    "comparison": words("NX XX GT LT gt lt"),
    "start": [b"", b" 0", *words("0 0 0 +0 -0 00 0x 1.5 x 18446744073709551616")],
    "type": words("string list STRING List hash nosuch"),
    "badCount": words("0 -1 x 1.5"),
    "flush": words("SYNC ASYNC async now"),
    "version": words("2 3 2 3 1 4 -1 x"),
    "user": words("default default DEFAULT nobody"),
    "password": [PASSWORD.encode(), PASSWORD.encode(), b"sesam", b"sesame!", b"SESAME", b""],
    "name": [b"ann", b"bob", b"", b"two words", b"new\nline", b"caf\xc3\xa9"],
    "setting": words("appendonly APPENDFSYNC save maxclients timeout slowlog-log-slower-than "
                     "client-query-buffer-limit appendfs* nosuch"),
    "junk": [b"nosuch", b"", b"it's", b"x" * 200, b"a\r\nb", b"\x1b[2J"],
}

WRITES = [
    "SET key value", "SET key value options", "SET key value options", "SET key value options",
    "MSET key value", "MSET key value key value", "INCR key", "DECR key", "INCRBY key number",
    "DECRBY key number", "DEL key", "DEL key key key", "EXPIRE key span", "PEXPIRE key span",
    "PEXPIREAT key date", "PERSIST key", "LPUSH key value", "LPUSH key value value value",
    "RPUSH key value", "RPUSH key value value value", "LPOP key", "RPOP key", "LPOP key number",
    "RPOP key number", "BLPOP key timeout", "BLPOP key key key timeout",
    "EXPIRE key span condition", "PEXPIREAT key date comparison",
    "PEXPIREAT key date comparison comparison", "EXPIREAT key date", "EXPIREAT key date comparison",
    "SETEX key span value", "PSETEX key span value", "SETNX key value", "UNLINK key key",
    "BRPOP key timeout", "BRPOP key key key timeout",
]
READS = [
    "GET key", "MGET key key key", "EXISTS key", "EXISTS key key key", "TYPE key", "KEYS pattern",
    "KEYS *", "DBSIZE", "TTL key", "PTTL key", "LLEN key", "LRANGE key 0 -1",
    "LRANGE key number number", "PING", "PING value", "ECHO value", "STRLEN key",
    # With so few keys, this count makes either server finish in one call.
    "SCAN start COUNT 1000", "SCAN 0 MATCH pattern COUNT 1000", "SCAN 0 COUNT 1000 TYPE type",
    "SCAN 0 TYPE type COUNT 1000 MATCH pattern", "SCAN 0 COUNT badCount", "SCAN 0 junk value",
]
TRANSACTIONS = ["MULTI", "MULTI", "EXEC", "EXEC", "EXEC", "DISCARD"]
LOGINS = [
    "AUTH password", "AUTH user password", "HELLO", "HELLO version", "HELLO version SETNAME name",
    "HELLO version AUTH user password", "HELLO version AUTH user password SETNAME name",
]
OTHERS = [
    "FLUSHDB", "FLUSHDB flush",
    "FLUSHALL", "FLUSHALL flush", "SELECT number", "CLIENT ID", "CLIENT GETNAME", "CLIENT LIST",
    "CLIENT SETNAME name", "CLIENT junk", "COMMAND COUNT", "COMMAND junk", "CONFIG GET setting",
    "CONFIG junk", "INFO", "SLOWLOG LEN", "SLOWLOG GET", "SLOWLOG GET number", "SLOWLOG RESET",
    "SLOWLOG junk", "DEBUG SLEEP 0", "DEBUG junk", "SHUTDOWN junk", "junk", "junk value junk value",
]
ALL_BUT_LOGINS = (WRITES + READS + TRANSACTIONS) * 3 + OTHERS

SET_OPTIONS = ["NX", "XX", "GET", "KEEPTTL", "EX span", "PX span", "EXAT date", "PXAT date"]
# Cut short, these would stop the server, ask it to describe itself, or show its own cursor.
NEVER_CUT = [b"SHUTDOWN", b"COMMAND", b"SCAN"]


def random_pattern(random: Random) -> bytes:
    pieces = words(r"* * * ? ? a b A k [ [ ] ] ^ - \ [a-c] [c-a] [^a] [\]] \* list")
    pattern = b"".join(random.choices(pieces, k=random.randint(0, 5)))
    return b"*" if set(pattern) == set(b"*") else pattern  # in Redis, ** misses the empty key


def expand(random: Random, template: str) -> Command:
    command = []
    for word in template.split():
        if word == "options":
            command += expand(random, " ".join(random.choices(SET_OPTIONS, k=random.randint(1, 3))))
        elif word == "pattern":
            command.append(random_pattern(random))
        elif word in CHOICES:
            command.append(random.choice(CHOICES[word]))
        else:
            command.append(random.choice([word, word, word.lower(), word.title()]).encode())
    return command


def with_wrong_length(random: Random, command: Command) -> Command:
    if random.random() < 0.5 or len(command) == 1 or command[0].upper() in NEVER_CUT:
        return command + [b"extra"]
    return command[:random.randrange(1, len(command))]


def random_commands(random: Random, templates: list[str], count: int) -> list[Command]:
    commands = []
    for template in random.choices(templates, k=count):
        if template == "DBSIZE":  # it counts expired keys until something looks at them
            commands.append([b"EXISTS", *KEYS])
        command = expand(random, template)
        commands.append(with_wrong_length(random, command) if random.random() < 0.06 else command)
    return commands
