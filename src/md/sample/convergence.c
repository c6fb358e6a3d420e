/* The whole fluid through the run, settling included, beside its running averages. */
#include <math.h>
#include <string.h>

#include "md/sample/results.h"

enum { MOST_POINTS = 128 }; /* in each of settling and sampling */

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

typedef struct history {
    nf_window window; /* for evaluating rows: with CAM, as SMC's shift is that of the whole span */
    double *part, *so_far;
    int64_t samples;
    size_t points;
    double time[2 * MOST_POINTS], averaged[2 * MOST_POINTS];
    double value[SHOWN_COUNT][2 * MOST_POINTS], running[SHOWN_COUNT][2 * MOST_POINTS];
} history;

static void evaluate(const history *past, const double *row, double (*columns)[2 * MOST_POINTS]) {
    const nf_observer fluid = nf_fluid_observer(past->window.plan);
    double values[NF_MAX_OBSERVED];
    fluid.observe(&past->window, fluid.subject, row, values);
    for (size_t k = 0; k < SHOWN_COUNT; k++)
        columns[k][past->points] = values[SHOWN[k].value];
}

static void add_phase(history *past, const nf_blocks *blocks) {
    const nf_sample_plan *plan = past->window.plan;
    const size_t count = nf_blocks_count(blocks);
    const size_t group = (count + MOST_POINTS - 1) / MOST_POINTS;
    for (size_t first = 0; first < count; first += group) {
        memset(past->part, 0, plan->width * sizeof *past->part);
        for (size_t k = first; k < first + group && k < count; k++) {
            const double *row = blocks->rows + k * plan->width;
            nf_sums_add(past->part, row, plan->width);
            if (past->samples >= past->window.span.first)
                nf_sums_add(past->so_far, row, plan->width);
            past->samples += (int64_t)nf_row_samples(plan, row);
        }
        past->time[past->points] = (double)past->samples * plan->interval;
        past->averaged[past->points] = past->samples > past->window.span.first;
        evaluate(past, past->part, past->value);
        evaluate(past, past->so_far, past->running);
        past->points++;
    }
}

static void put_history(const history *past, nf_result *result) {
    const nf_sample_plan *plan = past->window.plan;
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
    history *past;
    NF_ALLOC(&window->arena, past, 1, err);
    NF_ALLOC(&window->arena, past->part, record->plan.width, err);
    NF_ALLOC(&window->arena, past->so_far, record->plan.width, err);
    past->window =
        (nf_window){.plan = window->plan, .averaging = NF_AVERAGING_CAM, .span = window->span};
    add_phase(past, &record->settling);
    add_phase(past, &record->sampling);
    put_history(past, result);
    return NF_OK;
}
