#include "analysis/figure/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Returns 0 or an error number. The user's ~/.gnuplot is not read, so that reports look alike. */
static int start(const char *folder, char *script, int messages, pid_t *child) {
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure)
        return failure;
    char program[] = "gnuplot";
    char defaults[] = "--default-settings";
    char *const arguments[] = {program, defaults, script, NULL};
    if (posix_spawn_file_actions_addchdir_np(&actions, folder) ||
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0) ||
        posix_spawn_file_actions_adddup2(&actions, messages, STDOUT_FILENO) ||
        posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO))
        failure = ENOMEM;
    else
        failure = posix_spawnp(child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* Reads to the end and keeps the last line that is not blank, which names gnuplot's complaint. */
static void read_last_line(int descriptor, char *line, size_t size) {
    size_t length = 0;
    char byte = 0;
    ssize_t got = 0;
    while ((got = read(descriptor, &byte, 1)) > 0 || (got < 0 && errno == EINTR)) {
        if (got > 0 && byte == '\n') {
            length = 0;
        } else if (got > 0 && length + 1 < size) {
            line[length++] = byte;
            line[length] = '\0';
        }
    }
}

nf_status nf_gnuplot_run(const char *folder, const char *name, nf_error *err) {
    char script[NAME_MAX];
    snprintf(script, sizeof script, "./%s.gp", name);
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return NF_FAIL(err, NF_ERROR_SYSTEM, "cannot start gnuplot: %s", strerror(errno));
    pid_t child = 0;
    const int failure = start(folder, script, ends[1], &child);
    close(ends[1]);
    char complaint[256] = "";
    read_last_line(ends[0], complaint, sizeof complaint);
    close(ends[0]);
    if (failure == ENOENT)
        return NF_FAIL(err, NF_ERROR_SYSTEM,
                       "gnuplot draws the figures, and it is not on the PATH; on Debian or Ubuntu, "
                       "get it with \"sudo apt-get install gnuplot-nox\"");
    if (failure)
        return NF_FAIL(err, NF_ERROR_SYSTEM, "cannot start gnuplot: %s", strerror(failure));
    int outcome = 0;
    while (waitpid(child, &outcome, 0) < 0 && errno == EINTR)
        continue;
    if (!WIFEXITED(outcome) || WEXITSTATUS(outcome) != 0)
        return NF_FAIL(err, NF_ERROR_SYSTEM, "gnuplot (5.2.6 or later) could not run %s/%s.gp: %s",
                       folder, name, complaint);
    return NF_OK;
}
