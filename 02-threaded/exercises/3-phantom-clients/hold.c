/* Preloaded, to play the unkindest of schedulers. SIGUSR1 makes the program's globals read-only,
 * and a thread that then stores to one is held just before the store. One SIGUSR2 lets the clients'
 * threads go on, and a second the main thread. Each then repeats the instruction that it was held
 * at, so a program that is right under every schedule notices nothing. */
#define _GNU_SOURCE /* dl_iterate_phdr */
#include <errno.h>
#include <link.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static char *globals, *globalsEnd;
static pthread_t mainThread;
static int gates[2][2]; /* pipes: closing one wakes all that read it */

static void tell(const char *line) {
    if (write(STDOUT_FILENO, line, strlen(line)) == -1) _exit(1);
}

/* The program comes first, and its globals are in its last writable segment. */
static int findGlobals(struct dl_phdr_info *program, size_t size, void *unused) {
    (void)size, (void)unused;
    for (int i = 0; i < program->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &program->dlpi_phdr[i];
        if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_W)) continue;
        size_t start = program->dlpi_addr + segment->p_vaddr;
        globals = (char *)(start - start % getpagesize());
        globalsEnd = (char *)(start + segment->p_memsz);
    }
    return 1;
}

static void holdThread(const char *address) {
    if (address < globals || address >= globalsEnd) {
        signal(SIGSEGV, SIG_DFL); /* a crash of the program's own, which now happens again */
        return;
    }
    tell("grader: holding a thread\n");
    int gate = gates[pthread_equal(pthread_self(), mainThread) != 0][0];
    for (char byte; read(gate, &byte, 1) == -1 && errno == EINTR;) continue;
}

static void onSignal(int number, siginfo_t *info, void *context) {
    static int opened;
    (void)context;
    int savedErrno = errno;
    if (number == SIGSEGV) {
        holdThread(info->si_addr);
    } else if (number == SIGUSR1) {
        mprotect(globals, globalsEnd - globals, PROT_READ);
        tell("grader: stores will be held\n");
    } else if (opened < 2) {
        mprotect(globals, globalsEnd - globals, PROT_READ | PROT_WRITE);
        close(gates[opened++][1]);
        tell("grader: letting go\n");
    }
    errno = savedErrno;
}

__attribute__((constructor)) static void install(void) {
    dl_iterate_phdr(findGlobals, NULL);
    mainThread = pthread_self();
    if (pipe(gates[0]) == -1 || pipe(gates[1]) == -1) _exit(1);
    struct sigaction action = {.sa_sigaction = onSignal, .sa_flags = SA_SIGINFO | SA_RESTART};
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGUSR2, &action, NULL);
    tell("grader: ready\n");
}
