/* What a clean stop does. make test-syscalls watches the same from underneath. */
#include "../logfile.h"

TEST(syncsTheLog, "under every policy, a clean stop must leave the log on the disk") {
    expect(loadLog("--appendfsync no --trace"), "SET k v", OK);
    stopServer();
    expectPrinted("closeAppendOnlyFile: fsync");
}
