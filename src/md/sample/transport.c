/* Transport coefficients from the profiles across a flat channel, and numbers that sum up a flow.
 */
#include <math.h>

#include "md/sample/results.h"
#include "numeric/linear_fit.h"

/* A length at a wall comes as the mean of the two walls, then the lower and the upper one's. */
enum {
    VISCOSITY,
    SLIP,
    CONDUCTIVITY = SLIP + 3,
    KAPITZA,
    HEAT_FLUX = KAPITZA + 3,
    MASS_FLOW,
    PRESSURE_DROP,
    REYNOLDS,
    KNUDSEN,
    MACH,
    VALUES
};

static const nf_value_name NAMES[VALUES] = {
    {"viscosity", "Pa*s"},
    {"slip_length", "nm"},
    {"bodies.lower_wall.slip_length", "nm"},
    {"bodies.upper_wall.slip_length", "nm"},
    {"thermal_conductivity", "W/(m*K)"},
    {"kapitza_length", "nm"},
    {"bodies.lower_wall.kapitza_length", "nm"},
    {"bodies.upper_wall.kapitza_length", "nm"},
    {"heat_flux", "W/m^2"},
    {"mass_flow", "kg/s"},
    {"pressure_drop", "MPa"},
    {"reynolds_number", ""},
    {"knudsen_number", ""},
    {"mach_number", ""},
};

/* A region in the channel would take up momentum and heat between the walls. */
static bool plain_slit(const nf_sample_plan *plan) {
    return plan->flat && plan->body_count == NF_BODY_UPPER_WALL + 1;
}

static bool sheared(const nf_sample_plan *plan) {
    return plan->flat && plan->wall_speed[0] != plan->wall_speed[1];
}

static bool viscous(const nf_sample_plan *plan) {
    return plain_slit(plan) && (sheared(plan) || plan->pushed);
}

/* Friction or a thermostat in the fluid would make the heat flux vary across the gap. */
static bool conducting(const nf_sample_plan *plan) {
    const double *held = plan->wall_temperature;
    return plain_slit(plan) && held[0] > 0 && held[1] > 0 && held[0] != held[1] && !viscous(plan) &&
           !plan->thermostatted;
}

static double half_gap(const nf_sample_plan *plan) {
    return 0.5 * nf_plan_extent(plan, 1);
}

/* The layers next to a wall follow no local law, and stay out of the fits. */
static bool in_core(const nf_sample_plan *plan, size_t bin) {
    const double margin = fmax(1.5 * plan->diameter, 0.2 * half_gap(plan));
    return fabs(nf_plan_centre(plan, 1, bin)) <= half_gap(plan) - margin * (1 - 1e-9);
}

/* c[0] + c[1] s + c[2] s^2, with s from -1 at the lower wall to 1 at the upper. */
typedef struct curve {
    double c[3];
    double number_density; /* over the fitted bins */
} curve;

static curve fit_core(const nf_window *window, const double *row, nf_cell_value value, int terms) {
    const nf_sample_plan *plan = window->plan;
    nf_linear_fit fit = nf_linear_fit_start(terms);
    double atoms = 0;
    double volume = 0;
    for (size_t bin = 0; bin < plan->along[1].count; bin++) {
        if (!in_core(plan, bin))
            continue;
        double values[NF_MAX_OBSERVED];
        nf_cell_values(window, plan->along[1].first + bin, row, values);
        if (isnan(values[value]))
            continue;
        const double s = nf_plan_centre(plan, 1, bin) / half_gap(plan);
        const double width = (plan->edges[1][bin + 1] - plan->edges[1][bin]) / half_gap(plan);
        const double bin_means[3] = {1, s, s * s + width * width / 12};
        nf_linear_fit_add(&fit, bin_means, values[value], 1);
        atoms += values[NF_VALUE_COUNT];
        volume += plan->volume[plan->along[1].first + bin];
    }
    curve fitted = {{0}, atoms / volume};
    (void)nf_linear_fit_solve(&fit, fitted.c, NULL);
    return fitted;
}

static curve fit_velocity(const nf_window *window, const double *row) {
    return fit_core(window, row, NF_VALUE_UX, window->plan->pushed ? 3 : 2);
}

static curve fit_temperature(const nf_window *window, const double *row) {
    return fit_core(window, row, NF_VALUE_TEMPERATURE, 2);
}

static double curve_at(const curve *fitted, double s) {
    return fitted->c[0] + s * (fitted->c[1] + s * fitted->c[2]);
}

/* The jump from each wall's value to the curve, over the curve's inward slope there. */
static void wall_lengths(const nf_sample_plan *plan, const curve *fitted, const double at_wall[2],
                         double lengths[3]) {
    for (int wall = 0; wall < 2; wall++) {
        const double s = wall ? 1 : -1;
        const double inward_slope = -s * (fitted->c[1] + 2 * s * fitted->c[2]) / half_gap(plan);
        lengths[1 + wall] = (curve_at(fitted, s) - at_wall[wall]) / inward_slope;
    }
    lengths[0] = 0.5 * (lengths[1] + lengths[2]);
}

/* The rate at which all the accounts of a body give it energy or momentum. */
static double supply(const nf_sample_plan *plan, const double *row, int body, size_t sum) {
    double given = 0;
    for (size_t account = 0; account < (size_t)plan->account_count; account++)
        if (plan->account_body[account] == body)
            given += row[plan->accounts_at + account * NF_ACCOUNT_SUMS + sum];
    return given / nf_row_time(plan, row);
}

static double wall_sum(const nf_sample_plan *plan, const double *row, size_t wall, size_t sum) {
    return row[plan->bodies_at + (NF_BODY_LOWER_WALL + wall) * NF_BODY_SUMS + sum];
}

static double wall_area(const nf_sample_plan *plan) {
    return nf_plan_extent(plan, 0) * plan->depth;
}

/* Poiseuille: eta u'' = -n F, with F the drive on one atom. Couette: eta u' is the wall stress. */
static void find_viscosity(const nf_window *window, const double *row, double atoms,
                           double *values) {
    const nf_sample_plan *plan = window->plan;
    const double half = half_gap(plan);
    const curve flow = fit_velocity(window, row);
    if (plan->pushed) {
        const double force = supply(plan, row, NF_BODY_FLUID, NF_ACCOUNT_MOMENTUM) / atoms;
        values[VISCOSITY] = -flow.number_density * force * half * half / (2 * flow.c[2]);
    } else {
        const double impulse =
            wall_sum(plan, row, 0, NF_BODY_IMPULSE) - wall_sum(plan, row, 1, NF_BODY_IMPULSE);
        const double stress = impulse / (2 * wall_area(plan) * nf_row_time(plan, row));
        values[VISCOSITY] = stress * half / flow.c[1];
    }
    wall_lengths(plan, &flow, plan->wall_speed, values + SLIP);
}

static void find_conductivity(const nf_window *window, const double *row, double *values) {
    const nf_sample_plan *plan = window->plan;
    const curve heat = fit_temperature(window, row);
    values[HEAT_FLUX] = (supply(plan, row, NF_BODY_LOWER_WALL, NF_ACCOUNT_ENERGY) -
                         supply(plan, row, NF_BODY_UPPER_WALL, NF_ACCOUNT_ENERGY)) /
                        (2 * wall_area(plan));
    values[CONDUCTIVITY] = -values[HEAT_FLUX] * half_gap(plan) / heat.c[1];
    double at_wall[2];
    for (size_t wall = 0; wall < 2; wall++)
        at_wall[wall] = wall_sum(plan, row, wall, NF_BODY_TEMPERATURE) / nf_row_samples(plan, row);
    wall_lengths(plan, &heat, at_wall, values + KAPITZA);
}

static double pressure_in(const nf_window *window, size_t cell, const double *row) {
    double values[NF_MAX_OBSERVED];
    nf_cell_values(window, cell, row, values);
    return values[NF_VALUE_PRESSURE];
}

/* A drive that acts everywhere in a flat channel stands in for a pressure gradient. Any other
 * builds up a real one. */
static double pressure_drop(const nf_window *window, const double *row) {
    const nf_sample_plan *plan = window->plan;
    const nf_cell_range bins = plan->along[0];
    size_t controlled = 0;
    for (size_t cell = bins.first; cell < bins.first + bins.count; cell++)
        controlled += (plan->marks[cell] & NF_CELL_CONTROLLED) != 0;
    if (bins.count < 2 || (plan->flat && (controlled == 0 || controlled == bins.count)))
        return supply(plan, row, NF_BODY_FLUID, NF_ACCOUNT_MOMENTUM) * nf_plan_extent(plan, 0) /
               plan->volume[0];

    /* The whole window picks the two bins, so that leaving out a block does not change them. */
    double highest = -INFINITY;
    double lowest = INFINITY;
    size_t high = bins.first;
    size_t low = high;
    for (size_t cell = bins.first; cell < bins.first + bins.count; cell++) {
        const double pressure =
            plan->marks[cell] & NF_CELL_ZONE ? NAN : pressure_in(window, cell, window->total);
        high = pressure > highest ? cell : high;
        low = pressure < lowest ? cell : low;
        highest = fmax(highest, pressure);
        lowest = fmin(lowest, pressure);
    }
    return pressure_in(window, high, row) - pressure_in(window, low, row);
}

/* Enskog's theory of dense hard spheres, with the Carnahan-Starling contact value. */
static double enskog_viscosity(double mass, double kt, double diameter, double number_density) {
    const double packing = M_PI / 6 * number_density * pow(diameter, 3);
    const double contact = (1 - packing / 2) / pow(1 - packing, 3);
    const double dilute = 5.0 / 16 * sqrt(mass * kt / M_PI) / (diameter * diameter);
    const double covolume = 4 * packing;
    return dilute * (1 / contact + 0.8 * covolume + 0.761 * contact * covolume * covolume);
}

static void find_numbers(const nf_window *window, const double *fluid, double *values) {
    const nf_sample_plan *plan = window->plan;
    const double gap = plan->volume[0] / wall_area(plan);
    const double number_density = fluid[NF_VALUE_COUNT] / plan->volume[0];
    const double mass = fluid[NF_VALUE_DENSITY] / number_density;
    const double kt = nf_units_boltzmann(plan->units) * fluid[NF_VALUE_TEMPERATURE];
    const double speed =
        fabs(plan->pushed ? fluid[NF_VALUE_UX] : plan->wall_speed[1] - plan->wall_speed[0]);
    const double viscosity = isnan(values[VISCOSITY])
                                 ? enskog_viscosity(mass, kt, plan->diameter, number_density)
                                 : values[VISCOSITY];
    values[MASS_FLOW] = fluid[NF_VALUE_MASS_FLUX] * gap * plan->depth;
    values[REYNOLDS] = fluid[NF_VALUE_DENSITY] * speed * gap / viscosity;
    values[KNUDSEN] = 1 / (M_SQRT2 * M_PI * plan->diameter * plan->diameter * number_density * gap);
    values[MACH] = speed / sqrt(5 * kt / (3 * mass));
}

static void transport(const nf_window *window, size_t subject, const double *row, double *values) {
    const nf_sample_plan *plan = window->plan;
    for (size_t k = 0; k < VALUES; k++)
        values[k] = NAN;
    double fluid[NF_MAX_OBSERVED];
    nf_fluid_observer(plan).observe(window, subject, row, fluid);
    if (viscous(plan))
        find_viscosity(window, row, fluid[NF_VALUE_COUNT], values);
    if (conducting(plan))
        find_conductivity(window, row, values);
    values[PRESSURE_DROP] = pressure_drop(window, row);
    find_numbers(window, fluid, values);
}

static bool applies(const nf_sample_plan *plan, size_t value) {
    if (value < CONDUCTIVITY)
        return viscous(plan);
    if (value < MASS_FLOW)
        return conducting(plan);
    if (value == PRESSURE_DROP)
        return plan->pushed;
    return value == KNUDSEN || plan->pushed || sheared(plan);
}

static nf_status add_fit(nf_window *window, nf_result *result, nf_error *err) {
    const nf_sample_plan *plan = window->plan;
    const bool flow = viscous(plan);
    const curve fitted = (flow ? fit_velocity : fit_temperature)(window, window->total);
    if (isnan(fitted.c[0])) {
        nf_result_warn(result,
                       NF_NO_FIT ": the %s needs fluid in at least %d bins across the channel, "
                                 "away from the walls; use <bins y=\"20\"/> or a wider channel",
                       flow ? "viscosity" : "thermal conductivity", plan->pushed ? 3 : 2);
        return NF_OK;
    }
    double *column;
    NF_ALLOC(&window->arena, column, plan->along[1].count, err);
    for (size_t bin = 0; bin < plan->along[1].count; bin++)
        column[bin] = in_core(plan, bin)
                          ? curve_at(&fitted, nf_plan_centre(plan, 1, bin) / half_gap(plan))
                          : NAN;
    const char *unit = flow ? "m/s" : "K";
    nf_results_column(result, plan, "profile-y",
                      (nf_value_name){flow ? "ux_fit" : "temperature_fit", unit}, column,
                      plan->along[1].count);
    nf_results_plot(result, plan, flow ? "Fit of the velocity" : "Fit of the temperature",
                    "profile-y", (nf_value_name){"y", "nm"},
                    (nf_value_name){flow ? "ux ux_fit" : "temperature temperature_fit", unit});
    return NF_OK;
}

nf_status nf_results_add_transport(nf_window *window, nf_result *result, nf_error *err) {
    const nf_sample_plan *plan = window->plan;
    if (!plan->channel)
        return NF_OK;
    nf_estimate estimates[VALUES];
    nf_window_estimate(window, (nf_observer){transport, 0, 0, plan->width, VALUES}, estimates);
    for (size_t k = 0; k < VALUES; k++) {
        if (!applies(plan, k))
            continue;
        const nf_key key = nf_results_put(result, plan, "", NAMES[k], estimates[k]);
        if (k == VISCOSITY || k == SLIP || k == CONDUCTIVITY || k == KAPITZA ||
            (plan->pushed && (k == MASS_FLOW || k == PRESSURE_DROP)))
            nf_result_headline(result, key.text);
    }
    if (applies(plan, REYNOLDS))
        nf_result_text(result, "reynolds_viscosity",
                       isnan(estimates[VISCOSITY].value) ? "enskog" : "fitted");
    return viscous(plan) || conducting(plan) ? add_fit(window, result, err) : NF_OK;
}
