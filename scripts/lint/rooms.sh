#!/bin/sh
# Usage: rooms.sh FOLDER, where stage 06 has been built. Fails if, by what the linker sees, a folder
# uses one that is not below it, or if one of Redis's has over 12 modules.
cd "$1/build" || exit
nm -A -P -g ./*.o ./*/*.o ./*/*/*.o | awk '
    BEGIN {
        count = split("ae . redis/base redis/protocol redis/log redis/data redis/snapshot " \
                      "redis/clients redis/commands redis/replication redis server", lowestFirst)
        for (i = 1; i <= count; i++) rank[lowestFirst[i]] = i
    }
    function complain(problem) { print problem; failed = 1 }
    {
        module = substr($1, 3, length($1) - 5)
        room = module
        if (!sub("/[^/]*$", "", room) && module != "server") room = "."
        if (!(module in roomOf) && !(room in rank)) complain(room " has no place in rooms.sh")
        if (!(module in roomOf) && room ~ /^redis/ && ++size[room] == 13) complain(room " is too big")
        roomOf[module] = room
        if ($3 == "U") uses[module, $2] = 1; else home[$2] = module
    }
    END {
        for (use in uses) {
            split(use, part, SUBSEP)
            if ((part[2] in home) && rank[roomOf[home[part[2]]]] > rank[roomOf[part[1]]])
                complain(part[1] ".c reaches up to " part[2] ", in " home[part[2]] ".c")
        }
        exit failed || !("main" in home)
    }'
