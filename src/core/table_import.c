/* Tables of numbers as people and spreadsheets save them. */
#include "core/table.h"

#include <stdio.h>
#include <string.h>

#include "core/csv.h"
#include "core/memory.h"
#include "core/text.h"

enum { MAX_LINE = 65536, MAX_COLUMNS = 4096, MAX_PREAMBLE = 1000 };

typedef struct importer {
    nf_text text;
    char separator;
    size_t lead; /* empty columns at the left */
    char copy[MAX_LINE];
    char *cells[MAX_COLUMNS];
    size_t count; /* up to the last cell that is not empty; 0 for a row that cannot be split */
    const char *preamble[MAX_PREAMBLE]; /* the lines before the first row, from line 1 */
    size_t point_line, comma_line;      /* where each decimal mark was first seen */
    bool comma_is_decimal;              /* some cell's comma cannot mark thousands */
} importer;

static void split(importer *in, const char *line, char separator) {
    in->count = 0;
    const size_t length = strlen(line);
    if (length >= sizeof in->copy)
        return;
    char *cursor = memcpy(in->copy, line, length + 1);
    size_t index = 0;
    for (char *cell; (cell = nf_csv_cell(&cursor, separator, NULL)); index++) {
        if (index == MAX_COLUMNS) {
            in->count = 0;
            return;
        }
        in->cells[index] = nf_text_trim(cell);
        if (*in->cells[index])
            in->count = index + 1;
    }
}

/* A number with a decimal point or a decimal comma. */
static bool read_number(const char *cell, double *value) {
    const char *comma = strchr(cell, ',');
    char copy[400];
    if (!comma || strlen(cell) >= sizeof copy)
        return nf_text_number(cell, value);
    memcpy(copy, cell, strlen(cell) + 1);
    copy[comma - cell] = '.';
    return nf_text_number(copy, value);
}

static size_t count_numbers(const importer *in) {
    size_t numbers = 0;
    double value = 0;
    for (size_t i = 0; i < in->count; i++)
        numbers += read_number(in->cells[i], &value);
    return numbers;
}

static size_t count_empty_lead(const importer *in) {
    size_t lead = 0;
    while (lead < in->count && !*in->cells[lead])
        lead++;
    return lead;
}

/* Whether some separator makes the line a row of at least `least` numbers. */
static bool find_separator(importer *in, const char *line, size_t least) {
    for (const char *separator = ";\t,| "; *separator; separator++) {
        split(in, line, *separator);
        const size_t lead = count_empty_lead(in);
        if (in->count >= lead + least && count_numbers(in) == in->count - lead) {
            in->separator = *separator;
            in->lead = lead;
            return true;
        }
    }
    return false;
}

static bool is_blank(const char *line) {
    return !line[strspn(line, " \t,;|\"")];
}

static bool is_comment(const char *line) {
    return line[strspn(line, " \t")] == '#';
}

/* The index of the first row of numbers among the lines. A lone number may be a title. */
static nf_status find_first_row(importer *in, size_t lines, size_t *first, nf_error *err) {
    for (size_t least = 2; least >= 1; least--)
        for (*first = 0; *first < lines; ++*first)
            if (find_separator(in, in->preamble[*first], least))
                return NF_OK;
    return NF_FAIL(err, NF_ERROR_INPUT,
                   "%s: found no row of plain numbers, separated by commas, semicolons, tabs or "
                   "spaces; units belong in the header",
                   in->text.path);
}

/* Whether a number such as 1,062 reads as well with a comma for thousands. */
static bool could_be_grouped(const char *cell) {
    cell += *cell == '-' || *cell == '+';
    const size_t before = strspn(cell, "0123456789");
    return *cell != '0' && before >= 1 && before <= 3 && cell[before] == ',' &&
           strspn(cell + before + 1, "0123456789") == 3 && !cell[before + 4];
}

static nf_status read_cell(importer *in, size_t index, double *value, nf_error *err) {
    const char *cell = in->cells[index];
    if (!read_number(cell, value))
        return NF_TEXT_FAIL(&in->text, err, "column %zu holds \"%.60s\", which is not a number%s",
                            index + 1, cell,
                            strpbrk(cell, ", '") ? "; do not group the digits" : "");
    if (strchr(cell, '.') && !in->point_line)
        in->point_line = in->text.line;
    if (strchr(cell, ',')) {
        in->comma_line = in->comma_line ? in->comma_line : in->text.line;
        in->comma_is_decimal |= in->separator == ';' || !could_be_grouped(cell);
    }
    return NF_OK;
}

static nf_status read_row(importer *in, const char *line, nf_table *table, nf_error *err) {
    if (is_blank(line) || is_comment(line))
        return NF_OK;
    split(in, line, in->separator);
    if (in->count != in->lead + table->column_count || count_empty_lead(in) < in->lead)
        return NF_TEXT_FAIL(&in->text, err,
                            "expected %zu numbers as in the first row, not \"%.60s\"",
                            table->column_count, line);
    for (size_t i = 0; i < table->column_count; i++)
        NF_TRY(read_cell(in, in->lead + i, &table->columns[i].values[table->rows], err));
    table->rows++;
    return NF_OK;
}

static nf_status check_decimal_marks(importer *in, nf_error *err) {
    in->text.line = in->comma_line;
    if (in->comma_line && in->point_line)
        return NF_TEXT_FAIL(&in->text, err,
                            "a number here has a comma, and one in line %zu a point; use one "
                            "decimal mark, and do not group the digits",
                            in->point_line);
    if (in->comma_line && !in->comma_is_decimal)
        return NF_TEXT_FAIL(&in->text, err,
                            "the comma in a number is ambiguous: it may mark decimals or "
                            "thousands; use a decimal point, and do not group the digits");
    return NF_OK;
}

/* Takes the names from the last line above the numbers that has a word for each column. A line
 * that is partly numbers is a damaged row, which must not be skipped as if it were a title. */
static nf_status read_preamble(importer *in, size_t first, nf_arena *arena, nf_table *table,
                               nf_error *err) {
    bool has_header = false;
    for (size_t i = 0; i < first; i++) {
        const char *line = in->preamble[i];
        double value = 0;
        in->text.line = i + 1;
        split(in, line + strspn(line, "# "), in->separator);
        const size_t lead = count_empty_lead(in);
        const size_t numbers = count_numbers(in);
        const bool full = in->count == lead + table->column_count;
        const bool title = in->separator == ' ' && in->count && !read_number(in->cells[0], &value);
        if (numbers && !is_comment(line) && !title && (full || in->count > 1 || has_header))
            return NF_TEXT_FAIL(&in->text, err, "expected names or %zu numbers, not \"%.60s\"",
                                table->column_count, line);
        if (!full || numbers || (is_comment(line) && has_header))
            continue;
        has_header = !is_comment(line);
        for (size_t j = 0; j < table->column_count; j++)
            if (!(table->columns[j].name = nf_arena_format(arena, "%s", in->cells[lead + j])))
                return NF_OUT_OF_MEMORY(err);
    }
    return NF_OK;
}

static nf_status make_columns(size_t rows, const char *path, nf_arena *arena, nf_table *table,
                              nf_error *err) {
    NF_TRY(nf_memory_require(8.0 * (double)rows * (double)table->column_count, path, err));
    NF_ALLOC(arena, table->columns, table->column_count, err);
    for (size_t i = 0; i < table->column_count; i++) {
        table->columns[i].name = "";
        NF_ALLOC(arena, table->columns[i].values, rows, err);
    }
    return NF_OK;
}

nf_status nf_table_read_numbers(const char *path, nf_arena *arena, nf_table *table, nf_error *err) {
    importer *in = NULL;
    NF_ALLOC(arena, in, 1, err);
    NF_TRY(nf_text_load(path, arena, &in->text, err));
    const size_t most_rows = nf_csv_count_lines(in->text.next);
    size_t lines = 0;
    while (lines < MAX_PREAMBLE && (in->preamble[lines] = nf_text_line(&in->text)))
        lines++;
    size_t first = 0;
    NF_TRY(find_first_row(in, lines, &first, err));
    *table = (nf_table){.name = "", .column_count = in->count - in->lead};
    NF_TRY(make_columns(most_rows, path, arena, table, err));
    NF_TRY(read_preamble(in, first, arena, table, err));
    for (size_t i = first; i < lines; i++) {
        in->text.line = i + 1;
        NF_TRY(read_row(in, in->preamble[i], table, err));
    }
    for (const char *line; (line = nf_text_line(&in->text));)
        NF_TRY(read_row(in, line, table, err));
    return check_decimal_marks(in, err);
}
