#include "scan/sheet.h"

#include <math.h>
#include <string.h>

bool nf_sheet_has(const nf_sheet *sheet, const char *column, size_t among_first) {
    for (size_t i = 0; i < among_first && i < sheet->column_count; i++)
        if (strcmp(sheet->columns[i].name, column) == 0)
            return true;
    return false;
}

static void *require(nf_sheet *sheet, void *memory) {
    sheet->out_of_memory = sheet->out_of_memory || !memory;
    return memory;
}

/* Rows are filled in the same order, so the search starts after the column last used. */
static nf_column *find_or_add(nf_sheet *sheet, const char *name) {
    for (size_t i = 0; i < sheet->column_count; i++) {
        sheet->last_used = (sheet->last_used + 1) % sheet->column_count;
        if (strcmp(sheet->columns[sheet->last_used].name, name) == 0)
            return &sheet->columns[sheet->last_used];
    }
    sheet->too_wide = sheet->column_count == NF_SHEET_MAX_COLUMNS;
    if (sheet->too_wide)
        return NULL;
    const nf_column column = {
        .name = require(sheet, nf_arena_format(sheet->arena, "%s", name)),
        .values = require(sheet, nf_arena_alloc(sheet->arena, sheet->rows, sizeof(double)))};
    if (!column.name || !column.values)
        return NULL;
    for (size_t row = 0; row < sheet->rows; row++)
        column.values[row] = NAN;
    sheet->last_used = sheet->column_count++;
    sheet->columns[sheet->last_used] = column;
    return &sheet->columns[sheet->last_used];
}

void nf_sheet_number(nf_sheet *sheet, const char *column, size_t row, double value) {
    nf_column *found = find_or_add(sheet, column);
    if (found)
        found->values[row] = value;
}

void nf_sheet_text(nf_sheet *sheet, const char *column, size_t row, const char *text) {
    nf_column *found = find_or_add(sheet, column);
    if (found && !found->texts)
        found->texts = require(sheet, nf_arena_alloc(sheet->arena, sheet->rows, sizeof(char *)));
    if (found && found->texts)
        found->texts[row] = require(sheet, nf_arena_format(sheet->arena, "%s", text));
}

nf_status nf_sheet_store(const nf_sheet *sheet, nf_result *result, nf_error *err) {
    if (sheet->out_of_memory)
        return NF_OUT_OF_MEMORY(err);
    if (sheet->too_wide)
        nf_result_warn(result, "%s.csv has only its first %d columns; each run's summary has all",
                       sheet->name, NF_SHEET_MAX_COLUMNS);
    for (size_t i = 0; i < sheet->column_count; i++) {
        const nf_column *column = &sheet->columns[i];
        if (column->texts)
            nf_result_text_column(result, sheet->name, column->name, column->texts, sheet->rows);
        else
            nf_result_column(result, sheet->name, column->name, column->values, sheet->rows, 1);
    }
    return nf_result_status(result, err);
}
