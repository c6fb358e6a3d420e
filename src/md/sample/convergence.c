/* The whole fluid through the run, settling included, beside its running averages. */
#include <math.h>

#include "md/sample/history.h"
#include "md/sample/results.h"

enum { MOST_PARTS = 128, MOST_POINTS = 2 * MOST_PARTS };

static const struct {
    nf_cell_value value;
    const char *title, *running, *columns;
} SHOWN[] = {
    {NF_VALUE_TEMPERATURE, "Convergence of the temperature", "running_temperature",
     "temperature running_temperature"},
    {NF_VALUE_PRESSURE, "Convergence of the pressure", "running_pressure",
     "pressure running_pressure"},
    {NF_VALUE_UX, "Convergence of the velocity", "running_ux", "ux running_ux"},
};
enum { SHOWN_COUNT = NF_COUNT(SHOWN) };

typedef struct curves {
    size_t points;
    double time[MOST_POINTS], averaged[MOST_POINTS];
    double value[SHOWN_COUNT][MOST_POINTS], running[SHOWN_COUNT][MOST_POINTS];
} curves;

static void evaluate(const nf_history *history, const double *row, size_t point,
                     double (*columns)[MOST_POINTS]) {
    const nf_observer fluid = nf_fluid_observer(history->view.plan);
    double values[NF_MAX_OBSERVED];
    fluid.observe(&history->view, fluid.subject, row, values);
    for (size_t k = 0; k < SHOWN_COUNT; k++)
        columns[k][point] = values[SHOWN[k].value];
}

static void put_curves(const nf_sample_plan *plan, const curves *past, nf_result *result) {
    const nf_value_name time = {"time", "ps"};
    nf_results_column(result, plan, "convergence", time, past->time, past->points);
    nf_result_column(result, "convergence", "averaged", past->averaged, past->points, 1);
    for (size_t k = 0; k < SHOWN_COUNT; k++) {
        const nf_value_name name = nf_cell_value_name(SHOWN[k].value);
        nf_results_column(result, plan, "convergence", name, past->value[k], past->points);
        nf_results_column(result, plan, "convergence", (nf_value_name){SHOWN[k].running, name.unit},
                          past->running[k], past->points);
        const bool telling =
            SHOWN[k].value == NF_VALUE_UX ? plan->pushed : !isnan(past->value[k][0]);
        if (telling && past->points > 1)
            nf_results_plot(result, plan, SHOWN[k].title, "convergence", time,
                            (nf_value_name){SHOWN[k].columns, name.unit});
    }
}

nf_status nf_results_add_convergence(const nf_record *record, nf_window *window, nf_result *result,
                                     nf_error *err) {
    nf_history history;
    NF_TRY(nf_history_start(&history, record, window, MOST_PARTS, err));
    curves *past;
    NF_ALLOC(&window->arena, past, 1, err);
    for (; nf_history_next(&history); past->points++) {
        past->time[past->points] = history.time;
        past->averaged[past->points] = history.averaged;
        evaluate(&history, history.part, past->points, past->value);
        evaluate(&history, history.so_far, past->points, past->running);
    }
    put_curves(window->plan, past, result);
    return NF_OK;
}
