#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/scan/cases.h"

#define GRID "--vary", "mu=0:0.3:0.05", "--replicas", "2"

Test(shard, separate_folders_merge_into_the_whole_scan) {
    const char *beam = test_beam_file();
    const char *a = test_path("a");
    const char *b = test_path("b");
    TEST_EXITS(0, "scan", beam, GRID, "-o", test_path("whole"));
    TEST_EXITS(0, "scan", beam, GRID, "-o", a, "--shard", "1/3");
    TEST_EXITS(0, "scan", beam, GRID, "-o", b, "--shard", "2/3");
    TEST_CONTAINS(TEST_EXITS(2, "merge", a, b, "-o", test_path("all")).err,
                  "4 of 14 runs are not done");
    TEST_CONTAINS(TEST_EXITS(2, "scan", beam, GRID, "-o", b, "--shard", "2/3").err, "--force");
    TEST_EXITS(0, "scan", beam, GRID, "-o", b, "--shard", "3/3");
    TEST_EXITS(0, "scan", beam, GRID, "-o", b, "--shard", "3/3", "--force");
    TEST_EXITS(0, "merge", a, b, "-o", test_path("all"));
    for (const char *const *name = TEST_LIST("scan.csv", "scan-pooled.csv", "point-007/case.xml");
         *name; name++)
        cr_assert(test_same_file("whole", "all", *name), "%s differs", *name);
    TEST_EXITS(0, "scan", beam, GRID, "-o", test_path("all"), "--resume");
}

Test(shard, different_scans_do_not_mix) {
    const char *beam = test_beam_file();
    const char *a = test_path("a");
    TEST_EXITS(0, "scan", beam, GRID, "-o", a, "--shard", "1/2");
    TEST_EXITS(0, "scan", beam, GRID, "-o", test_path("b"), "--shard", "2/2", "--set", "ends=CC");
    TEST_CONTAINS(TEST_EXITS(2, "merge", a, test_path("b")).err, "not the same scan");
    TEST_EXITS(2, "scan", beam, GRID, "-o", a, "--shard", "2/2", "--set", "ends=CC", "--resume");
    for (const char *const *shard = TEST_LIST("0/2", "3/2", "1", "1/2x", "/2"); *shard; shard++)
        TEST_EXITS(2, "scan", beam, GRID, "-o", test_path("c"), "--shard", *shard);
}

/* As Slurm starts a task of `sbatch --array=0-2`. */
static pid_t start_task(const char *beam, int task) {
    char own[PATH_MAX] = "";
    cr_assert_gt(readlink("/proc/self/exe", own, sizeof own - 1), 0);
    setenv("NANOFLOW", nf_path_join(nf_path_folder(own).text, "nanoflow").text, 1);
    setenv("SLURM_ARRAY_TASK_MIN", "0", 1);
    setenv("SLURM_ARRAY_TASK_MAX", "2", 1);
    setenv("SLURM_ARRAY_TASK_COUNT", "3", 1);
    setenv("SLURM_ARRAY_TASK_ID", test_format("%d", task), 1);
    const char *folder = test_path("array");
    const pid_t child = fork();
    if (child == 0) {
        execlp("bash", "bash", "examples/slurm-scan.sh", beam, GRID, "--quiet", "-o", folder, NULL);
        _exit(127);
    }
    return child;
}

Test(shard, the_tasks_of_the_slurm_script_complete_one_folder_together) {
    const char *beam = test_beam_file();
    pid_t tasks[3];
    for (int i = 0; i < 3; i++)
        tasks[i] = start_task(beam, i);
    for (int i = 0; i < 3; i++) {
        int status = -1;
        waitpid(tasks[i], &status, 0);
        cr_assert_eq(status, 0);
    }
    TEST_EXITS(0, "scan", beam, GRID, "-o", test_path("whole"));
    cr_assert(test_same_file("whole", "array", "scan.csv"));
}
