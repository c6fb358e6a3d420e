#include "tests/support/support.h"

#include <fcntl.h>
#include <ftw.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "api/model.h"

#define MAX_FILE_BYTES ((size_t)1 << 30)

static struct {
    nf_arena arena;
    char *folder;
    pid_t owner;
    struct kept {
        nf_case *source;
        nf_run *run;
        nf_result *result;
        struct kept *next;
    } * kept;
    int processes;
} state;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status;
    (void)type;
    (void)place;
    return remove(path);
}

static void clean_up(void) {
    if (state.owner != getpid()) /* a child that the test has forked */
        return;
    for (const struct kept *kept = state.kept; kept; kept = kept->next) {
        nf_result_destroy(kept->result);
        nf_run_destroy(kept->run);
        nf_case_destroy(kept->source);
    }
    if (state.folder)
        (void)nftw(state.folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    nf_arena_free(&state.arena);
}

nf_arena *test_arena(void) {
    if (!state.owner) {
        state.owner = getpid();
        cr_assert_eq(atexit(clean_up), 0);
    }
    return &state.arena;
}

static struct kept *keep(void) {
    struct kept *kept = nf_arena_alloc(test_arena(), 1, sizeof *kept);
    if (!kept)
        abort();
    kept->next = state.kept;
    state.kept = kept;
    return kept;
}

const char *test_format(const char *format, ...) {
    char *text = NULL;
    va_list args;
    va_start(args, format);
    const int length = vasprintf(&text, format, args);
    va_end(args);
    const char *copy = length < 0 ? NULL : nf_arena_format(test_arena(), "%s", text);
    if (!copy)
        abort();
    free(text);
    return copy;
}

const char *test_folder(void) {
    if (!state.folder) {
        const char *base = getenv("TMPDIR");
        state.folder = mkdtemp((char *)test_format("%s/nanoflow-XXXXXX", base ? base : "/tmp"));
        cr_assert_not_null(state.folder);
    }
    return state.folder;
}

const char *test_path(const char *name) {
    return test_format("%s/%s", test_folder(), name);
}

const char *test_write_bytes(const char *name, const void *bytes, size_t size) {
    const char *path = test_path(name);
    const nf_path folder = nf_path_folder(path);
    nf_error err;
    TEST_OK(nf_file_make_folder(folder.text, &err));
    FILE *stream = fopen(path, "we");
    cr_assert(stream && fwrite(bytes, 1, size, stream) == size && fclose(stream) == 0, "%s", path);
    return path;
}

const char *test_write(const char *name, const char *text) {
    return test_write_bytes(name, text, strlen(text));
}

static const char *read_bytes(const char *path, size_t *size) {
    char *bytes = NULL;
    nf_error err;
    TEST_OK(nf_file_read(path, MAX_FILE_BYTES, test_arena(), &bytes, size, &err));
    return bytes;
}

const char *test_read(const char *path) {
    size_t size = 0;
    return read_bytes(path, &size);
}

bool test_same_bytes(const char *path, const char *other) {
    size_t size = 0;
    size_t other_size = 0;
    const char *a = read_bytes(path, &size);
    const char *b = read_bytes(other, &other_size);
    return size == other_size && memcmp(a, b, size) == 0;
}

static nf_status load(const char *xml, const char *const *settings, nf_case **source,
                      nf_error *err) {
    NF_TRY(strchr(xml, '<') ? nf_case_parse(xml, test_path("case.xml"), source, err)
                            : nf_case_load(xml, source, err));
    for (; settings && *settings; settings++) {
        const int length = (int)strcspn(*settings, "=");
        NF_TRY(nf_case_set(*source, test_format("%.*s", length, *settings), *settings + length + 1,
                           err));
    }
    return NF_OK;
}

nf_case *test_case(const char *xml, const char *const *settings) {
    struct kept *kept = keep();
    nf_error err;
    TEST_OK(load(xml, settings, &kept->source, &err));
    return kept->source;
}

nf_node *test_root(const char *xml, const char *const *settings) {
    nf_node *root = NULL;
    nf_error err;
    TEST_OK(nf_document_resolve(test_case(xml, settings)->document, test_arena(), &root, &err));
    return root;
}

static nf_status run(const char *xml, const char *const *settings, const nf_result **result,
                     nf_error *err) {
    struct kept *kept = keep();
    NF_TRY(load(xml, settings, &kept->source, err));
    NF_TRY(nf_run_create(kept->source, &kept->run, err));
    NF_TRY(nf_run_set_threads(kept->run, 1, err));
    NF_TRY(nf_run_finish(kept->run, err));
    return nf_run_result(kept->run, result, err);
}

const nf_result *test_run(const char *xml, const char *const *settings) {
    const nf_result *result = NULL;
    nf_error err;
    TEST_OK(run(xml, settings, &result, &err));
    return result;
}

const char *test_run_error(const char *xml, const char *const *settings, nf_status expected) {
    const nf_result *result = NULL;
    nf_error err = {NF_OK, "no error"};
    const nf_status status = run(xml, settings, &result, &err);
    cr_assert_eq(status, expected, "status %d, not %d: %s", status, expected, err.message);
    return test_format("%s", err.message);
}

const nf_result *test_check(const char *xml, const char *const *settings) {
    struct kept *kept = keep();
    nf_error err;
    TEST_OK(nf_case_check(test_case(xml, settings), &kept->result, &err));
    return kept->result;
}

const nf_result *test_load(const char *folder) {
    struct kept *kept = keep();
    nf_error err;
    TEST_OK(nf_result_load(folder, &kept->result, &err));
    return kept->result;
}

const double *test_column(const nf_result *result, const char *table, const char *column,
                          size_t *rows) {
    const double *values = nf_result_values(result, table, column, rows);
    cr_assert_not_null(values, "%s has no column %s", table, column);
    return values;
}

bool test_warns(const nf_result *result, const char *part) {
    for (size_t i = 0; i < nf_result_warning_count(result); i++)
        if (strstr(nf_result_warning(result, i), part))
            return true;
    return false;
}

const char *test_program(void) {
    nf_path self;
    cr_assert_not_null(realpath("/proc/self/exe", self.text));
    const nf_path build = nf_path_folder(self.text);
    return test_format("%s/nanoflow", build.text);
}

test_process test_start(const char *const *arguments) {
    const char *words[64] = {test_program()};
    for (size_t i = 0; arguments[i] && i + 2 < NF_COUNT(words); i++)
        words[i + 1] = arguments[i];
    return test_start_tool(words);
}

test_process test_start_tool(const char *const *words) {
    const int number = state.processes++;
    test_process process = {0, test_path(test_format(".out-%d", number)),
                            test_path(test_format(".err-%d", number))};
    posix_spawn_file_actions_t actions;
    (void)posix_spawn_file_actions_init(&actions);
    (void)posix_spawn_file_actions_addopen(&actions, 1, process.out_path, O_WRONLY | O_CREAT, 0600);
    (void)posix_spawn_file_actions_addopen(&actions, 2, process.err_path, O_WRONLY | O_CREAT, 0600);
    const int failure =
        posix_spawnp(&process.id, words[0], &actions, NULL, (char **)words, environ);
    (void)posix_spawn_file_actions_destroy(&actions);
    cr_assert_eq(failure, 0, "cannot start %s", words[0]);
    return process;
}

test_outcome test_wait(test_process process) {
    int status = 0;
    cr_assert_eq(waitpid(process.id, &status, 0), process.id);
    return (test_outcome){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                          test_read(process.out_path), test_read(process.err_path)};
}

const char *test_copy_folder(const char *path, const char *name) {
    const test_outcome outcome =
        test_wait(test_start_tool(TEST_LIST("cp", "-r", path, test_path(name))));
    cr_assert_eq(outcome.status, 0, "%s", outcome.err);
    return test_path(name);
}
