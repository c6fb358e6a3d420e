#include "md/potential/pair_table.h"

#include <math.h>
#include <string.h>

#include "core/text.h"
#include "md/potential/closed_form.h"
#include "md/potential/dynamo.h"

enum { MIN_POINTS = 5, MIN_INTERVALS = 2048, MAX_WORDS = 12 };

typedef struct point {
    double r, energy, slope;
} point;

typedef struct curve {
    size_t count;
    point *points;
    bool has_slopes;
} curve;

typedef struct reader {
    const nf_pair_table_source *source;
    nf_text text;
    char *words[MAX_WORDS];
    size_t word_count; /* on the current line; 0 at the end of the file */
    size_t capacity;
    nf_error *err;
} reader;

static bool next_line(reader *in) {
    in->word_count = 0;
    for (char *line = NULL; in->word_count == 0 && (line = nf_text_line(&in->text));) {
        line[strcspn(line, "#")] = '\0';
        /* Between semicolons a comma is a decimal mark. */
        const char comma = strchr(line, ';') ? '.' : ' ';
        for (char *c = line; (c = strpbrk(c, ",;\"")); c++)
            *c = (char)(*c == ',' ? comma : ' ');
        while (in->word_count < MAX_WORDS && (in->words[in->word_count] = nf_text_word(&line)))
            in->word_count++;
    }
    return in->word_count > 0;
}

static bool number_at(const reader *in, size_t word, double *value) {
    return word < in->word_count && nf_text_number(in->words[word], value);
}

/* Reads the words from `first` on as distance, energy and perhaps force. A `distance` that is not
 * NaN replaces the line's own. */
static nf_status add_point(reader *in, size_t first, double distance, curve *table) {
    const size_t columns = table->has_slopes ? 3 : 2;
    double row[3] = {0};
    bool valid = in->word_count == first + columns;
    for (size_t k = 0; valid && k < columns; k++)
        valid = number_at(in, first + k, &row[k]);
    if (!valid)
        return NF_TEXT_FAIL(&in->text, in->err, "expected %zu numbers: %sdistance, energy%s",
                            first + columns, first ? "index, " : "",
                            table->has_slopes ? ", force" : " (and, on every row or none, force)");
    if (table->count == in->capacity)
        return NF_TEXT_FAIL(&in->text, in->err, "a table may have at most %d rows",
                            NF_MAX_TABLE_POINTS);
    const nf_pair_table_source *source = in->source;
    const point next = {(isnan(distance) ? row[0] : distance) * source->length_unit,
                        row[1] * source->energy_unit,
                        -row[2] * source->energy_unit / source->length_unit};
    if (next.r < 0 || (table->count > 0 && next.r <= table->points[table->count - 1].r))
        return NF_TEXT_FAIL(&in->text, in->err,
                            "distances must rise from row to row, and not be negative");
    table->points[table->count++] = next;
    return NF_OK;
}

/* The line "N rows [R from to | RSQ from to] [FPRIME a b]" and the rows after it. */
static nf_status read_section(reader *in, curve *table) {
    long long rows = 0;
    if (!nf_text_integer(in->words[1], &rows) || rows < MIN_POINTS || rows > NF_MAX_TABLE_POINTS)
        return NF_TEXT_FAIL(&in->text, in->err, "N must be from %d to %d", MIN_POINTS,
                            NF_MAX_TABLE_POINTS);
    double power = 0;
    double ends[2] = {0};
    for (size_t k = 2; k < in->word_count; k += 3) {
        const char *key = in->words[k];
        if (strcmp(key, "FPRIME") == 0)
            continue;
        power = strcmp(key, "R") == 0 ? 1 : 2;
        if ((power == 2 && strcmp(key, "RSQ") != 0) || !number_at(in, k + 1, &ends[0]) ||
            !number_at(in, k + 2, &ends[1]) || ends[0] < 0 || ends[1] <= ends[0])
            return NF_TEXT_FAIL(&in->text, in->err,
                                "expected R or RSQ and two rising distances at \"%.40s\"", key);
    }
    table->has_slopes = true;
    for (long long k = 0; k < rows; k++) {
        if (!next_line(in))
            return NF_TEXT_FAIL(&in->text, in->err,
                                "the file ends after %lld of %lld rows; it is truncated", k, rows);
        const double part = (double)k / (double)(rows - 1);
        const double spaced = (1 - part) * pow(ends[0], power) + part * pow(ends[1], power);
        NF_TRY(add_point(in, 1, power > 0 ? pow(spaced, 1 / power) : NAN, table));
    }
    return NF_OK;
}

static nf_status read_columns(reader *in, curve *table) {
    table->has_slopes = in->word_count > 2;
    do
        NF_TRY(add_point(in, 0, NAN, table));
    while (next_line(in));
    return NF_OK;
}

/* A line that ends in a fraction is a row too, so that a damaged first row is no heading. */
static bool looks_like_row(const reader *in) {
    double number = 0;
    return number_at(in, 0, &number) ||
           (number_at(in, in->word_count - 1, &number) && number != floor(number));
}

static nf_status read_curve(reader *in, curve *table) {
    const char *wanted = in->source->section;
    const char *name = "";
    bool in_sections = false;
    for (; next_line(in); name = in->word_count ? in->words[0] : "") {
        if (in->word_count >= 2 && strcmp(in->words[0], "N") == 0) {
            in_sections = true;
            if (wanted && strcmp(wanted, name) != 0)
                continue;
            if (table->count > 0)
                return NF_TEXT_FAIL(&in->text, in->err,
                                    "the file has several tables; choose one, as in "
                                    "section=\"%.40s\"",
                                    name);
            NF_TRY(read_section(in, table));
            if (wanted)
                return NF_OK;
        } else if (!wanted && looks_like_row(in)) {
            if (in_sections)
                return NF_TEXT_FAIL(&in->text, in->err, "there are more rows than N declares");
            return read_columns(in, table);
        }
    }
    if (wanted)
        return NF_FAIL(in->err, NF_ERROR_INPUT, "%s has no section \"%s\"", in->text.path, wanted);
    return NF_OK;
}

/* The derivative at point `at` of the quartic through the five points around it. */
static double estimate_slope(const curve *table, size_t at) {
    size_t first = at < 2 ? 0 : at - 2;
    if (first + MIN_POINTS > table->count)
        first = table->count - MIN_POINTS;
    const point *p = table->points;
    double slope = 0;
    for (size_t k = first; k < first + MIN_POINTS; k++) {
        if (k == at)
            continue;
        double term = (p[k].energy - p[at].energy) / (p[k].r - p[at].r);
        for (size_t other = first; other < first + MIN_POINTS; other++)
            if (other != k && other != at)
                term *= (p[at].r - p[other].r) / (p[k].r - p[other].r);
        slope += term;
    }
    return slope;
}

/* Catches a force column of the wrong sign or unit, which is wrong nearly everywhere. */
static bool forces_fit_energies(const curve *table) {
    size_t sloping = 0;
    size_t misfits = 0;
    for (size_t k = 0; k < table->count; k++) {
        const double slope = estimate_slope(table, k);
        sloping += slope != 0;
        misfits += slope != 0 && fabs(table->points[k].slope - slope) > 0.5 * fabs(slope);
    }
    return 4 * misfits <= 3 * sloping;
}

/* Inside the first point r phi goes on as a straight line, so a repulsive core stays repulsive. */
static double core_energy(point first, double r, double *slope) {
    const double strength = -first.r * first.r * first.slope;
    *slope = -strength / (r * r);
    return first.energy + strength * (1 / r - 1 / first.r);
}

static double table_energy(const void *context, double r, double *slope) {
    const curve *table = context;
    const point *p = table->points;
    if (r < p[0].r)
        return core_energy(p[0], r, slope);
    size_t low = 0;
    for (size_t high = table->count - 1; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(p[middle].r <= r ? &low : &high) = middle;
    }
    const double width = p[low + 1].r - p[low].r;
    const double secant = (p[low + 1].energy - p[low].energy) / width;
    const double cubic = p[low].slope + p[low + 1].slope - 2 * secant;
    const double square = secant - p[low].slope - cubic;
    const double t = (r - p[low].r) / width;
    *slope = p[low].slope + t * (2 * square + 3 * t * cubic);
    return p[low].energy + width * t * (p[low].slope + t * (square + t * cubic));
}

/* Every point of an evenly spaced table is a point of this grid. */
static nf_spline_grid choose_grid(const curve *table) {
    const size_t own = table->count - 1;
    const double first = table->points[0].r;
    nf_spline_grid grid = {own * ((MIN_INTERVALS + own - 1) / own), first, 0};
    grid.step = (table->points[own].r - first) / (double)grid.intervals;
    if (first > 1.5 * grid.step) {
        grid.start -= grid.step;
        grid.intervals++;
    }
    return grid;
}

static size_t count_lines(const char *text) {
    size_t lines = 1;
    while (lines < NF_MAX_TABLE_POINTS && (text = strchr(text, '\n'))) {
        text++;
        lines++;
    }
    return lines;
}

static nf_status load_curve(const nf_pair_table_source *source, nf_arena *arena, curve *table,
                            nf_error *err) {
    reader in = {.source = source, .err = err};
    NF_TRY(nf_text_load(source->path, arena, &in.text, err));
    if (!source->energy_unit_given && strstr(in.text.next, "UNITS: real"))
        return NF_FAIL(err, NF_ERROR_INPUT, "%s says UNITS: real; add energy-unit=\"kcal/mol\"",
                       source->path);
    in.capacity = count_lines(in.text.next);
    NF_ALLOC(arena, table->points, in.capacity, err);
    NF_TRY(read_curve(&in, table));
    if (table->count < MIN_POINTS)
        return NF_FAIL(err, NF_ERROR_INPUT,
                       "%s has %zu rows of distance and energy; a table needs at least %d",
                       source->path, table->count, MIN_POINTS);
    if (table->has_slopes && !forces_fit_energies(table))
        return NF_FAIL(err, NF_ERROR_INPUT,
                       "%s: the forces are not minus the slope of the energies; check their sign "
                       "and unit, or leave them out",
                       source->path);
    for (size_t k = 0; !table->has_slopes && k < table->count; k++)
        table->points[k].slope = estimate_slope(table, k);
    return NF_OK;
}

nf_status nf_pair_table_read(const nf_pair_table_source *source, nf_arena *arena, nf_pair *pair,
                             nf_error *err) {
    curve table = {0};
    NF_TRY(load_curve(source, arena, &table, err));
    const double last = table.points[table.count - 1].r;
    if (source->cutoff > last * (1 + 1e-9) ||
        (source->cutoff > 0 && source->cutoff <= table.points[0].r))
        return NF_FAIL(err, NF_ERROR_INPUT,
                       "the cut-off, %g, lies outside %s, which spans %g to %g",
                       source->cutoff / source->length_unit, source->path,
                       table.points[0].r / source->length_unit, last / source->length_unit);
    const nf_pair_curve shape = {table_energy, &table, source->cutoff > 0 ? source->cutoff : last,
                                 source->shift};
    return nf_pair_from_curve(shape, choose_grid(&table), arena, pair, err);
}
